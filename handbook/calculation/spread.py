"""The findings of a tolerance analysis."""

from dataclasses import asdict, dataclass
from typing import Any

from handbook.case.tolerances import Tolerance
from handbook.units.printing import round_text, typographic


@dataclass(frozen=True)
class Spread:
    """A result over the valid samples in which it is defined. 95 % of them lie from `low` to `high`."""

    name: str
    undefined: int
    mean: float | None
    deviation: float | None
    low: float | None
    high: float | None
    drivers: dict[str, float]
    histogram: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Chance:
    """`chance` counts the samples that fail, are undefined or are invalid; `interval` is its 95 % Wilson interval."""

    name: str
    failed: int
    undefined: int
    chance: float
    interval: tuple[float, float]
    drivers: dict[str, float]
    affected: bool

    @property
    def text(self) -> str:
        low, high = (percent(each) for each in self.interval)
        return f"{percent(self.chance)} % ({low} to {high} %)"


@dataclass(frozen=True)
class Scatter:
    """The spread of each key result, the chance that each check fails, and the inputs that drive them."""

    samples: int
    seed: int
    tolerances: tuple[Tolerance, ...]
    invalid: int
    overall: Chance
    results: tuple[Spread, ...]
    checks: tuple[Chance, ...]
    unchecked: tuple[str, ...]

    @property
    def warnings(self) -> list[str]:
        found = [
            f"The tolerance on {name} feeds no required check, so the chances of failure say nothing about it."
            for name in self.unchecked
        ]
        if self.invalid:
            found.append(f"{self.invalid} of {self.samples} samples have invalid inputs, and are counted as failing.")
        if self.overall.failed:
            found.append(f"Within the tolerances, the chance that a required check is not met is {self.overall.text}.")
        return found

    def to_json(self) -> dict[str, Any]:
        def plain(entry: Spread | Chance) -> dict[str, Any]:
            kept = {key: value for key, value in asdict(entry).items() if key not in ("name", "histogram")}
            return {key: list(value) if isinstance(value, tuple) else value for key, value in kept.items()}

        return {
            "samples": self.samples,
            "seed": self.seed,
            "inputs": {
                each.item.name: {"low": each.low, "high": each.high, "distribution": each.distribution}
                for each in self.tolerances
            },
            "invalid": self.invalid,
            "overall": plain(self.overall),
            "results": {each.name: plain(each) for each in self.results},
            "checks": {each.name: plain(each) for each in self.checks},
        }


def percent(share: float) -> str:
    # 99.996 % must not round to a certainty.
    digits = 3 if share < 0.99 else 8
    return typographic(round_text(100 * share, digits if share >= 0.001 else 2))
