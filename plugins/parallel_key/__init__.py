"""A shaft end and its parallel key."""

from handbook import Chapter, Column, choose, given, hookimpl, maximum, minimum, only_if, pi, sqrt

from ..machine_parts import book, design_torque
from .figure import schematic
from .standard_sizes import DIAMETERS, LENGTHS, SECTIONS, SMALLEST_SHAFT

chapter = Chapter(
    "parallel-key",
    "Shaft end and parallel key",
    subject="Parts around a coupling",
    summary="Picks a standard shaft and key for a torque, or checks those that you have.",
)
source = book(chapter, "singh")
keys = chapter.reference(
    "din6885",
    "DIN 6885-1, parallel keys.",
    via="its sections are as transcribed in the public package hanslhansl/din6885, and its lengths as in two public "
    "programs",
)
shafts = chapter.reference(
    "din748", "DIN 748-1, cylindrical shaft ends.", via="its diameters are as in one public program"
)
diameters = chapter.series("diameters", "Shaft ends", "mm", DIAMETERS, cite=shafts)
lengths = chapter.series("lengths", "Key lengths", "mm", LENGTHS, cite=keys)
titles = {"shaft": "$d$ up to", "width": "$b$", "height": "$h$", "depth": "$t_1$"}
sections = chapter.data(
    "sections",
    "Key sections",
    [Column(name, title, "mm") for name, title in titles.items()],
    SECTIONS,
    over=SMALLEST_SHAFT,
    cite=keys,
)

T, _ = design_torque(chapter, source)
tau_sa = chapter.input(
    "allowable_shaft_stress",
    "τ_sa",
    "MPa",
    "Allowable stress of the shaft",
    above=0,
    usual=("5 MPa", "400 MPa"),
    help="In torsion, already lowered for the keyway and for bending.",
)
tau_a = chapter.input(
    "allowable_shear_stress", "τ_a", "MPa", "Allowable shear stress of the key", above=0, usual=("10 MPa", "400 MPa")
)
p_a = chapter.input(
    "allowable_pressure",
    "p_a",
    "MPa",
    "Allowable pressure",
    above=0,
    usual=("10 MPa", "700 MPa"),
    help="Of the weakest of key, shaft and hub.",
)
L_h = chapter.input("hub_length", "L_h", "mm", "Hub length", above=0)
ends = chapter.choice("key_ends", "Ends of the key", {"round": "round", "square": "square"}, default="round")
OWN = "Replaces the standard one."
d_0 = chapter.input("shaft_diameter", "d_0", "mm", "Shaft diameter", optional=True, above=0, help=OWN)
L_0 = chapter.input("key_length", "L_0", "mm", "Key length", optional=True, above=0, help=OWN)
b_0 = chapter.input("key_width", "b_0", "mm", "Key width", optional=True, above=0, help="With height and depth.")
h_0 = chapter.input("key_height", "h_0", "mm", "Key height", optional=True, above=0, help="With width and depth.")
t_0 = chapter.input(
    "keyway_depth",
    "t_0",
    "mm",
    "Keyway depth in the shaft",
    optional=True,
    above=0,
    below=h_0,
    help="With width and height.",
)
chapter.require(
    (given(b_0) & given(h_0) & given(t_0)) | ~(given(b_0) | given(h_0) | given(t_0)),
    "give all three of key_width, key_height and keyway_depth, or none",
)

d_req = chapter.step(
    "required_diameter", "d_req", (16 * T / (pi * tau_sa)) ** (1 / 3), "Least diameter", unit="mm", cite=source
)
d = chapter.step(
    "chosen_diameter",
    "d",
    choose((given(d_0), d_0), otherwise=diameters.round_up(d_req)),
    "Shaft diameter used",
    unit="mm",
    key=True,
)
tau_s = chapter.step("shaft_stress", "τ_s", 16 * T / (pi * d**3), "Stress in the shaft", unit="MPa", cite=source)
own = {"width": b_0, "height": h_0, "depth": t_0}
b, h, t_1 = (
    chapter.step(
        f"chosen_{name}",
        symbol,
        choose((given(own[name]), own[name]), otherwise=sections.band(name, d)),
        title,
        unit="mm",
        key=True,
    )
    for name, symbol, title in (
        ("width", "b", "Key width used"),
        ("height", "h", "Key height used"),
        ("depth", "t_1", "Keyway depth used"),
    )
)
in_shaft = chapter.step("shaft_flank", "k_1", t_1 - (d - sqrt(d**2 - b**2)) / 2, "Flank in the shaft", unit="mm")
flank = minimum(in_shaft, h - t_1)
k = chapter.step(
    "bearing_height", "k", only_if(flank > 0, flank, "the keyway has no flank"), "Height of flank that bears", unit="mm"
)
l_s = chapter.step("shear_length", "l_s", 2 * T / (d * b * tau_a), "Length needed in shear", unit="mm", cite=source)
l_p = chapter.step(
    "crushing_length", "l_p", 2 * T / (d * k * p_a), "Length needed for the pressure", unit="mm", cite=source
)
is_round = ends.equals("round")
L_req = chapter.step(
    "required_length",
    "L_req",
    choose((is_round, maximum(l_s, l_p) + b), otherwise=maximum(l_s, l_p)),
    "Least key length",
    unit="mm",
)
L = chapter.step(
    "chosen_length",
    "L",
    choose((given(L_0), L_0), otherwise=lengths.round_up(maximum(L_req, 2 * b))),
    "Key length used",
    unit="mm",
    standing="added",
    key=True,
)
l = chapter.step(
    "bearing_length",
    "l",
    choose((is_round, only_if(L > b, L - b, "the key is all round ends")), otherwise=L),
    "Length that bears",
    unit="mm",
)
tau = chapter.step("shear_stress", "τ", 2 * T / (d * b * l), "Mean shear stress in the key", unit="MPa", cite=source)
p = chapter.step("pressure", "p", 2 * T / (d * k * l), "Mean pressure on the flank", unit="MPa", cite=source)
l_e = chapter.step("counted_length", "l_e", minimum(l, 1.5 * d), "Length that the checks count", unit="mm")

LONGER = "Lengthen the key to {{required_length}}. If that is over 1.5 $d$, state a thicker shaft instead."
chapter.check(
    "shaft", tau_s <= tau_sa, "Shaft bears the torque", remedy="Use a shaft of {{required_diameter}} or more."
)
chapter.check("shear", tau * l / l_e <= tau_a, "Key bears the shear", remedy=LONGER)
chapter.check("pressure", p * l / l_e <= p_a, "Flanks bear the pressure", remedy=LONGER)
chapter.check("fits_hub", L <= L_h, "Key fits in the hub", remedy="Lengthen the hub, or state a thicker shaft.")
chapter.check("narrow_keyway", b <= d / 2, "Keyway is narrow enough", remedy="Use a narrower key.")
chapter.check("shallow_keyway", t_1 <= d / 4, "Keyway is shallow enough", remedy="Use a shallower keyway.")
chapter.check(
    "short_key",
    l <= 1.5 * d,
    "All of the key bears",
    required=False,
    remedy="The far end of so long a key carries little, and is not counted.",
)
chapter.check(
    "standard_section",
    b.equals(sections.band("width", d)) & h.equals(sections.band("height", d)) & t_1.equals(sections.band("depth", d)),
    "Section is the standard one",
    required=False,
    when=given(b_0),
    cite=keys,
    remedy="Leave out width, height and depth to get the standard section.",
)

chapter.assume(
    "One key sits in a solid shaft, and the pressure on it is even.",
    "The torque is steady and one-way, and the fit carries none of it.",
)
chapter.limit(
    "Fatigue at the keyway and bursting of the hub are not covered. This is not a proof to DIN 6892.",
    "The standards themselves were not read. A section is stocked in only some of the listed lengths.",
)
chapter.does_not_check("fatigue at the keyway", "bursting of the hub", "reversing torque")
chapter.figure("schematic", "The joint in section, and the key from above. Not to scale.")(schematic)
chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
