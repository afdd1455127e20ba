"""The whole jam of one branch, stepped exactly from each change of state to the next."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from handbook import Undefined

from .waves import Search, TooLong, Wave

_MOST_STEPS = 100_000
# Beyond this ratio of the two frequencies, rounding would spoil the slow mode.
_WIDEST_SPREAD = 1e5


class System(NamedTuple):
    speed: float
    I: float
    J: float
    C: float
    K: float
    slip: float
    low: float
    high: float
    duration: float


@dataclass(frozen=True)
class Stretch:
    """The torques while pack and obstacle keep their state, each in the time since `start`."""

    start: float
    length: float
    link: Wave
    tool: Wave


class _State(NamedTuple):
    twist: float
    tool_angle: float
    coupling_speed: float
    tool_speed: float


def _motion(system: System, state: _State, slipping: int, touching: bool) -> tuple[Wave, Wave, Wave]:
    """The link's twist, the tool's angle and the coupling's speed. `slipping` is the sign of the pack's torque."""
    speed, I, J, C, K, slip, low, high, _ = system
    twist, angle, coupling_speed, tool_speed = state
    if not slipping:
        spring = C + K * touching
        k, share, ahead = math.sqrt(spring / J), C / spring, twist + angle
        a, b = angle - share * ahead, (tool_speed - share * speed) / k
        tool = Wave((share * ahead, share * speed, 0), ((k, a, b),))
        return Wave(((1 - share) * ahead, (1 - share) * speed, 0), ((k, -a, -b),)), tool, Wave((speed, 0, 0))
    torque = slipping * slip
    if not touching:
        k, share = math.sqrt(C / I + C / J), I / (I + J)
        mean = torque * (1 - share) / C
        a, b = twist - mean, (coupling_speed - tool_speed) / k
        drift = (angle + share * a, tool_speed + share * b * k, torque / (I + J) / 2)
        coupling = Wave(drift, ((k, (1 - share) * a, (1 - share) * b),))
        return Wave((mean, 0, 0), ((k, a, b),)), Wave(drift, ((k, -share * a, -share * b),)), coupling.rate()
    # The two modes are orthogonal in the inertias, so each amplitude is a projection.
    off_tool = angle - torque / K
    off_coupling = off_tool + twist - torque / C
    modes = []
    for k in (low, high):
        ratio = 1 - I * k * k / C
        a = (I * off_coupling + J * ratio * off_tool) / (I + J * ratio**2)
        b = (I * coupling_speed + J * ratio * tool_speed) / (I + J * ratio**2) / k
        modes.append((k, ratio, a, b))
    return (
        Wave((torque / C, 0, 0), tuple((k, (1 - r) * a, (1 - r) * b) for k, r, a, b in modes)),
        Wave((torque / K, 0, 0), tuple((k, r * a, r * b) for k, r, a, b in modes)),
        Wave((0, 0, 0), tuple((k, a, b) for k, _, a, b in modes)).rate(),
    )


def stretches(system: System, search: Search) -> Iterator[Stretch]:
    state, slipping, touching, now = _State(0, 0, system.speed, system.speed), 0, True, 0.0
    while True:
        twist, tool, speed = _motion(system, state, slipping, touching)
        link = twist.scaled(system.C)
        sticking = [link.scaled(-1, system.slip), link.scaled(1, system.slip)]
        pack = [speed.scaled(-slipping, slipping * system.speed)] if slipping else sticking
        t, event = search.first_negative([tool.scaled(1 if touching else -1), *pack], 0, system.duration - now)
        yield Stretch(now, t, link, tool.scaled(system.K * touching))
        if event is None:
            return
        now += t
        state = _State(twist.at(t), tool.at(t), speed.at(t), tool.rate().at(t))
        if event == 0:
            touching = not touching
        else:
            torque = link.at(t)
            slipping = (torque > system.slip) - (torque < -system.slip)
            state = state._replace(coupling_speed=system.speed)


def whole_jam(*values: float) -> tuple[int, float | Undefined, float | Undefined]:
    """Whether the run came to its end, and the greatest magnitudes of the link's and the tool's torque."""
    system, search, link, tool = System(*values), Search(_MOST_STEPS), 0.0, 0.0
    try:
        if system.high < _WIDEST_SPREAD * system.low:
            for stretch in stretches(system, search):
                link = search.highest(stretch.link, stretch.length, link)
                link = search.highest(stretch.link.scaled(-1), stretch.length, link)
                tool = search.highest(stretch.tool, stretch.length, tool)
            if link > 0 and tool > 0:
                return 1, link, tool
    except (TooLong, ArithmeticError, ValueError):
        pass
    too_long = Undefined("the run is too long to simulate")
    return 0, too_long, too_long


def histories(system: System, columns: int = 150) -> list[list[tuple[float, float]]]:
    """The link's and the tool's torque as points to draw: the lowest and the highest in each column of the plot."""
    run = list(stretches(system, Search(_MOST_STEPS)))
    curves = []
    for waves in ([each.link for each in run], [each.tool for each in run]):
        found: dict[int, list[tuple[float, float]]] = {}
        for stretch, wave in zip(run, waves, strict=True):
            wanted = max(8, 4 * stretch.length * wave.fastest)
            count = math.ceil(min(wanted, 8 + 20_000 * stretch.length / system.duration))
            for t in (stretch.length * n / count for n in range(count + 1)):
                time = stretch.start + t
                found.setdefault(int(columns * time / system.duration), []).append((time, wave.at(t)))
        ends = (pick(points, key=lambda point: point[1]) for points in found.values() for pick in (min, max))
        curves.append(sorted(ends))
    return curves
