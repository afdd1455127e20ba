"""An engineering handbook that calculates. This module is the whole public API; see docs/api.md."""

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import Outcome
from handbook.calculation.run import calculate
from handbook.case.case import Case, load_case
from handbook.case.starter import init_case
from handbook.chapter.chapter import Chapter, Part
from handbook.chapter.items import Column
from handbook.chapter.registry import chapters, hookimpl
from handbook.chapter.sources import Citation, Reference
from handbook.errors import ChapterError, HandbookError, InputError
from handbook.formula.evaluate import Undefined
from handbook.formula.expr import Expr, Variable
from handbook.formula.functions import (
    acos,
    asin,
    atan,
    between,
    choose,
    cos,
    exp,
    given,
    ln,
    log10,
    maximum,
    minimum,
    one_of,
    only_if,
    pi,
    quantity,
    sin,
    sqrt,
    tan,
)
from handbook.graphics.axis import Axis
from handbook.graphics.drawing import Drawing
from handbook.graphics.heat_map import HeatMap
from handbook.graphics.labels import Verbatim
from handbook.graphics.plot import Plot, spaced
from handbook.output.write import render_report, write_report
from handbook.tables.table import Table
from handbook.version import VERSION

__version__ = VERSION
__all__ = [
    "Axis",
    "Calculation",
    "Case",
    "Chapter",
    "ChapterError",
    "Citation",
    "Column",
    "Drawing",
    "Expr",
    "HandbookError",
    "HeatMap",
    "InputError",
    "Outcome",
    "Part",
    "Plot",
    "Reference",
    "Table",
    "Undefined",
    "Variable",
    "Verbatim",
    "acos",
    "asin",
    "atan",
    "between",
    "calculate",
    "chapters",
    "choose",
    "cos",
    "exp",
    "given",
    "hookimpl",
    "init_case",
    "ln",
    "load_case",
    "log10",
    "maximum",
    "minimum",
    "one_of",
    "only_if",
    "pi",
    "quantity",
    "render_report",
    "sin",
    "spaced",
    "sqrt",
    "tan",
    "write_report",
]
