"""Choosing the shaft: the thinnest listed one that bears the torque and has room for its key."""

from handbook import Column, DataTable, Expr, choose, floor, given, minimum, peak, pi, quantity

from ..machine_parts import ROUNDING
from .inputs import (
    L_0,
    L_h,
    T,
    b_0,
    chapter,
    d_0,
    diameters,
    din6885,
    din6892,
    has_two_keys,
    is_round,
    p_a,
    source,
    tau_a,
    tau_sa,
)
from .standard_sizes import DIAMETERS, LISTED_SECTIONS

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


def listed_sizes(title: str, sizes: dict[int, float]) -> DataTable:
    """Add a table of one size of the standard key. Inside a search, a look-up prints as its table's title."""
    columns = [Column("shaft", "Listed $d$ up to", "mm"), Column("size", title, "mm")]
    return chapter.data(f"listed_{title.lower()}s", title, columns, list(sizes.items()), over=0, cite=din6885)


widths = listed_sizes("Width", {shaft: width for shaft, width, _, _ in LISTED_SECTIONS})
depths = listed_sizes("Depth", {shaft: depth for shaft, _, _, depth in LISTED_SECTIONS})
# Every standard key has less flank in the hub than in the shaft.
flanks = listed_sizes("Flank", {shaft: round(height - depth, 1) for shaft, _, height, depth in LISTED_SECTIONS})


def room(size: Expr, diameter: Expr, *, round_ends: bool) -> Expr:
    """What a listed `diameter` offers over what its standard key needs. `size` is any that rounds up to it."""
    width, flank, depth = (table.band("size", size) for table in (widths, flanks, depths))
    length = minimum(LONGEST_KEY * diameter, L_h - width if round_ends else L_h)
    force_per_length = minimum(width * tau_a, flank * p_a)
    twice_capacity = ROUNDING * z_e * diameter * length * force_per_length
    return minimum(twice_capacity / (2 * T), diameter / (2 * depth + c))


is_free = ~given(d_0) & ~given(L_0) & ~given(b_0)
r_l = chapter.step(
    "listed_room",
    "r_l",
    choose((is_round, room(d_l, d_l, round_ends=True)), otherwise=room(d_l, d_l, round_ends=False)),
    "Room for the key in the listed diameter",
    when=is_free,
    standing="added",
)
is_cramped = is_free & (r_l < 1)
x = chapter.variable("trial", "x", "mm", "A diameter to try")


def best_score(*, round_ends: bool) -> Expr:
    """The listed diameter over the thinnest that has room; at most 0 if none has.

    A thicker shaft has wider round ends and so may have less room, which rules out a search for a root.
    """
    diameter = diameters.round_up(x)
    has_room = floor(minimum(1, room(x, diameter, round_ends=round_ends)))
    return peak(has_room * d_l / diameter, x, d_l, minimum(2 * d_l, quantity(f"{DIAMETERS[-1]} mm")))


s = chapter.step(
    "diameter_ratio",
    "s",
    choose((is_round, best_score(round_ends=True)), otherwise=best_score(round_ends=False)),
    "Listed diameter over the thinnest with room",
    when=is_cramped,
    standing="added",
)
key_sets_diameter = is_cramped & (s >= 0.5)
d = chapter.step(
    "chosen_diameter",
    "d",
    choose((given(d_0), d_0), (~is_free, d_l), (r_l >= 1, d_l), (s >= 0.5, diameters.round_up(d_l / s)), otherwise=d_l),
    "Shaft diameter used",
    unit="mm",
    standing="added",
    key=True,
)
tau_s = chapter.step("shaft_stress", "τ_s", 16 * T / (pi * d**3), "Stress in the shaft", unit="MPa", cite=source)
