"""The motion of a linear, undamped system in closed form, and searches along it that miss no event."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

# The shortest step, as a phase of the fastest wave. What can hide in it is 1e-5 of that wave's amplitude.
_LEAST_PHASE = 0.01


class TooLong(Exception):
    """The search has used up its steps."""


@dataclass(frozen=True)
class Wave:
    """c₀ + c₁ t + c₂ t², plus a cos kt + b sin kt for each (k, a, b)."""

    powers: tuple[float, float, float]
    swings: tuple[tuple[float, float, float], ...] = ()

    def at(self, t: float) -> float:
        value = self.powers[0] + t * (self.powers[1] + t * self.powers[2])
        for k, a, b in self.swings:
            value += a * math.cos(k * t) + b * math.sin(k * t)
        return value

    def rate(self) -> "Wave":
        return Wave((self.powers[1], 2 * self.powers[2], 0), tuple((k, k * b, -k * a) for k, a, b in self.swings))

    def scaled(self, factor: float, plus: float = 0) -> "Wave":
        steady, linear, square = (factor * each for each in self.powers)
        return Wave((steady + plus, linear, square), tuple((k, factor * a, factor * b) for k, a, b in self.swings))

    @property
    def greatest_curvature(self) -> float:
        return 2 * abs(self.powers[2]) + sum(k * k * math.hypot(a, b) for k, a, b in self.swings)

    @property
    def fastest(self) -> float:
        return max(k for k, _, _ in self.swings)


class Search:
    """Counts its steps over a whole run, so that the work is limited and the same on every machine."""

    def __init__(self, steps: int) -> None:
        self._left = steps

    def first_negative(self, waves: Sequence[Wave], start: float, end: float) -> tuple[float, int | None]:
        """When the first of some waves falls below zero, and which; or the end, and `None`."""
        rates = [wave.rate() for wave in waves]
        curvatures = [wave.greatest_curvature for wave in waves]
        least = _LEAST_PHASE / max(wave.fastest for wave in waves)
        t, values = start, [wave.at(start) for wave in waves]
        while t < end:
            self._left -= 1
            if self._left < 0:
                raise TooLong
            safe = min(_safe_step(*each) for each in zip(values, (r.at(t) for r in rates), curvatures, strict=True))
            before, t = t, min(end, t + max(safe, least))
            values = [wave.at(t) for wave in waves]
            if min(values) < 0:
                self._left -= 20
                return min((_crossing(waves[n], before, t), n) for n, value in enumerate(values) if value < 0)
        return end, None

    def highest(self, wave: Wave, end: float, so_far: float) -> float:
        """The greater of `so_far` and the highest value of a wave up to the end."""
        t = 0.0
        while t < end:
            t, exceeded = self.first_negative([wave.scaled(-1, so_far * (1 + 1e-9))], t, end)
            if exceeded is not None:
                t, _ = self.first_negative([wave.rate()], t, end)
                so_far = max(so_far, wave.at(t))
        return so_far


def _safe_step(value: float, rate: float, curvature: float) -> float:
    """How long a wave stays positive even if it bends down as hard as it can."""
    if not curvature:
        return value / -rate if rate < 0 else math.inf
    return (rate + math.sqrt(rate * rate + 2 * curvature * max(value, 0))) / curvature


def _crossing(wave: Wave, before: float, after: float) -> float:
    for _ in range(30):
        middle = (before + after) / 2
        before, after = (before, middle) if wave.at(middle) < 0 else (middle, after)
    return after
