"""A spring-loaded relief valve. Its spring is the handbook's own chapter, included."""

from handbook import Chapter, hookimpl, pi
from handbook.plugins.compression_spring import chapter as compression_spring  # type: ignore[import-not-found]

chapter = Chapter(
    "relief-valve", "Spring-loaded relief valve", summary="The pressures at which a valve opens and lifts."
)

# Inputs

p_s = chapter.input("set_pressure", "p_s", "MPa", "Set pressure", above=0, help="At which the valve begins to open.")
p_a = chapter.input("allowable_pressure", "p_a", "MPa", "Allowable pressure", above=0, help="Of the vessel.")
d = chapter.input("seat_diameter", "d", "mm", "Seat diameter", above=0)
h = chapter.input("lift", "h", "mm", "Full lift", above=0)
chapter.hardware(d, h)

# Steps

A = chapter.step("seat_area", "A", pi * d**2 / 4, "Area of the seat", unit="mm^2")
F = chapter.step("preload", "F", p_s * A, "Force of the spring on the closed valve", unit="N", key=True)
spring = chapter.include(compression_spring, "spring", {"spring_force": F, "travel": h, "springs": 1}, subscript="s")
p_h = chapter.step(
    "full_lift_pressure", "p_h", p_s + spring["total_rate"] * h / A, "Pressure at full lift", unit="MPa", key=True
)

# Checks

chapter.check("protects_vessel", p_h <= p_a, "Protects the vessel", remedy="Use a softer spring or a wider seat.")

chapter.assume("The pressure acts on the area of the seat at every lift.")
chapter.does_not_check("the flow through the valve", "chatter")
chapter.to_order("Seat of {{seat_diameter}}, lift {{lift}}")
chapter.example(
    "Valve of an air receiver",
    {
        "set_pressure": "1 MPa",
        "allowable_pressure": "1.5 MPa",
        "seat_diameter": "20 mm",
        "lift": "2 mm",
        "spring_wire_diameter": "4 mm",
        "spring_mean_diameter": "22 mm",
        "spring_active_coils": 6,
        "spring_free_length": "46 mm",
        "spring_shear_modulus": "81.5 GPa",
        "spring_allowable_stress": "600 MPa",
        "spring_allowable_solid_stress": "750 MPa",
    },
    {"preload": "314.16 N", "spring_total_rate": "40.822 N/mm", "full_lift_pressure": "1.2599 MPa"},
    origin="Illustrative inputs; worked by hand.",
)


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
