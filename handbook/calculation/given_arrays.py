"""Arrays of an input as a program gives them: plain numbers in SI, or Pint quantities."""

from typing import Any

import numpy as np

from handbook.chapter.items import Input
from handbook.errors import InputError
from handbook.formula.arrays import Floats
from handbook.units.quantities import is_quantity, unit_of_quantity


def array_in_si(item: Input, values: Any) -> Floats:
    """Return an input's values in SI. A quantity of another kind is refused."""
    if is_quantity(values):
        try:
            unit = unit_of_quantity(values, item.unit)
        except InputError as error:
            raise InputError(f"{item.name}: {error}") from None
        magnitudes: Floats = np.asarray(values.magnitude, float)
        return magnitudes * float(unit.factor) + float(unit.offset)
    if isinstance(values, list | tuple) and any(map(is_quantity, values)):
        if not all(map(is_quantity, values)):
            raise InputError(f"{item.name}: some of its values have a unit and some have none")
        return np.array([array_in_si(item, value) for value in values])
    try:
        return np.asarray(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{item.name}: give an array of numbers in SI, or a Pint quantity") from None
