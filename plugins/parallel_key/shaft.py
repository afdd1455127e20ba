"""Choosing the shaft: the thinnest listed one that bears the torque and has room for its key."""

from handbook import choose, defined, given, minimum, pi, quantity

from .inputs import (
    L_0,
    L_h,
    T,
    b_0,
    chapter,
    d_0,
    diameters,
    din6892,
    has_two_keys,
    is_round,
    p_a,
    sections,
    source,
    tau_a,
    tau_sa,
)
from .materials import check_sizes as check_sizes

# The far end of a key that is longer than so many diameters carries little.
LONGEST_KEY = 1.5

# Steps: what the torque needs

d_req = chapter.step(
    "required_diameter", "d_req", (16 * T / (pi * tau_sa)) ** (1 / 3), "Least diameter", unit="mm", cite=source
)
d_l = chapter.step("listed_diameter", "d_l", diameters.round_up(d_req), "Next listed diameter", unit="mm")
z_e = chapter.step(
    "counted_keys", "z_e", choose((has_two_keys, 1.5), otherwise=1), "Keys that count", cite=din6892, standing="added"
)
c = chapter.step(
    "required_core",
    "c",
    choose((has_two_keys, 2 * d_req / 3), otherwise=quantity("0 mm")),
    "Least core between two keyways",
    unit="mm",
)

# Steps: room for the key

is_free = ~given(d_0) & ~given(L_0) & ~given(b_0)
x = chapter.variable("trial", "x", "mm", "A diameter to try")
n_e = chapter.step("end_widths", "n_e", choose((is_round, 1), otherwise=0), "Widths that the ends take", when=is_free)
width, height, depth = (sections.band(column, x) for column in ("width", "height", "depth"))
# Every standard key has less flank in the hub than in the shaft.
force_per_length = minimum(width * tau_a, (height - depth) * p_a)
bearing_length = minimum(LONGEST_KEY * x, L_h - n_e * width)
room = minimum(z_e * x * bearing_length * force_per_length / (2 * T), x / (2 * depth + c))
d_r = chapter.step(
    "roomy_diameter",
    "d_r",
    diameters.least(room >= 1, x, d_l, 2 * d_l),
    "Thinnest listed diameter with room for its key",
    unit="mm",
    standing="added",
    when=is_free,
)
key_sets_diameter = is_free & (d_r > d_l)
d = chapter.step(
    "chosen_diameter",
    "d",
    choose((given(d_0), d_0), (defined(d_r), d_r), otherwise=d_l),
    "Shaft diameter used",
    unit="mm",
    standing="added",
    key=True,
    chosen=True,
)
tau_s = chapter.step("shaft_stress", "τ_s", 16 * T / (pi * d**3), "Stress in the shaft", unit="MPa", cite=source)
