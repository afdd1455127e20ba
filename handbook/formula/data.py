"""What an operation may carry besides its operands."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from handbook.units.unit import Unit


@dataclass(frozen=True, eq=False)
class Lookup:
    """Two columns of a table, as constants. The first band begins at `start`, or just over it if it `is_open`."""

    title: str
    keys: tuple[Any, ...]
    values: tuple[Any, ...]
    start: Any
    is_open: bool
    unit: Unit
    reason: str
    cite: Any
    # It rounds up to a standard size.
    is_size: bool = False
    # The heading of the column of values, where the table has several.
    column: str = ""


@dataclass(frozen=True, eq=False)
class Search:
    """The free variable that an operation runs over, and why it may find nothing."""

    variable: Any
    reason: str
    # For a search among standard sizes: those sizes, rising, and the title of their series.
    sizes: tuple[float, ...] = ()
    title: str = ""

    @property
    def unit(self) -> Unit:
        """The unit of the free variable."""
        return self.variable.unit  # type: ignore[no-any-return]


@dataclass(frozen=True, eq=False)
class Properties:
    """A constant for each option of a choice."""

    values: Mapping[str, Any]
    unit: Unit
    cite: Any


@dataclass(frozen=True, eq=False)
class Cell:
    """A column of the user's catalogue."""

    column: str
    unit: Unit
