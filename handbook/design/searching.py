"""Finding where a function of one input changes, on a grid that is refined around each change."""

from collections.abc import Callable

import numpy as np

from handbook.formula.arrays import Flags, Floats

Function = Callable[[Floats], Floats]
_ROUNDS, _PIECES, _MOST_PLACES = 18, 8, 60


def refined(function: Function, xs: Floats, is_open: Callable[[Floats], Flags]) -> tuple[Floats, Floats]:
    """Subdivide each gap that `is_open` picks from the values, down to the last bit. Values run along the last axis."""
    values = function(xs)
    for _ in range(_ROUNDS):
        gaps = np.flatnonzero(is_open(values) & (np.diff(xs) > 2 * np.spacing(np.abs(xs[1:]))))[:_MOST_PLACES]
        if not gaps.size:
            break
        inner = np.linspace(xs[gaps], xs[gaps + 1], _PIECES + 1)[1:-1].ravel()
        xs, order = np.unique(np.concatenate([xs, inner]), return_index=True)
        values = np.concatenate([values, function(inner)], axis=-1)[..., order]
    return xs, values


def roots(function: Function, xs: Floats, scale: float) -> tuple[list[tuple[float, float]], Floats]:
    """The stretches over which a function is zero, most of them single points, and all the values seen.

    A change of sign is a root only if the function is small there: at a pole or a jump it is not.
    """
    small = 1e-9 * scale

    def is_open(values: Floats) -> Flags:
        state = np.nan_to_num(np.sign(values), nan=2.0)
        size = np.abs(values)
        # A dip towards zero may hide two roots between neighbours, or touch it in one.
        dips = np.zeros(len(values), dtype=bool)
        lower, higher = np.minimum(size[:-2], size[2:]), np.maximum(size[:-2], size[2:])
        dips[1:-1] = (size[1:-1] <= lower) & (higher - size[1:-1] > small / 1000)
        return (state[1:] != state[:-1]) | dips[1:] | dips[:-1]  # type: ignore[no-any-return]

    xs, values = refined(function, xs, is_open)
    found = []
    for first, last in runs(np.abs(values) <= small):
        best = first + int(np.argmin(np.abs(values[first : last + 1])))
        is_point = xs[last] - xs[first] <= 1e-3 * abs(xs[best]) + 1e-12
        found.append((float(xs[best]),) * 2 if is_point else (float(xs[first]), float(xs[last])))
    return found, values


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The first and last position of each unbroken run of true values."""
    edges = np.flatnonzero(np.diff(np.concatenate([[False], flags, [False]]))).tolist()
    return [(first, after - 1) for first, after in zip(edges[::2], edges[1::2], strict=True)]
