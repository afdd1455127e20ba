"""What a coil spring must meet, what is customary, and the warnings."""

from handbook import between, choose, given, quantity

from .model import (
    L_0,
    SOLID_SHARE,
    WORKING_SHARE,
    C,
    L_k,
    R_m,
    R_t,
    S_a,
    S_f,
    S_min,
    chapter,
    decades,
    e,
    guided,
    known_wire,
    n,
    psi,
    repeated,
    s,
    s_k,
    standard,
    tau_0,
    tau_0s,
    tau_a,
    tau_p,
    tau_sa,
    x,
)
from .wires import best_strength

# Checks: strength

chapter.check(
    "stress",
    tau_p <= tau_a,
    "Wire bears the peak force",
    when=given(tau_a),
    remedy="Use wire of {{required_wire_diameter}} at this index, or more springs.",
)
chapter.check(
    "static_stress",
    tau_0 <= WORKING_SHARE * R_m,
    "Wire is strong enough",
    remedy="Use thicker or stronger wire, or more springs. Outside a grade's diameters, state tensile_strength.",
)
SETS = "Shorten the free length or add coils: an adjusting nut can close the spring, and a set one loses its force."
chapter.check(
    "static_solid_stress", tau_0s <= SOLID_SHARE * R_m, "Spring does not set if closed", cite=standard, remedy=SETS
)
chapter.check(
    "solid_stress", tau_0s <= tau_sa, "Stress when solid is allowable", when=given(tau_sa) | ~known_wire, remedy=SETS
)
chapter.check(
    "fatigue",
    S_f >= S_min,
    "Wire does not tire",
    when=repeated,
    remedy="Use a softer spring, so that the travel adds less force, or thicker or stronger wire.",
)

# Checks: travel and buckling

chapter.check(
    "clearance",
    x + 0.1 * (s + x) <= e,
    "Coils stay apart",
    remedy="Use a longer spring or fewer coils. One that goes solid keeps the coupling from tripping.",
)
chapter.check(
    "coil_gap",
    x + choose((repeated, S_a), otherwise=S_a / 2) <= e,
    "Each coil keeps a gap",
    remedy="Use a longer spring or fewer coils: no pitch is even, so some coils touch early.",
)
BUCKLES = "Guide the spring, seat it on parallel plates, or make it shorter and wider."
chapter.check("too_short_to_buckle", L_0 <= L_k, "Is too short to buckle", when=~guided & (L_0 <= L_k), remedy=BUCKLES)
chapter.check("buckling", s + x < s_k, "Does not buckle", when=~guided & (L_0 > L_k), remedy=BUCKLES)

# Checks: the range of the method

chapter.check("coils", n >= 2, "Has coils enough for the method", remedy="Use at least two active coils.", guard=True)
chapter.check(
    "can_be_coiled",
    C >= 3,
    "Wire can be coiled",
    remedy="Use a larger coil, or thinner wire in more springs.",
    guard=True,
)
chapter.check(
    "flat_helix",
    psi <= quantity("15 deg"),
    "Helix is flat enough for the method",
    remedy="Use more coils in this length.",
    guard=True,
)

# Advice

chapter.check(
    "usual_index",
    between(C, 4, 12),
    "Index is customary",
    required=False,
    remedy="A tighter coil is hard to make; a looser one tangles.",
)
chapter.check(
    "usual_coils", n >= 3, "Has three active coils", required=False, remedy="With fewer, the rate is uncertain."
)
chapter.check(
    "ample_clearance",
    x + 0.15 * (s + x) <= e,
    "Coils stay well apart",
    required=False,
    remedy="The rate rises as the coils begin to touch. Leave 15 % of the deflection.",
)
chapter.check(
    "ample_gap",
    x + S_a <= e,
    "Coils keep the standard's gap",
    required=False,
    cite=standard,
    when=~repeated,
    remedy="Leave {{least_gap}} after the further travel.",
)
chapter.check(
    "known_wire",
    known_wire,
    "Wire is known",
    required=False,
    remedy="State wire or tensile_strength. Without them the best wire is assumed.",
)

# Warnings

chapter.note(
    "no_stroke",
    "The loading is repeated but the travel is zero, so the check of fatigue sees a steady load.",
    when=repeated & (x <= 0),
    warning=True,
)
# The grades' lines give least strengths, which a good batch exceeds a little.
chapter.note(
    "strength_beyond_grades",
    "A tensile strength of {{tensile_strength}} is well above every listed grade's at this diameter.",
    when=given(R_t) & (R_t > 1.15 * best_strength(decades)),
    warning=True,
)
