"""Finding the input that gives a result, or the range of an input over which a design passes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from handbook.calculation.calculation import Calculation
from handbook.calculation.run import calculate
from handbook.calculation.samples import Sampler, calculate_many, numeric_input, numeric_results
from handbook.chapter.items import Input
from handbook.design.searching import refined, roots, runs
from handbook.design.spans import read_span, search_grid
from handbook.errors import InputError
from handbook.formula.arrays import Floats
from handbook.formula.expr import Variable
from handbook.units.printing import as_typed
from handbook.units.typed import read_quantity

_GRID, _GRID_OF_A_PROCEDURE = 4001, 121
_DIGITS = 8


@dataclass(frozen=True)
class Range:
    """Values of an input, in SI, over which every required check holds.

    `below` and `above` name the check that fails beyond each end, or are "invalid", or "" where the search ended.
    """

    low: float
    high: float
    below: str
    above: str


@dataclass(frozen=True)
class Solution:
    """`calculation` is the solved case, or `None` if there is none; `message` says what was found."""

    calculation: Calculation | None
    message: str
    values: tuple[float, ...] = ()
    ranges: tuple[Range, ...] = ()


def solve(
    case: Calculation, input: str, *, target: tuple[str, float | str] | None = None, between: str | None = None
) -> Solution:
    """Find the `input` that gives `target=("result", "150 N*m")`, or without one, where every required check holds.

    `between="5..10 kN"` narrows the search.
    """
    item = numeric_input(case.chapter, input)
    span = None if between is None else read_span(item, between)
    if target is None:
        return _solve_for_checks(case, item, span)
    (result,) = numeric_results(case.chapter, [target[0]])
    try:
        wanted = read_quantity(target[1], result.unit)
    except InputError as error:
        raise InputError(f"the target {result.name}: {error}") from None
    return _solve_for_target(case, item, span, result, wanted)


def _shown(value: float, variable: Variable) -> str:
    return as_typed(value, variable.unit, 6)


def _neighbours(value: float, item: Input, digits: int) -> list[float | str]:
    """The values just below and above, as a case file would hold them."""
    # Rounded first, so that a root at 8000 less one bit is 8000.
    exact = Decimal(f"{item.unit.from_si(value):.{max(digits, 13)}g}")
    last_place = Decimal(1) if item.whole else Decimal(1).scaleb(exact.adjusted() - digits + 1)
    numbers = dict.fromkeys(float(exact.quantize(last_place, way)) for way in ("ROUND_FLOOR", "ROUND_CEILING"))
    if item.unit.terms:
        return [f"{repr(number).removesuffix('.0')} {item.unit}" for number in numbers]
    return [int(number) if item.whole else number for number in numbers]


def _trials(case: Calculation, item: Input, value: float, digits: int) -> list[Calculation]:
    trials = []
    for typed in _neighbours(value, item, digits):
        try:
            trials.append(calculate(replace(case.case, tolerances={}), {item.name: typed}, chapter=case.chapter))
        except InputError:
            continue
    return trials


def _failures(trial: Calculation) -> int:
    return sum(not outcome.passed for outcome in trial.checks if outcome.required)


def _finished(case: Calculation, item: Input, trial: Calculation) -> Calculation:
    return calculate(case.case, {item.name: trial.case.inputs[item.name]}, chapter=case.chapter)


def _rounded(
    case: Calculation, item: Input, root: float, result: Variable, wanted: float, scale: float
) -> Calculation | None:
    """The case at a root, written to the side on which fewer checks fail. Near a pole that takes more digits."""
    for digits in range(_DIGITS, 18):
        trials = [trial for trial in _trials(case, item, root, digits) if trial[result] is not None]
        close = [trial for trial in trials if item.whole or abs(trial[result] - wanted) <= 1e-6 * scale]
        if item.whole or (close and (len(close) == len(trials) or digits == 17)):
            return min(close, key=lambda trial: (_failures(trial), abs(trial[result] - wanted)), default=None)
    return None


def _solve_for_target(
    case: Calculation, item: Input, span: tuple[float, float] | None, result: Variable, wanted: float
) -> Solution:
    sampler = Sampler(case, [item.name], [result])
    grid = search_grid(case, item, span, _GRID_OF_A_PROCEDURE if sampler.needs_procedure else _GRID)
    scale = abs(wanted) or abs(case[result] or 0) or 1.0
    found, misses = roots(lambda xs: sampler.arrays({item.name: xs}, whole=False)[1][0] - wanted, grid, scale)
    aim = f"{result.name} = {_shown(wanted, result)}"
    reached = misses[~np.isnan(misses)] + wanted
    if reached.size > 1 and np.ptp(reached) <= 1e-9 * np.abs(reached).max():
        return Solution(None, f"no solution: {result.name} is {_shown(reached[0], result)} whatever {item.name} is")
    present = case[item] or 0.0
    nearest = [min(max(present, low), high) for low, high in found]
    solved = [trial for root in nearest if (trial := _rounded(case, item, root, result, wanted, scale))]
    if not solved:
        searched = f"from {_shown(grid[0], item)} to {_shown(grid[-1], item)}"
        seen = "it is never defined"
        if reached.size:
            sides = (reached[reached < wanted], np.max), (reached[reached >= wanted], np.min)
            seen = "the nearest is " + " or ".join(_shown(pick(side), result) for side, pick in sides if side.size)
        return Solution(None, f"no solution: no valid {item.name} {searched} gives {aim}; {seen}")
    best = min(solved, key=lambda trial: (_failures(trial), abs(trial[item] - present)))
    message = f"{item.name} = {best.case.inputs[item.name]} gives {result.name} = {_shown(best[result], result)}"
    if abs(best[result] - wanted) > 1e-6 * scale:
        message += f"; no whole number gives exactly {_shown(wanted, result)}"
    if len(found) > 1 or found[0][0] != found[0][1]:
        listed = ", ".join(" to ".join(dict.fromkeys(_shown(end, item) for end in ends)) for ends in found[:8])
        message += (
            f"\nthere are several solutions: {listed}. This one fails fewest checks, and is nearest the present value"
        )
    return Solution(_finished(case, item, best), message, values=tuple(trial[item] for trial in solved))


def _passing_ranges(case: Calculation, item: Input, span: tuple[float, float] | None) -> list[Range]:
    required = [check for check in case.chapter.checks.values() if check.required]
    if not required:
        raise InputError(f"{case.chapter.name} has no required check; give a target")
    slow = Sampler(case, [item.name], [check.condition for check in required]).needs_procedure
    grid = search_grid(case, item, span, _GRID_OF_A_PROCEDURE if slow else _GRID)

    def whole(xs: Floats) -> Floats:
        return np.round(xs) if item.whole else xs

    def states(xs: Floats) -> Floats:
        samples = calculate_many(case, {item.name: whole(xs)}, [])
        return np.array([samples.valid, *(samples.passed[check.name] for check in required)], dtype=float)

    # Each check's own edge is followed, so a window narrower than the grid is found between two of them.
    xs, held = refined(states, grid, lambda values: np.abs(np.diff(values)).sum(axis=0) > 0)
    causes = ["invalid", *(check.name for check in required)]

    def cause(position: int) -> str:
        return causes[int(np.argmin(held[:, position]))] if 0 <= position < len(xs) else ""

    ends = whole(xs).tolist()
    return [
        Range(ends[first], ends[last], cause(first - 1), cause(last + 1)) for first, last in runs(held.min(axis=0) > 0)
    ]


def _inward(case: Calculation, item: Input, value: float) -> Calculation | None:
    """The case at the shortest number near a value that still passes."""
    trials = (trial for digits in range(6, 18) for trial in _trials(case, item, value, digits))
    return next((trial for trial in trials if trial.passed), None)


def _end_text(case: Calculation, item: Input, value: float, cause: str, beyond: str) -> str:
    if not cause or cause == "invalid":
        # The search closes in on an open bound of zero without reaching it.
        end = value if abs(value) > 1e-15 * abs(case[item] or 1) else 0
        return f"{_shown(end, item)} ({'its own limit' if cause else 'the end of the search'})"
    trial = _inward(case, item, value)
    return f"{trial.case.inputs[item.name] if trial else _shown(value, item)} ({beyond}, {cause} fails)"


def _solve_for_checks(case: Calculation, item: Input, span: tuple[float, float] | None) -> Solution:
    ranges = _passing_ranges(case, item, span)
    if not ranges:
        return Solution(None, f"no solution: there is no {item.name} at which every required check holds")
    texts = [
        f"from {_end_text(case, item, each.low, each.below, 'below it')} "
        f"to {_end_text(case, item, each.high, each.above, 'above it')}"
        for each in ranges
    ]
    several = f"there are {len(ranges)} separate ranges: " if len(ranges) > 1 else ""
    message = f"{several}every required check holds for {item.name} " + ", and ".join(texts)
    trial = _inward(case, item, _choice(ranges, case[item]))
    if trial is None:
        return Solution(None, message, ranges=tuple(ranges))
    message += f"\nthe solved case has {item.name} = {trial.case.inputs[item.name]}"
    return Solution(_finished(case, item, trial), message, ranges=tuple(ranges))


def _choice(ranges: Sequence[Range], present: float | None) -> float:
    """The present value if it passes; else the middle of the nearest range, or its end if it is open beyond."""
    start = present or 0.0
    nearest = min(ranges, key=lambda each: max(each.low - start, start - each.high))
    closest = min(max(start, nearest.low), nearest.high)
    is_closed = {nearest.below, nearest.above}.isdisjoint({"", "invalid"})
    return (nearest.low + nearest.high) / 2 if is_closed and not math.isclose(closest, start) else closest
