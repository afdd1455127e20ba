"""A calculation in a notebook: shown as in its report, read as quantities or DataFrames, and pickled."""

import re
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from handbook.calculation.calculation import Calculation
from handbook.calculation.run import calculate
from handbook.case.case import Case
from handbook.document.page import Layout, environment, style_sheet, worked_parts
from handbook.document.report import Report
from handbook.errors import HandbookError, InputError, suggest
from handbook.fonts import FACES
from handbook.output.html import Browser, embedded_fonts
from handbook.scene import Scene
from handbook.units.unit import parse_unit

if TYPE_CHECKING:
    import pandas


class Shown:
    """A part of a report, which Jupyter displays."""

    def __init__(self, html: str) -> None:
        self.html = html

    def _repr_html_(self) -> str:
        # Nested in one class, the report's style leaves the notebook's own alone.
        rules = re.sub(r"(?<![\w.-])(?::root|html|body)(?![\w-])", "&", style_sheet("screen.css", Layout()))
        style = f"{embedded_fonts(FACES, self.html)} .handbook-report {{ {rules} }}"
        return f'<style>{style}</style><div class="handbook-report">{self.html}</div>'


def whole(calculation: Calculation, units: str = "si") -> Shown:
    """Return the verdict, the checks and the working."""
    parts = worked_parts(calculation, Browser(), Layout(units), {})
    return Shown(environment().get_template("worked.html").render(parts))


def part(calculation: Calculation, name: str, units: str) -> Shown:
    """Return one step, check, figure or table. In a drive, its name begins with its section's."""
    known: dict[str, tuple[Callable[[str], str], str]] = {}
    for prefix, piece in calculation.worked.pieces().items():
        blocks = environment().get_template("blocks.html").module
        report = Report(piece, Browser(), blocks, calculation.units_for(units, piece))
        chapter = piece.chapter
        tables = [own for own, variable in chapter.variables.items() if variable.kind == "table"]
        kinds: dict[str, Iterable[str]] = {"table": tables, "figure": chapter.figures, "check": chapter.checks}
        kinds.update(procedure=chapter.procedures, step=chapter.steps)
        for kind, names in kinds.items():
            known |= {prefix + own: (getattr(report, f"{kind}_block"), own) for own in names}
    if name not in known:
        raise InputError(f"'{name}' is no step, check, figure or table{suggest(name, known)}")
    block, own = known[name]
    return Shown(block(own) or Markup("<p>{} does not apply to this case.</p>").format(name))


def picture(scene: Scene) -> str:
    """Return the HTML of a plot or a drawing."""
    return Shown(Browser().picture(scene, "Figure"))._repr_html_()


def quantity_of(calculation: Calculation, name: str) -> Any:
    """Return a number or a list as a quantity of Pint's application registry, in coherent SI."""
    import numpy as np
    import pint

    variable, value = calculation.chapter.variable_named(name), calculation[name]
    if variable.kind not in ("number", "list"):
        raise InputError(f"{name} is a {variable.kind}, and no quantity")
    if value is None:
        return None
    unit = variable.unit.coherent
    spelling = str(unit).replace("delta_K", "K")
    registry = pint.get_application_registry()  # type: ignore[no-untyped-call]
    return registry.Quantity(np.array(value, float) if variable.kind == "list" else value, spelling)


def frame_of(calculation: Calculation, name: str | None) -> "pandas.DataFrame":
    """Return the results, or a table with all that was computed for each of its rows. Values are in coherent SI."""
    try:
        import pandas
    except ImportError:
        raise HandbookError("a DataFrame needs pandas: pip install pandas") from None
    chapter = calculation.chapter
    if name is None:
        results = [chapter.variables[own] for own in calculation.results if chapter.variables[own].kind != "table"]
        rows = [
            (item.name, calculation[item], str(item.unit.coherent), calculation.sentence(item.title))
            for item in results
        ]
        return pandas.DataFrame(rows, columns=["name", "value", "unit", "title"]).set_index("name")
    table = chapter.variable_named(name)
    if table.kind != "table":
        raise InputError(f"{name} is no table")
    frame = pandas.DataFrame(list(calculation[name] or ()))
    units = {column.name: parse_unit(column.unit) for column in getattr(table, "columns", ())}
    for result in chapter.results.values():
        if result.rows is table and calculation[result] is not None:
            frame[result.name], units[result.name] = calculation[result], result.unit
    return frame.rename(columns={own: f"{own} ({unit.coherent})" for own, unit in units.items() if unit.terms})


def unpickled(case: Case, expected: dict[str, Any]) -> Calculation:
    """Calculate a pickled case again. It must come out as it did."""
    calculation = calculate(case)
    if essence(calculation) != expected:
        raise HandbookError(
            "the pickled calculation comes out otherwise here: it was part of a larger one, or its chapter has "
            "changed;"
            "pickle the whole, or calculate its case"
        )
    return calculation


def essence(calculation: Calculation) -> dict[str, Any]:
    """Return the verdict and the numeric results, rounded past any difference between machines."""
    numbers = {name: f"{value:.7g}" for name, value in calculation.results.items() if isinstance(value, float)}
    return numbers | {"": calculation.verdict}
