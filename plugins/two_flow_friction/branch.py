"""One branch of the drive behind its pack: the published peaks of period II, and the whole jam."""

import math

from handbook import Axis, Calculation, Chapter, Expr, Plot, Reference, Variable, choose, maximum, pi, sin, spaced, sqrt

from .simulation import System, histories, whole_jam
from .swing import first_swing

_CYCLES_DRAWN = 25


class Branch:
    """A link, a tool and its obstacle, with their inputs, steps, checks and plot."""

    def __init__(
        self, chapter: Chapter, number: int, paper: Reference, omega: Variable, I: Variable, t: Variable, bounded: Expr
    ) -> None:
        self.part = part = chapter.part(number, f"branch {number}")
        self.J = J = part.input(
            "inertia", "J", "kg*m^2", "Tool inertia", above=0, help="With all that turns rigidly with it."
        )
        self.C = C = part.input(
            "stiffness", "C", "N*m/rad", "Link stiffness", above=0, help="All shafts up to the tool, in series."
        )
        K = part.input(
            "obstacle_stiffness",
            "K",
            "N*m/rad",
            "Obstacle stiffness",
            above=0,
            help="Of the obstacle and the blade that meets it.",
        )
        T_s = part.input("slip_torque", "T_s", "N*m", "Slip torque", above=0, help="At the highest friction.")
        link_limit = part.input(
            "allowable_link_torque",
            "T_Ca",
            "N*m",
            "Allowable link torque",
            above=0,
            help="Of its weakest shaft, key or joint.",
        )
        tool_limit = part.input(
            "allowable_tool_torque",
            "T_Ka",
            "N*m",
            "Allowable tool torque",
            above=0,
            help="Of the blades and their fixings.",
        )

        def derived(name: str, symbol: str, formula: Expr, title: str, unit: str, equation: int) -> Variable:
            cite = paper.eq(equation)
            return part.step(name, symbol, formula, title, unit=unit, cite=cite, standing="reconstructed")

        self.g = g = derived("obstacle_ratio", "g", K / J, "Obstacle stiffness over inertia", "1/s^2", 8)
        a = derived("frequency_sum", "a", (K + C) / J + C / I, "Sum of squared frequencies", "1/s^2", 8)
        b = derived("frequency_product", "b", K * C / (I * J), "Product of squared frequencies", "1/s^4", 8)
        # Equal to √(a² − 4b), but a sum of squares keeps its digits when the two frequencies are close.
        spread = sqrt(((K + C) / J - C / I) ** 2 + 4 * C**2 / (I * J))
        delta = derived("frequency_gap", "Δ", spread, "Difference of squared frequencies", "1/s^2", 8)
        k_H = derived("high_frequency", "k_H", sqrt((a + delta) / 2), "High frequency", "rad/s", 8)
        # The usual √((a − Δ)/2) loses its digits against a very stiff obstacle.
        k_L = derived("low_frequency", "k_L", sqrt(b) / k_H, "Low frequency", "rad/s", 8)

        link_peak = derived(
            "peak_link_torque",
            "T_C",
            T_s + omega * C * g / delta * (1 / k_L + 1 / k_H),
            "Published peak in the link",
            "N*m",
            13,
        )
        tool_peak = derived(
            "peak_tool_torque",
            "T_K",
            T_s + omega * K / delta * ((k_H**2 - g) / k_L + (g - k_L**2) / k_H),
            "Published peak at the tool",
            "N*m",
            14,
        )
        part.step("rigid_link_torque", "T_R", T_s + omega * sqrt(C * I), "Link torque, tool stopped dead", unit="N*m")

        slow, fast = sin(k_L * t) / k_L, sin(k_H * t) / k_H
        link = derived(
            "link_history", "M_C", T_s + omega * C * g / delta * (slow - fast), "Link torque in time", "N*m", 11
        )
        tool = derived(
            "tool_history",
            "M_K",
            T_s + omega * K / delta * ((k_H**2 - g) * slow + (g - k_L**2) * fast),
            "Tool torque in time",
            "N*m",
            12,
        )

        end = part.output("swing_time", "t_e", "End of the first swing", unit="ms")
        link_first = part.output("first_peak_link_torque", "T_Cf", "First peak in the link", unit="N*m")
        tool_first = part.output("first_peak_tool_torque", "T_Kf", "First peak at the tool", unit="N*m")
        rebound = part.output("rebound_link_torque", "T_Cr", "Link torque after rebound", unit="N*m")
        part.procedure(
            "first_swing",
            "The first swing",
            uses=[omega, I, J, C, K, T_s, k_L, k_H, delta],
            gives=[end, link_first, tool_first, rebound],
            refuses=False,
        )(first_swing)

        W = part.step(
            "jam_energy", "W", (I + J) * omega**2 + T_s**2 * (1 / C + 1 / K), "Twice the energy at hand", unit="J"
        )
        link_bound = part.step("bound_link_torque", "T_Cb", T_s + sqrt(C * W), "Bound on the link torque", unit="N*m")
        tool_bound = part.step("bound_tool_torque", "T_Kb", T_s + sqrt(K * W), "Bound on the tool torque", unit="N*m")
        duration = part.step(
            "jam_duration",
            "t_j",
            T_s / omega * (1 / C + 1 / K) + 5 * (2 * omega * (I + J) / T_s + 2 * pi / k_L),
            "Length of the run",
            unit="ms",
            when=~bounded,
        )
        finished = part.output("jam_simulated", "s", "Run finished", labels={0: "no", 1: "yes"})
        link_jam = part.output("jam_link_torque", "T_Cj", "Simulated peak in the link", unit="N*m")
        tool_jam = part.output("jam_tool_torque", "T_Kj", "Simulated peak at the tool", unit="N*m")
        system = [omega, I, J, C, K, T_s, k_L, k_H, duration]
        part.procedure(
            "whole_jam",
            "The whole jam",
            uses=system,
            gives=[finished, link_jam, tool_jam],
            refuses=False,
            when=~bounded,
        )(whole_jam)

        def governing(place: str, symbol: str, published: Expr, simulated: Expr, bound: Expr) -> Variable:
            whole = choose((bounded, bound), (finished.equals(0), bound), otherwise=simulated)
            title = f"Peak {place} torque"
            return part.step(f"design_{place}_torque", symbol, maximum(published, whole), title, unit="N*m", key=True)

        part.check(
            "link_strength",
            governing("link", "T_Cd", link_peak, link_jam, link_bound) <= link_limit,
            "Link bears the peak",
            remedy="Make the link bear {{design_link_torque}}, lower the speed, or try a softer link.",
        )
        part.check(
            "tool_strength",
            governing("tool", "T_Kd", tool_peak, tool_jam, tool_bound) <= tool_limit,
            "Tool bears the peak",
            remedy="Lower the speed, or make the tool lighter, more yielding or stronger.",
        )
        part.note(
            "jam_too_long",
            "The jam of {part} is too long to simulate, so it is checked against the energy bounds, which are higher.",
            when=~bounded & finished.equals(0),
            warning=True,
        )

        def with_limits(plot: Plot, case: Calculation) -> Plot:
            plot.level(y=case[tool_limit], label="allowable at the tool", colour="second")
            plot.level(y=case[link_limit], label="allowable in the link", colour="accent")
            return plot

        @chapter.plot(
            f"jam_{number}",
            f"The torques in branch {number} through the whole jam, against their allowable values.",
            when=~bounded & finished.equals(1),
        )
        def simulated(case: Calculation) -> Plot:
            plot = Plot(Axis("Time since the tool struck", "ms"), Axis("Torque", "N*m"), height=150)
            if not case[finished]:
                return plot
            link_points, tool_points = histories(System(*(case[each] for each in system)))
            for label, points, colour in (("tool", tool_points, "second"), ("link", link_points, "accent")):
                plot.line([time for time, _ in points], [torque for _, torque in points], label, colour=colour)
            return with_limits(plot, case)

        @chapter.plot(
            f"history_{number}",
            f"The torques in branch {number} from the published start, up to $t_e$.",
            when=bounded | finished.equals(0),
        )
        def history(case: Calculation) -> Plot:
            plot = Plot(Axis.of(t), Axis("Torque", "N*m"), height=150)
            if case[end] is None:
                return plot
            times = _times(case[end], case[k_H])
            for name, curve, colour in (("tool", tool, "second"), ("link", link, "accent")):
                plot.curve(case, curve, t, times, f"{name}, ${curve.symbol}$", colour=colour)
            return with_limits(plot, case)


def _times(end: float, high_frequency: float) -> list[float]:
    half_cycles = end * high_frequency / math.pi
    if half_cycles <= 2 * _CYCLES_DRAWN:
        return spaced(0, end, max(81, math.ceil(8 * half_cycles)))
    # Even sampling would turn a fast ripple into a false slow wave; crests and troughs in turn fill its true band.
    stride = 2 * int(half_cycles / 400) + 1
    turns = range(0, int(half_cycles), stride)
    return [0.0, *((n + 0.5) * math.pi / high_frequency for n in turns), end]
