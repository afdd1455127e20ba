"""A rigid flange coupling."""

from handbook import Chapter, Column, Drawing, hookimpl, pi

chapter = Chapter(
    "flange",
    "Rigid flange coupling",
    subject="Rigid couplings",
    summary="Checks the shaft, key and bolts of a flange coupling in shear.",
)

P = chapter.input("power", "P", "kW", "Power", above=0, help="Including any service factor.")
omega = chapter.input("speed", "ω", "rpm", "Shaft speed", above=0)
d_min = chapter.input("least_diameter", "d_min", "mm", "Least shaft diameter", above=0)
l = chapter.input("key_length", "l", "mm", "Key length", above=0)
z = chapter.input("bolts", "z", "", "Number of bolts", whole=True, at_least=2)
d_b = chapter.input("bolt_diameter", "d_b", "mm", "Bolt diameter", above=0, help="Of the fitted shank.")
D = chapter.input("bolt_circle", "D", "mm", "Diameter of the bolt circle", above=d_min + d_b)

sizes = chapter.series("shafts", "Our shafts", "mm", [40, 50, 60, 80, 100, 125], cite=None)
keys = chapter.data(
    "keys",
    "Our keys",
    [Column("shaft", unit="mm"), Column("width", unit="mm")],
    [(50, 14), (80, 20), (100, 25), (125, 32)],
    over=30,
    cite=None,
)
d = chapter.step("shaft_diameter", "d", sizes.round_up(d_min), "Shaft diameter", unit="mm", key=True)
w = chapter.step("key_width", "w", keys.band("width", d), "Key width", unit="mm")
T = chapter.step("torque", "T", P / omega, "Torque", unit="N*m", key=True)
stresses = {"shaft": 16 * T / (pi * d**3), "key": 2 * T / (d * w * l), "bolt": 8 * T / (z * pi * d_b**2 * D)}

remedies = {"shaft": "Use a thicker shaft.", "key": "Use a longer key.", "bolt": "Use more or thicker bolts."}
for part, formula in stresses.items():
    tau = chapter.step(f"{part}_stress", f"τ_{part}", formula, f"Shear in the {part}", unit="MPa", key=True)
    limit = chapter.input(
        f"allowable_{part}_stress",
        f"τ_{{a,{part}}}",
        "MPa",
        f"Allowable in the {part}",
        above=0,
        usual=("5 MPa", "800 MPa"),
    )
    chapter.check(part, tau <= limit, f"The {part} bears the shear", remedy=remedies[part])

chapter.assume("The bolts are fitted, and share the torque equally in shear; the flanges carry none by friction.")
chapter.limit("Crushing of the key and bolts, the keyway's notch, and bending from misalignment are not checked.")


@chapter.figure("schematic", "Half section. Not to scale.")
def schematic() -> Drawing:
    sheet = Drawing(460, 130)
    for side, hatch in ((-1, 45), (1, 135)):
        outline = [(0, 40), (0, 120), (24, 120), (24, 66), (96, 66), (96, 40)]
        sheet.polygon(*((230 + side * x, y) for x, y in outline), hatch=hatch)
        sheet.rectangle((230 + side * 2, 10), (230 + side * 124, 40), fill="part")
        sheet.rectangle((230 + side * 14, 34), (230 + side * 88, 46), fill="warm")
    sheet.rectangle((196, 90), (264, 102), fill="tint")
    sheet.line((90, 10), (390, 10), pen="centre")
    sheet.line((186, 96), (382, 96), pen="centre")
    sheet.dimension((376, 10), (376, 96), "$D/2$", side=-1)
    sheet.dimension((106, 10), (106, 40), "$d/2$", offset=10)
    sheet.dimension((196, 90), (196, 102), "$d_b$", offset=18)
    sheet.dimension((244, 34), (318, 34), "key, $l × w$", offset=-6, side=-1)
    return sheet


chapter.example(
    "100 kW at 120 rpm",
    {
        "power": "100 kW",
        "speed": "120 rpm",
        "least_diameter": "96 mm",
        "key_length": "140 mm",
        "bolts": 6,
        "bolt_diameter": "20 mm",
        "bolt_circle": "300 mm",
        "allowable_shaft_stress": "50 MPa",
        "allowable_key_stress": "50 MPa",
        "allowable_bolt_stress": "35 MPa",
    },
    expect={"shaft_stress": "40.53 MPa", "key_stress": "45.47 MPa", "bolt_stress": "28.14 MPa"},
    origin="Sarkar, Strength of Materials, example 7.14, as recomputed by FOSSEE. The limits are illustrative.",
    published=True,
)


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
