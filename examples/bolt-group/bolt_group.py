"""A group of bolts under an eccentric load in their plane."""

from handbook import Chapter, hookimpl, sqrt

chapter = Chapter("bolt-group", "Bolt group in shear", summary="Shares an eccentric load among like bolts.")

bolts = chapter.rows("bolts", "Bolts", fewest=2)
x = bolts.number("x", "x", "mm", "Across")
y = bolts.number("y", "y", "mm", "Up")
P = chapter.input("load", "P", "kN", "Load, downwards", above=0)
x_P = chapter.input("load_position", "x_P", "mm", "Position of the load")
F_a = chapter.input("allowable_force", "F_a", "kN", "Allowable force on a bolt", above=0)

n = chapter.step("bolt_count", "n", bolts.count, "Number of bolts")
x_c = chapter.step("centre_x", "x_c", bolts.total(x) / n, "Centre of the group, across", unit="mm")
y_c = chapter.step("centre_y", "y_c", bolts.total(y) / n, "Centre of the group, up", unit="mm")
J = chapter.step("polar_sum", "J", bolts.total((x - x_c) ** 2 + (y - y_c) ** 2), "Sum of squared radii", unit="mm^2")
M = chapter.step("moment", "M", P * (x_P - x_c), "Moment about the centre", unit="N*m")

F_x = chapter.step("force_x", "F_x", M * (y - y_c) / J, "Force on each bolt, across", unit="kN")
F_y = chapter.step("force_y", "F_y", P / n + M * (x - x_c) / J, "Force on each bolt, downwards", unit="kN")
F = chapter.step("force", "F", sqrt(F_x**2 + F_y**2), "Force on each bolt", unit="kN")
chapter.step("greatest_force", "F_max", bolts.greatest(F), "Greatest force on a bolt", unit="kN", key=True)

chapter.check("shear", F <= F_a, "Bolt bears its force", remedy="Spread the bolts, or use larger ones.")

chapter.example(
    "A bracket on four bolts",
    {
        "bolts": [
            {"name": "top left", "x": "0 mm", "y": "80 mm"},
            {"name": "top right", "x": "60 mm", "y": "80 mm"},
            {"name": "bottom left", "x": "0 mm", "y": "0 mm"},
            {"name": "bottom right", "x": "60 mm", "y": "0 mm"},
        ],
        "load": "10 kN",
        "load_position": "280 mm",
        "allowable_force": "20 kN",
    },
    expect={"moment": "2500 N*m", "force_y": ["-5 kN", "10 kN", "-5 kN", "10 kN"], "greatest_force": "14.142 kN"},
    origin="Illustrative inputs; results by hand.",
)


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
