"""The outcome of a check: whether it holds, and by how much."""

import math
from dataclasses import dataclass
from typing import Any

from handbook.chapter.items import Check
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Constant, Expr
from handbook.formula.scalars import subtract
from handbook.formula.temperatures import are_differences
from handbook.units.dimension import TEMPERATURE
from handbook.units.printing import MOST_DIGITS, round_text

_FLIPPED = {"gt": "lt", "ge": "le"}


@dataclass(frozen=True)
class Outcome:
    """A check, judged. `utilisation` is demand over limit, or `None` where no such ratio means anything."""

    check: Check
    passed: bool
    utilisation: float | None
    undefined: Undefined | None

    @property
    def name(self) -> str:
        return self.check.name

    @property
    def required(self) -> bool:
        return self.check.required

    @property
    def advice(self) -> str:
        """Why a check could not be made, and what to change, in the chapter's words."""
        why = "" if self.undefined is None else f"A value is undefined, because {self.undefined.reason}. "
        return (why + self.check.remedy).strip()

    @property
    def status(self) -> str:
        return "holds" if self.passed else "fails" if self.required else "warning"

    def to_json(self) -> dict[str, Any]:
        return {"name": self.name, "required": self.required, "passed": self.passed, "utilisation": self.utilisation}


def severity(outcome: Outcome | None) -> tuple[bool, float]:
    if outcome is None:
        return False, -1.0
    unknown = 0.0 if outcome.passed or outcome.undefined is not None else math.inf
    return not outcome.passed, unknown if outcome.utilisation is None else outcome.utilisation


def demand_first(test: Expr) -> Expr:
    """The same comparison with the side that must be smaller on the left."""
    return Expr(_FLIPPED[test.op], test.args[::-1], kind="condition") if test.op in _FLIPPED else test


def judge(check: Check, scope: Scope) -> Outcome:
    held = scope.evaluate(check.condition)
    applies = True if check.when is None else scope.evaluate(check.when)
    for value in (applies, held):
        if isinstance(value, Undefined):
            return Outcome(check, False, None, value)
    test = demand_first(check.condition)
    ratio = _utilisation([scope.evaluate(arg) for arg in test.args]) if has_ratio(test) else None
    return Outcome(check, held, ratio, None)


def has_ratio(test: Expr) -> bool:
    # Against a limit of zero, as in n > 0, a ratio would show a thin margin as a wide one.
    against_zero = any(isinstance(arg, Constant) and arg.value == 0 for arg in test.args)
    # A ratio of temperatures depends on the scale.
    if test.args and test.args[0].dimension == TEMPERATURE and not are_differences(test.args):
        return False
    return test.op == "between" or (test.op in ("lt", "le") and not against_zero)


def _utilisation(sides: list[float]) -> float | None:
    if len(sides) == 3:
        value, low, high = sides
        ratios = [_ratio(value, high), _ratio(low, value) if low else 0.0]
        return None if None in ratios else max(ratio or 0.0 for ratio in ratios)
    return _ratio(*sides)


def _ratio(demand: float, limit: float) -> float | None:
    if demand < 0 or limit <= 0 or not math.isfinite(demand / limit):
        return None
    return 1.0 if subtract(demand, limit) == 0 else demand / limit


def printed_utilisation(outcome: Outcome) -> str:
    """None for a recommendation: at the end of a customary range, 1.000 would look like a part about to break."""
    return utilisation_text(outcome.utilisation) if outcome.required and outcome.utilisation is not None else ""


def utilisation_text(utilisation: float) -> str:
    """Three decimals, or as many as it takes to show which side of 1 it lies on."""
    if utilisation >= 10:
        return round_text(utilisation, 3)
    for decimals in range(3, MOST_DIGITS):
        text = f"{utilisation:.{decimals}f}"
        if float(text) != 1 or utilisation == 1:
            break
    return text
