"""Pint's quantities, known by their form so that Pint need not be loaded."""

from typing import Any

from handbook.errors import InputError
from handbook.units.dimension import NUMBER
from handbook.units.names import NAMED, SPELLINGS
from handbook.units.typed import unit_as
from handbook.units.unit import PLAIN, Unit

# Pint's own names, where its short ones mean something else here or nothing at all.
_SPELLINGS = {
    "degree_Celsius": "degC",
    "degree_Fahrenheit": "degF",
    "delta_degree_Celsius": "delta_degC",
    "delta_degree_Fahrenheit": "delta_degF",
    "revolutions_per_minute": "rpm",
    "revolutions_per_second": "rps",
    "force_pound": "lbf",
    "force_kilogram": "kgf",
    "horsepower": "hp",
    "pound": "lb",
    "hertz": "Hz",
    "second": "s",
    "minute": "min",
    "hour": "h",
}


def is_quantity(value: object) -> bool:
    """Return whether a value is a Pint quantity, of any registry."""
    return hasattr(value, "magnitude") and hasattr(value, "unit_items")


def unit_text(quantity: Any) -> str:
    """Return a quantity's unit as a case file would spell it."""
    terms = [(_SPELLINGS.get(name) or _spelling(quantity, name), power) for name, power in quantity.unit_items()]
    return "*".join(name if power == 1 else f"{name}^{power:g}" for name, power in terms)


def unit_of_quantity(quantity: Any, expected: Unit) -> Unit:
    """Return a quantity's unit, by the rules for one that is typed: 5 Hz is a speed, and 5 kg is no force."""
    if text := unit_text(quantity):
        return unit_as(text, expected)
    if expected.dimension != NUMBER or expected.angle:
        raise InputError(f"it needs a unit such as {expected}")
    return PLAIN


def _spelling(quantity: Any, name: str) -> str:
    """Return Pint's symbol for a unit if it means the same here, and otherwise Pint's full name."""
    symbol = format(type(quantity)(1, name).units, "~C")
    is_the_same = SPELLINGS.get(symbol, symbol) in NAMED and symbol not in ("mil", "t")
    return symbol if is_the_same else name
