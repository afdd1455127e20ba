"""Period I: the natural frequencies of the whole chain with one tool jammed, or both."""

import math

from handbook import Chapter, Expr, Part, Reference, Undefined, Variable

from .branch import Branch


def declare_jams(chapter: Chapter, paper: Reference, I: Variable, first: Branch, second: Branch) -> None:
    def cubic(owner: Part, a: Expr, b: Expr, c: Expr, equation: int) -> list[Variable]:
        cite = paper.eq(equation)
        terms = (("a", "p", a, "First", 2), ("b", "q", b, "Second", 4), ("c", "r", c, "Third", 6))
        coefficients: list[Variable] = [
            owner.step(
                f"cubic_{name}",
                symbol,
                formula,
                f"{place} coefficient",
                unit=f"1/s^{power}",
                cite=cite,
                standing="reconstructed",
            )
            for name, symbol, formula, place, power in terms
        ]
        roots = owner.output("jam_frequencies", "k", "Natural frequencies", unit="rad/s", many=True)
        owner.procedure(
            "jam_roots",
            "Roots of the cubic",
            uses=coefficients,
            gives=[roots],
            cite=paper.eq(4, 5, 6),
            standing="reconstructed",
            refuses=False,
        )(frequencies)
        return coefficients

    middle = (first.C + second.C) / I
    p_0 = chapter.step(
        "cubic_a_free",
        "p_0",
        first.C / first.J + second.C / second.J + middle,
        "First coefficient, no jam",
        unit="1/s^2",
        cite=paper.eq(3),
        standing="reconstructed",
    )
    q_0 = chapter.step(
        "cubic_b_free",
        "q_0",
        first.C * second.C * (I + first.J + second.J) / (I * first.J * second.J),
        "Second coefficient, no jam",
        unit="1/s^4",
        cite=paper.eq(3),
        standing="reconstructed",
    )
    (_, q_1, r_1), (_, q_2, r_2) = (
        cubic(
            chapter.part(number, f"tool {number} jammed"),
            p_0 + jammed.g,
            q_0 + jammed.g * (free.C / free.J + middle),
            jammed.g * first.C * second.C / (I * free.J),
            3,
        )
        for number, jammed, free in ((1, first, second), (2, second, first))
    )
    cubic(
        chapter.part("both", "both jammed"),
        p_0 + first.g + second.g,
        q_1 + q_2 - q_0 + first.g * second.g,
        r_1 + r_2 + first.g * second.g * middle,
        15,
    )


def frequencies(p: float, q: float, r: float) -> list[float] | Undefined:
    """The positive roots of k⁶ − p k⁴ + q k² − r = 0, ascending."""
    if min(p, q, r) <= 0:
        return Undefined("a coefficient is too small to compute")
    # Viète's solution in units of p, for the largest root only: it would round the small ones away.
    second, third = q / p / p, r / p / p / p
    radius = math.sqrt(max(0.0, 1 - 3 * second)) / 3
    cosine = (2 / 27 - second / 3 + third) / (2 * radius**3) if radius else 1.0
    largest = p * (1 / 3 + 2 * radius * math.cos(math.acos(max(-1.0, min(1.0, cosine))) / 3))
    product = r / largest
    total = (q - product) / largest
    if total <= 0:
        return Undefined("the frequencies are too far apart to compute")
    middle = total / 2 * (1 + math.sqrt(max(0.0, 1 - 4 * product / total / total)))
    return sorted(map(math.sqrt, (product / middle, middle, largest)))
