"""The arrays that `calculate_many` returns."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from handbook.formula.arrays import Flags, Floats


def _are_same(a: float, b: float) -> bool:
    """Return whether two numbers are equal, or both undefined."""
    return a == b or (math.isnan(a) and math.isnan(b))


class Columns(dict[str, Floats]):
    """An array for each name, with an element for each sample.

    Many results are the same in every sample, or do not apply. Such a one takes no memory until it is asked for.
    """

    def __init__(self, names: Iterable[str], count: int) -> None:
        super().__init__(dict.fromkeys(names, np.broadcast_to(np.float64(np.nan), count)))
        self._count = count
        # One block, which the system hands over in a few large pages, and only as far as it is written to.
        self._free_rows = iter(np.empty((len(self), count)))

    def fill(self, name: str, part: slice, values: Any) -> None:
        """Store the values of a run of samples. The runs come in order."""
        stored = super().__getitem__(name)
        if not stored.flags.writeable:
            if np.ndim(values) == 0 and (part.start == 0 or _are_same(values, stored[0])):
                self[name] = np.broadcast_to(np.float64(values), self._count)
                return
            earlier, stored = stored[: part.start], next(self._free_rows)
            stored[: part.start] = earlier
            self[name] = stored
        stored[part] = values

    def blank(self, where: Flags) -> None:
        """Make some samples NaN in every array."""
        for name, stored in super().items():
            if stored.flags.writeable or not np.isnan(stored[0]):
                self[name][where] = np.nan

    def __getitem__(self, name: str) -> Floats:
        stored = super().__getitem__(name)
        if not stored.flags.writeable:
            stored = self[name] = stored.copy()
        return stored

    def __iter__(self) -> Any:
        # With this, `dict(columns)` and `{**columns}` ask for each array by name.
        return super().__iter__()

    def __reduce__(self) -> Any:
        return dict, (dict(self),)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401

    def items(self) -> Any:
        return dict(self).items()

    def values(self) -> Any:
        return dict(self).values()
