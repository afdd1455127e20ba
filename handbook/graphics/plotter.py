"""Turning a plot's description into marks."""

from collections.abc import Iterator
from itertools import pairwise

from handbook.graphics.axis import Axis, Coordinate, Scale
from handbook.graphics.drawing import Drawing
from handbook.graphics.labels import Label, shortened
from handbook.graphics.layers import Layer, Layered
from handbook.scene import Mark, Point, Rule, Scene, Shape

WIDTH = 460.0
_TICK_SIZE = 7.5
_ORDER = ("area", "grid", "bars", "level", "line", "points")
_DASH = (4.0, 2.5)


class Plotter:
    def __init__(self, plot: Layered, units: str) -> None:
        self.plot, self.units = plot, units
        self.x = self._scale(plot.x, [x for layer in plot.layers for x in layer.xs], rounded=False)
        self.y = self._scale(plot.y, self._heights(right=False), rounded=True)
        self.y_right = self._scale(plot.right, self._heights(right=True), rounded=True) if plot.right else None
        self.left = _widest_tick(self.y) + 6
        self.right = WIDTH - (_widest_tick(self.y_right) + 6 if self.y_right else _widest_tick(self.x) / 2 + 2)
        if plot.x.categories and not self.y_right:
            self.right = WIDTH - 2
        self.top, self.bottom = 18.0, plot.height - 28
        self.scene = Scene(WIDTH, plot.height)
        for kind in _ORDER:
            if kind == "grid":
                self._grid()
            for layer in plot.layers:
                if layer.kind == kind:
                    self.scene.marks += self._marks(layer)
        self._frame()
        self._legend()

    def _scale(self, axis: Axis, data: list[Coordinate | None], rounded: bool) -> Scale:
        return Scale(axis, [each for each in data if each is not None], self.units, rounded=rounded)

    def _heights(self, right: bool) -> list[Coordinate | None]:
        layers = [layer for layer in self.plot.layers if layer.right == right]
        return [y for layer in layers for y in (*layer.ys, 0.0 if layer.kind == "bars" else None)]

    def _across(self, fraction: float) -> float:
        return self.left + (self.right - self.left) * fraction

    def _up(self, fraction: float) -> float:
        return self.bottom + (self.top - self.bottom) * fraction

    def _marks(self, layer: Layer) -> Iterator[Mark]:
        y_scale = self.y_right if layer.right and self.y_right else self.y
        pairs = list(zip(layer.xs, layer.ys, strict=True))
        if layer.kind in ("area", "level"):
            # A missing end is the edge of the frame.
            ends = [
                (edge if x is None else self.x.fraction(x), edge if y is None else y_scale.fraction(y))
                for edge, (x, y) in enumerate(pairs)
            ]
            yield from (
                [self._rectangle(ends[0], ends[1], layer.colour)]
                if layer.kind == "area"
                else self._curve([*ends], layer)
            )
            return
        points = [None if x is None or y is None else (self.x.fraction(x), y_scale.fraction(y)) for x, y in pairs]
        known = [point for point in points if point]
        if layer.kind == "line":
            yield from self._curve(_thinned(points), layer)
        elif layer.kind == "points":
            inside = (point for point in known if point == _clamped(point, 1e-9))
            yield from (_dot((self._across(x), self._up(y)), layer.colour) for x, y in inside)
        else:
            gaps = [b - a for a, b in pairwise(sorted({x for x, _ in known}))]
            half = max(0.3 * min(gaps, default=0.2) if self.plot.x.categories else 0.42 * min(gaps, default=0.05), 5e-4)
            zero = y_scale.fraction(0.0)
            yield from (self._rectangle((x - half, zero), (x + half, y), layer.colour) for x, y in known if y != zero)

    def _rectangle(self, corner: Point, opposite: Point, colour: str) -> Rule:
        (x0, y0), (x1, y1) = _clamped(corner), _clamped(opposite)
        x, y = self._across(min(x0, x1)), self._up(max(y0, y1))
        return Rule(x, y, self._across(max(x0, x1)) - x, self._up(min(y0, y1)) - y, colour)

    def _curve(self, points: list[Point | None], layer: Layer) -> Iterator[Mark]:
        lines: list[list[Point]] = []
        for before, point, after in zip([None, *points], points, [*points[1:], None], strict=False):
            # A value between two gaps is still shown, as a dot of the pen.
            start = before or (point if after is None else None)
            if start and point and (segment := _clipped(start, point)):
                if not lines or lines[-1][-1] != segment[0]:
                    lines.append([segment[0]])
                lines[-1].append(segment[1])
        if lines:
            yield _stroke([[(self._across(x), self._up(y)) for x, y in line] for line in lines], layer)

    def _grid(self) -> None:
        lines = [[(self.left, self._up(at)), (self.right, self._up(at))] for at, _ in self.y.ticks()]
        if not self.plot.x.categories:
            lines += [[(self._across(at), self.top), (self._across(at), self.bottom)] for at, _ in self.x.ticks()]
        self.scene.marks.append(Shape(lines, "grid", 0.4))

    def _frame(self) -> None:
        marks = self.scene.marks
        corners = [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]
        marks.append(Shape([corners], "muted", 0.5, closed=True))
        for at, text in self.x.ticks():
            label = Label(text, _TICK_SIZE)
            marks += label.at(max(self._across(at), label.width / 2), self.bottom + 8, "centre", "muted")
        marks += Label(self.x.title).at((self.left + self.right) / 2, self.bottom + 21, "centre")
        ticks = self.y.ticks()
        for at, text in ticks[:: int(len(ticks) * _TICK_SIZE / (self.bottom - self.top)) + 1]:
            marks += Label(text, _TICK_SIZE).at(self.left - 4, self._up(at), "right", "muted")
        marks += Label(self.y.title).at(0, 6)
        if self.y_right:
            for at, text in self.y_right.ticks():
                marks += Label(text, _TICK_SIZE).at(self.right + 4, self._up(at), "left", "muted")
            marks += Label(self.y_right.title).at(WIDTH, 6, "right")

    def _legend(self) -> None:
        x, y = WIDTH, self.scene.height - 5
        for layer in {layer.label: layer for layer in self.plot.layers if layer.label}.values():
            label = Label(shortened(layer.label, 40))
            if x + 20 + label.width > WIDTH:
                x, y = self.left, y + 13
                self.scene.height = y + 8
            if layer.kind in ("area", "bars"):
                self.scene.marks.append(Rule(x, y - 4, 16, 8, layer.colour))
            elif layer.kind == "points":
                self.scene.marks.append(_dot((x + 8, y), layer.colour))
            else:
                self.scene.marks.append(_stroke([[(x, y), (x + 16, y)]], layer))
            self.scene.marks += label.at(x + 20, y)
            x += label.width + 34


def _widest_tick(scale: Scale) -> float:
    return max((Label(text, _TICK_SIZE).width for _, text in scale.ticks()), default=0.0)


def _stroke(lines: list[list[Point]], layer: Layer) -> Shape:
    width = 0.45 if layer.thin else 0.9 if layer.kind == "level" else 1.4
    return Shape(lines, layer.colour, width, dash=_DASH if layer.dashed else ())


def _dot(centre: Point, colour: str) -> Shape:
    return Shape([Drawing.arc_points(centre, 3, 0, 360)[:-1:5]], "paper", 0.7, colour, closed=True)


def _clamped(point: Point, slack: float = 0.0) -> Point:
    return max(-slack, min(1 + slack, point[0])), max(-slack, min(1 + slack, point[1]))


def _clipped(start: Point, end: Point) -> tuple[Point, Point] | None:
    """The part of a segment inside the unit square."""
    enter, leave = 0.0, 1.0
    for a, b in zip(start, end, strict=True):
        if a == b and not -1e-9 <= a <= 1 + 1e-9:
            return None
        if a != b:
            first, second = sorted((-a / (b - a), (1 - a) / (b - a)))
            enter, leave = max(enter, first), min(leave, second)

    def at(t: float) -> Point:
        return end if t == 1 else (start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1]))

    return (at(enter), at(leave)) if enter <= leave else None


def _thinned(points: list[Point | None], columns: int = 500) -> list[Point | None]:
    """Of many points in one sliver of the width, only the extremes can be seen; so no peak is lost."""
    if len(points) <= 2 * columns:
        return points
    runs: list[list[Point]] = [[]]
    for point in points:
        if point is None or not runs[-1] or int(point[0] * columns) != int(runs[-1][0][0] * columns):
            runs.append([])
        if point:
            runs[-1].append(point)
    thinned: list[Point | None] = []
    for run in runs:
        extremes = {min(run, key=lambda p: p[1]), max(run, key=lambda p: p[1])} if run else set()
        thinned += [point for point in run if point in extremes] or [None]
    return thinned
