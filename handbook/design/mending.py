"""Which inputs would mend a check that fails."""

import math
import time
from typing import NamedTuple

import numpy as np

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import Outcome
from handbook.calculation.samples import Samples, calculate_many
from handbook.case.drive_file import is_link
from handbook.chapter.items import Input
from handbook.formula.arrays import Floats

# Fine near 1, where a design that just fails may have only a narrow range that passes.
_FACTORS = np.exp([sign * step for step in np.geomspace(1e-4, 7, 500) for sign in (-1, 1)])
# A procedure takes one design at a time.
_FEW_FACTORS = np.array([0.5, 0.7, 0.85, 0.95, 1.05, 1.2, 1.4, 2])
_MOST_WAYS = 3


class Way(NamedTuple):
    """An input to change. `factor` is about what it takes, and is `None` where that was not found."""

    item: Input
    factor: float | None = None
    # With that factor every required check holds, and not only the one in question.
    mends_all: bool = False


def ways_to_mend(case: Calculation, seconds: float) -> list[tuple[Outcome, list[Way]]]:
    """Return each required check that fails, with the best ways that can be found in about so many seconds."""
    deadline = time.monotonic() + seconds
    trials: dict[Input, tuple[Floats, Samples]] = {}
    mends = []
    for outcome in case.not_met(required=True):
        candidates = _candidates(case, outcome)
        for item in candidates:
            if item not in trials and item.kind == "number" and case[item] and time.monotonic() < deadline:
                trials[item] = _tried(case, item)
        found = [way for item in candidates if item in trials and (way := _way(item, outcome, *trials[item]))]
        found.sort(key=lambda way: (not way.mends_all, abs(math.log(way.factor or 1))))
        untried = [Way(item) for item in candidates if item not in trials]
        mends.append((outcome, (found or untried or [Way(item) for item in candidates])[:_MOST_WAYS]))
    return mends


def _candidates(case: Calculation, outcome: Outcome) -> list[Input]:
    """Return the inputs behind a check that describe the machine. To ease the duty or a limit mends nothing."""
    sources, stated = outcome.check.condition.sources(), case.case.stated()
    behind = [
        item
        for name, item in case.chapter.inputs.items()
        if item in sources and not is_link(stated.get(name)) and (name in stated or item.default is not None)
    ]
    hardware = [item for item in behind if item.role == "hardware"]
    return sorted(hardware or [item for item in behind if not item.role], key=lambda item: item.name not in stated)


def _tried(case: Calculation, item: Input) -> tuple[Floats, Samples]:
    """Return some factors on an input, and the design that each gives."""
    is_slow = any(piece.chapter.procedures for piece in case.pieces().values())
    values = case[item] * (_FEW_FACTORS if is_slow else _FACTORS)
    if item.whole:
        values = np.unique([*values.round(), case[item] + 1])
        values = values[values * case[item] > 0]
    return values / case[item], calculate_many(case, {item.name: values}, results=())


def _way(item: Input, outcome: Outcome, factors: Floats, samples: Samples) -> Way | None:
    """Return the least change of an input that mends every check, or else this one."""
    for mends_all, holds in ((True, samples.verdict), (False, samples.passed.get(outcome.name))):
        if holds is not None and holds.any():
            nearest = min(factors[holds], key=lambda factor: abs(math.log(factor)))
            return Way(item, float(nearest), mends_all)
    return None
