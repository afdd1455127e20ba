"""What a plot is made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from handbook.graphics.axis import Axis, Coordinate


@dataclass(frozen=True)
class Layer:
    kind: Literal["area", "bars", "level", "line", "points"]
    xs: Sequence[Coordinate | None]
    ys: Sequence[Coordinate | None]
    label: str
    colour: str
    dashed: bool = False
    thin: bool = False
    right: bool = False


class Layered(Protocol):
    x: Axis
    y: Axis
    right: Axis | None
    height: float
    layers: list[Layer]
