"""The plot of a sweep: where the design passes, and which check governs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from handbook.calculation.calculation import Calculation
from handbook.calculation.samples import Samples
from handbook.calculation.spread import TOLERANCES_TITLE
from handbook.calculation.texts import value_text
from handbook.design.searching import runs
from handbook.formula.arrays import Floats
from handbook.formula.expr import Variable
from handbook.graphics.axis import Axis
from handbook.graphics.layers import Layer
from handbook.graphics.plot import Plot
from handbook.scene import Scene, stacked

_PASSING = ("#bfe3c8", "#8fd0c2", "#d9edb0", "#7fbf8e", "#a9d6e5", "#e6f4ea")
_FAILING = ("#f6c9c4", "#f8d9a8", "#e3c6ea", "#e79f98", "#d9b99b", "#f3b6d3")


def sweep_scene(case: Calculation, axes: Mapping[str, Floats], samples: Samples, units: str) -> Scene:
    varied = [(case.chapter.variables[name], values) for name, values in axes.items()]
    if len(varied) == 1:
        plots = _curves(case, *varied[0], samples)
    else:
        plots = [(_regions if samples.required or not samples.results else _family)(case, varied, samples)]
    return stacked([plot.scene(units) for plot in plots])


def _edges(values: Floats) -> list[float]:
    """Each value stands for the stretch half-way to its neighbours."""
    halves = np.diff(values) / 2
    return [float(values[0] - halves[0]), *(values[:-1] + halves).tolist(), float(values[-1] + halves[-1])]


def _axis(variable: Variable, edges: list[float]) -> Axis:
    return replace(Axis.of(variable, low=edges[0], high=edges[-1]), whole=getattr(variable, "whole", False))


def _title(case: Calculation, name: str) -> str:
    return case.chapter.checks[name].title if name in case.chapter.checks else TOLERANCES_TITLE


def _zones(case: Calculation, samples: Samples) -> list[tuple[str, str, np.ndarray]]:
    """A label, a colour and the samples of each combination of verdict and governing check."""
    zones = [("invalid inputs", "part", ~samples.valid)]
    for words, palette, chosen in (
        ("passes, governed by", _PASSING, samples.verdict),
        ("fails", _FAILING, samples.valid & ~samples.verdict),
    ):
        for shade, index in enumerate(np.unique(samples.governing[chosen]) if samples.required else []):
            title = _title(case, samples.required[index])
            zones.append((f"{words}: {title}", palette[shade % len(palette)], chosen & (samples.governing == index)))
    return zones


def _curves(case: Calculation, variable: Variable, xs: Floats, samples: Samples) -> list[Plot]:
    edges = _edges(xs)
    plots = []
    if samples.required:
        ratios = np.nan_to_num([samples.utilisation[name] for name in samples.required])
        top = min(3.0, max(1.25, 1.05 * float(ratios.max())))
        plot = Plot(_axis(variable, edges), Axis("Utilisation of the required checks", low=0, high=top), height=220)
        for label, colour, chosen in _zones(case, samples):
            plot.layers += [
                Layer("area", (edges[a], edges[b + 1]), (None, None), label, colour) for a, b in runs(chosen)
            ]
        for index, name in enumerate(samples.required):
            if not np.isnan(samples.utilisation[name]).all():
                plot.line(xs.tolist(), samples.utilisation[name].tolist(), _title(case, name), dashed=index >= 6)
        plot.level(y=1, colour="ink")
        plots.append(plot)
    moving = [
        (name, ys) for name, ys in samples.results.items() if len(np.unique(ys[~np.isnan(ys)].astype(np.float32))) > 1
    ]
    for name, ys in (moving or list(samples.results.items()))[:1]:
        plot = Plot(_axis(variable, edges), Axis.of(case.chapter.variables[name]), height=160)
        for first, last in runs(samples.verdict) if samples.required else []:
            plot.band(x=(edges[first], edges[last + 1]), label="every required check holds")
        plot.line(xs.tolist(), ys.tolist())
        plot.level(x=case[variable], label="the case", colour="muted")
        plots.append(plot)
    return plots


def _family(case: Calculation, varied: list[tuple[Variable, Floats]], samples: Samples) -> Plot:
    """With no check to map, the first result for a few values of the second input."""
    (across, xs), (other, values) = varied
    name, results = next(iter(samples.results.items()))
    plot = Plot(Axis.of(across), Axis.of(case.chapter.variables[name]), height=260)
    for index in np.unique(np.linspace(0, len(values) - 1, 6).round().astype(int)):
        label = f"${other.symbol}$ = {value_text(other, float(values[index]))}"
        plot.line(xs.tolist(), results.reshape(len(xs), -1)[:, index].tolist(), label)
    return plot


def _regions(case: Calculation, varied: list[tuple[Variable, Floats]], samples: Samples) -> Plot:
    (across, xs), (up, ys) = varied
    x_edges, y_edges = _edges(xs), _edges(ys)
    plot = Plot(_axis(across, x_edges), _axis(up, y_edges), height=320)
    for label, colour, chosen in _zones(case, samples):
        for column, cells in enumerate(chosen.reshape(len(xs), len(ys))):
            spans = [(y_edges[first], y_edges[last + 1]) for first, last in runs(cells)]
            plot.layers += [Layer("area", x_edges[column : column + 2], span, label, colour) for span in spans]
    passing = np.pad(samples.verdict.reshape(len(xs), len(ys)) & bool(samples.required), 1)
    sides = [((i, j), (i, j + 1)) for i, j in np.argwhere(passing[1:, 1:-1] != passing[:-1, 1:-1])]
    sides += [((i, j), (i + 1, j)) for i, j in np.argwhere(passing[1:-1, 1:] != passing[1:-1, :-1])]
    for (i, j), (k, l) in sides:
        plot.line([x_edges[i], x_edges[k]], [y_edges[j], y_edges[l]], "edge of the passing region", colour="third")
    if case[across] is not None:
        plot.points([case[across]], [case[up]], "the case")
    return plot
