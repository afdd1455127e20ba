"""Declaring inputs, steps, procedures and checks: the verbs that a chapter and its parts share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from handbook.chapter.data_tables import constant_in
from handbook.chapter.items import Check, Column, Input, Item, Note, Output, Procedure, Rule, Step, stated_value
from handbook.chapter.marks import value_mark
from handbook.chapter.row_conditions import applies_to_some_row, first_row_against, name_of_row, worst_row
from handbook.chapter.rows import NAME, ComputedRows, RowColumn, Rows, letter_of
from handbook.chapter.signatures import refuse_wrong_parameters
from handbook.chapter.sizes import has_size, is_size
from handbook.chapter.sources import STANDINGS, Citation, Reference, Standing, as_citation
from handbook.errors import ChapterError, InputError, suggest
from handbook.formula.data import Properties
from handbook.formula.expr import Constant, Expr, Kind, Operand, Variable, apply, built, condition, number
from handbook.formula.functions import between, given, quantity
from handbook.formula.over_rows import in_row, only_list, open_lists, over
from handbook.formula.printed import printed_value
from handbook.formula.rotation import measure_of
from handbook.formula.temperatures import are_differences, points_in
from handbook.maths.tex import as_symbol
from handbook.units.dimension import NUMBER, RATE, TEMPERATURE
from handbook.units.printing import MOST_DIGITS, round_given
from handbook.units.typed import split_number, unit_as
from handbook.units.unit import Unit, parse_unit

Bound = Operand | str | None
Cite = Citation | Reference | None
_Item = TypeVar("_Item", bound=Item)
_Function = TypeVar("_Function", bound=Callable[..., Any])


def declared_unit(text: str, like: Unit | None = None) -> Unit:
    """Return the unit that an author names. With `like`, it must measure the same."""
    try:
        return parse_unit(text) if like is None else unit_as(text, like)
    except InputError as error:
        raise ChapterError(str(error)) from None


def _optional_condition(test: Expr | None) -> Expr | None:
    """Return a `when`, once it is found to be a condition."""
    return None if test is None else condition(test)


def _standing(standing: Standing | None, cite: Cite) -> Standing:
    """Return a formula's standing: the stated one, or what follows from whether it is cited."""
    if standing is None:
        return "added" if cite is None else "published"
    if standing not in STANDINGS:
        raise ChapterError(f"'{standing}' is not a standing{suggest(standing, STANDINGS)}")
    if standing != "added" and cite is None:
        raise ChapterError(f"a {standing} formula needs cite=")
    return standing


def _like(text: str, unit: Unit) -> Expr:
    """A constant read as the input would read it: "50 Hz" of a speed, "40 degC" of a difference."""
    stated = quantity(text)
    if stated.dimension != unit.dimension or not (unit.is_difference or unit.dimension == RATE):
        return stated
    value = float(declared_unit(split_number(text)[1], unit).exact_si(split_number(text)[0]))
    return Constant(value=value, unit=unit, dimension=unit.dimension, text=round_given(unit.from_si(value)))


def _bounds(item: Input, limits: Mapping[str, Bound]) -> tuple[Expr, ...]:
    """Return an input's limits as conditions. `limits` has each under the name of its comparison."""
    # For a list the bounds are stated for one element.
    element = Variable(name=item.name, unit=item.unit) if item.kind == "list" else item
    stated = {op: _like(to, item.unit) if isinstance(to, str) else to for op, to in limits.items() if to is not None}
    for limit in stated.values():
        if item.unit.angle and isinstance(limit, int | float) and limit != 0:
            raise ChapterError(f'the bound {limit} of {item.name} needs a unit: write "{limit} {item.unit}"')
    return tuple(apply(op, element, limit) for op, limit in stated.items())


def cited_tables(formula: Expr) -> list[Citation]:
    """Return the citation of each table that a formula reads."""
    return [node.data.cite for node in formula.walk() if getattr(node.data, "cite", None)]


def _has_points(formula: Expr) -> bool:
    """Return whether a formula names a temperature."""
    return any(node.dimension == TEMPERATURE for node in formula.walk() if not node.args)


def _check_unit(text: str, sides: tuple[Expr, ...]) -> Unit:
    """Return the unit that a check is printed in, as its sides measure it: turns or radians, points or differences."""
    unit = declared_unit(text)
    if unit.dimension == RATE and (measure := measure_of(sides)) and unit.terms != (("s", -1),):
        return declared_unit(text, parse_unit("rad/s" if measure == "radians" else "Hz"))
    return unit.as_difference if are_differences(sides) else unit


class Declarations:
    """What a chapter and each of its parts can declare."""

    def _add(self, item: _Item) -> _Item:
        """Enter an item in the chapter."""
        raise NotImplementedError

    def _with_sizes_named(self, formula: Expr) -> Expr:
        """Return a formula in which each standard size is a step of its own, so that it can be chosen once."""
        raise NotImplementedError

    def _named(self, name: str, symbol: str, title: str, unit: str = "", us: str = "") -> dict[str, Any]:
        """Return the name, symbol, title and units of a new quantity."""
        return self._own_names(name, symbol, title, unit, us)

    @staticmethod
    def _own_names(name: str, symbol: str, title: str, unit: str = "", us: str = "") -> dict[str, Any]:
        """Return the same as the author gives them, without the ending of a part."""
        declared = declared_unit(unit)
        us_unit = declared_unit(us, declared) if us else None
        return {"name": name, "symbol": as_symbol(symbol), "title": title, "unit": declared, "us_unit": us_unit}

    def input(
        self,
        name: str,
        symbol: str,
        unit: str,
        title: str,
        *,
        default: Operand | str | None = None,
        optional: bool = False,
        whole: bool = False,
        above: Bound = None,
        at_least: Bound = None,
        below: Bound = None,
        at_most: Bound = None,
        usual: tuple[str | float, str | float] | None = None,
        help: str = "",
        us: str = "",
    ) -> Input:
        """A number that the case states. A default or a bound may be a formula of earlier quantities.

        A value outside the `usual` range, such as `("0.1 MPa", "3 MPa")`, is a warning on page one.
        """
        item = Input(**self._named(name, symbol, title, unit, us), optional=optional, whole=whole, help=help)
        item.bounds = _bounds(item, {"gt": above, "ge": at_least, "lt": below, "le": at_most})
        if isinstance(default, Expr):
            item.is_chosen = is_size(default)
            formula = default if item.is_chosen else self._with_sizes_named(default)
            # Comparing the two is how their dimensions are checked.
            item.definition = apply("eq", item, formula).args[1]
        elif default is not None:
            item.default = self._default(item, default)
        self._add(item)
        if usual is not None:
            self._warn_if_unusual(item, usual)
        return item

    def _warn_if_unusual(self, item: Input, usual: tuple[str | float, str | float]) -> None:
        """Add the warning on a stated value that lies outside an input's usual range."""
        ends = [self._default(item, end, "usual range") for end in usual] if isinstance(usual, tuple | list) else []
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise ChapterError(f"the usual range of {item.name} must be a pair, the lower end first")
        item.usual = usual
        low, high = (printed_value(end, item.unit, MOST_DIGITS - 2, given=True) for end in ends)
        text = (
            f"{item.title}: {{{{{item.name}}}}} is outside the usual range, {item.usual_text}. "
            "Check the value and its unit."
        )
        self._add(Note(f"{item.name}_unusual", text, given(item) & ~between(item, low, high), warning=True))

    @staticmethod
    def _default(item: Input, typed: object, role: str = "default") -> float:
        """Return in SI a value that the author states for an input."""
        try:
            return stated_value(typed, item.unit)
        except InputError as error:
            raise ChapterError(f"the {role} of {item.name}: {error}") from None

    def choice(
        self,
        name: str,
        title: str,
        options: Mapping[str, str],
        *,
        default: str | None = None,
        optional: bool = False,
        help: str = "",
    ) -> Input:
        """One of several words; `options` maps each to its meaning. Test it with `.equals("word")`."""
        item = Input(**self._named(name, "", title), kind="choice", options=options, default=default, help=help)
        item.optional = optional
        if default is not None:
            item.equals(default)
        return self._add(item)

    def property_of(
        self,
        choice: Input,
        name: str,
        symbol: str,
        unit: str,
        title: str,
        values: Mapping[str, float | str],
        *,
        cite: Cite = None,
        **options: Any,
    ) -> Input:
        """An input whose default follows a choice, such as a material's modulus. `options` are those of `input`."""
        if choice.kind != "choice" or values.keys() != choice.options.keys():
            raise ChapterError(f"{name} needs a value for each option of {choice.name}: {', '.join(choice.options)}")
        declared = declared_unit(unit)
        constants = {option: constant_in(value, declared) for option, value in values.items()}
        default = built("property", choice, data=Properties(constants, declared, as_citation(cite)))
        return self.input(name, symbol, unit, title, default=default, **options)

    def flag(self, name: str, title: str, *, default: bool | None = None, help: str = "") -> Input:
        """A yes or no. It is itself a condition."""
        return self._add(Input(**self._named(name, "", title), kind="condition", default=default, help=help))

    def numbers(
        self,
        name: str,
        symbol: str,
        unit: str,
        title: str,
        *,
        default: Sequence[float | str] | None = None,
        length: int | None = None,
        ascending: bool = False,
        above: Bound = None,
        help: str = "",
    ) -> Input:
        """A list of numbers, for a procedure."""
        named = self._named(name, symbol, title, unit)
        item = Input(**named, kind="list", length=length, ascending=ascending, help=help)
        item.bounds = _bounds(item, {"gt": above})
        item.default = None if default is None else [self._default(item, typed) for typed in default]
        return self._add(item)

    def table(
        self, name: str, title: str, columns: Sequence[Column], *, others: Column | None = None, help: str = ""
    ) -> Input:
        """A table from a file, for a procedure. `others` describes any number of further columns."""
        for column in columns:
            declared_unit(column.unit)
        named = self._named(name, "", title)
        return self._add(Input(**named, kind="table", columns=tuple(columns), other_columns=others, help=help))

    def rows(
        self,
        name: str,
        title: str,
        *,
        named: bool = True,
        fewest: int = 1,
        most: int = 50,
        letter: str = "i",
        reserved: Sequence[str] = (),
        help: str = "",
    ) -> Rows:
        """Declare a list of rows for formulas to range over. If it may have none, it is optional.

        Each row of a `named` list has a name of its own, which is none of the `reserved`.
        `letter` stands for a row in printed formulas.
        """
        item = Rows(**self._named(name, "", title), owner=self, fewest=fewest, most=most, letter=letter, help=help)
        item.reserved = tuple(reserved)
        item.columns = (NAME,) if named else ()
        item.default = None if fewest else ()
        return self._add(item)

    def text(self, name: str, title: str, *, default: str | None = None, help: str = "") -> Input:
        """Declare a short text that the case states, such as the name of a row."""
        return self._add(Input(**self._named(name, "", title), kind="choice", default=default, help=help))

    def output_rows(self, name: str, title: str, *, letter: str = "i") -> ComputedRows:
        """Declare a list of named rows that a procedure gives, for formulas to range over. Declare its columns next."""
        return self._add(ComputedRows(**self._named(name, "", title), owner=self, letter=letter, columns=(NAME,)))

    def variable(self, name: str, symbol: str, unit: str, title: str) -> Variable:
        """A free variable, such as time. A step that uses it is printed and plotted, but has no result."""
        return self._add(Variable(**self._named(name, symbol, title, unit)))

    def step(
        self,
        name: str,
        symbol: str,
        formula: Operand,
        title: str,
        *,
        unit: str = "",
        cite: Cite = None,
        standing: Standing | None = None,
        key: bool = False,
        when: Expr | None = None,
        also: str = "",
        us: str = "",
        like: Step | None = None,
        chosen: bool = False,
    ) -> Step:
        """A result and its formula. The standing is "published" with `cite`, else "added", unless stated.

        `key` puts it on page one, `also` prints it in a second unit, and `us` names its US unit.
        `like` takes the units, citation and standing from another step.
        A `chosen` step is a size of the machine. All load cases get the greatest that any of them needs, and
        tolerances leave it as it is. A step that rounds up to a series is chosen without being told.

        A formula of a list's columns gives a result for each row. If `when` names them too, it picks the rows.
        """
        if like is not None:
            unit, us = unit or str(like.unit), us or str(like.us_unit or "")
            cite, standing = cite or like.cite, standing or like.standing
        named, expr = self._named(name, symbol, title, unit, us), number(formula)
        cite = cite or next(iter(cited_tables(expr)), None)
        if expr.dimension != named["unit"].dimension:
            stated = f"its unit {unit} measures {named['unit'].dimension}" if unit else "it has no unit="
            raise ChapterError(f"the formula of {name} gives {expr.dimension}, but {stated}")
        if points_in(expr) == 0 and (not named["unit"].offset or _has_points(expr)):
            # One temperature less another is a difference, whichever scale the author named.
            named |= {key: named[key].as_difference for key in ("unit", "us_unit") if named[key]}
        if (rows := only_list(f"the formula of {name}", expr, when)) is not None:
            if chosen or has_size(expr):
                raise ChapterError(f"{name} cannot choose a size for each row; choose one for the greatest need")
            picks_rows = bool(open_lists(when))
            expr = over("each", rows, expr, where=when if picks_rows else None, letter=letter_of(rows))
            named |= {"kind": "list", "rows": None if picks_rows else rows}
            when = None if picks_rows else when
        is_symbolic = any(source.op == "variable" for source in expr.sources())
        is_chosen = (chosen or is_size(expr)) and not is_symbolic
        step = Step(
            **named,
            formula=expr if is_chosen else self._with_sizes_named(expr),
            cite=as_citation(cite),
            standing=_standing(standing, cite),
            key=key,
            when=_optional_condition(when),
            also=declared_unit(also, named["unit"]) if also else None,
            symbolic=is_symbolic,
            is_chosen=is_chosen,
        )
        return self._add(step)

    def output(
        self,
        name: str,
        symbol: str,
        title: str,
        *,
        unit: str = "",
        many: bool = False,
        key: bool = False,
        labels: Mapping[int, str] | None = None,
        us: str = "",
        text: bool = False,
        rows: Rows | None = None,
    ) -> Output:
        """A number that a procedure gives, or a list of `many`, or a `text`. `labels` prints whole numbers as words.

        With `rows`, it is a number for each row of that list, and formulas can use it like one of its columns.
        """
        kind: Kind = "choice" if text else "list" if many or rows is not None else "number"
        named = self._named(name, symbol, title, unit, us)
        return self._add(Output(**named, kind=kind, key=key, labels=labels or {}, rows=rows))

    def output_table(
        self,
        name: str,
        title: str,
        columns: Sequence[Column],
        *,
        others: Column | None = None,
        when: Expr | None = None,
        severity: Callable[[Mapping[str, Any]], Any] | None = None,
    ) -> Output:
        """A table that a procedure gives, as a list of dicts. `others` describes any further keys.

        Of a table too long to read, a report prints the rows of greatest `severity`, or else the first and last.
        """
        for column in columns:
            declared_unit(column.unit)
        named, applies = self._named(name, "", title), _optional_condition(when)
        table = Output(
            **named, kind="table", columns=tuple(columns), other_columns=others, when=applies, severity=severity
        )
        return self._add(table)

    def procedure(
        self,
        name: str,
        title: str,
        *,
        uses: Sequence[Variable],
        gives: Sequence[Output],
        formulas: Sequence[str] = (),
        cite: Cite = None,
        standing: Standing | None = None,
        refuses: bool = True,
        when: Expr | None = None,
    ) -> Callable[[_Function], _Function]:
        """Decorate a function that takes the values of `uses` and returns those of `gives`, in SI and in order.

        `refuses=False` promises that it never raises `InputError`, so design tools may skip it where it is not needed.
        Where `when` is false, it is neither run nor printed, and its outputs do not apply.
        """
        applies = _optional_condition(when)
        named = self._named(name, "", title)
        for output in gives:
            if not isinstance(output, Output) or output.uses:
                raise ChapterError("gives= takes what output() or output_table() returned, each once")
            output.uses = tuple(uses)
            if applies is not None:
                output.when = applies if output.when is None else applies & output.when

        def register(function: _Function) -> _Function:
            refuse_wrong_parameters(named["name"], function, uses)
            source = as_citation(cite), _standing(standing, cite)
            parts = tuple(uses), tuple(gives), tuple(formulas)
            self._add(Procedure(named["name"], named["title"], function, *parts, *source, refuses, applies))
            return function

        return register

    def check(
        self,
        name: str,
        test: Expr,
        title: str,
        *,
        remedy: str = "",
        required: bool = True,
        cite: Cite = None,
        when: Expr | None = None,
        unit: str = "",
        guard: bool = False,
    ) -> Check:
        """A condition that decides the verdict; with `required=False`, a recommendation that only warns.

        A `guard` only sees that the parts fit, or that the model applies. Page one sums up those that hold.
        A condition on a list's columns must hold in every row that meets `when`, and the report names the worst.
        """
        named = self._named(name, "", title)
        if (rows := only_list(f"the check {name}", test, when)) is not None:
            worst = self._add(
                Variable(op="place", name=f"{named['name']}_row", definition=worst_row(rows, condition(test), when))
            )
            named["title"] += f": {self._row_mark(f'{worst.name}_name', rows, worst)}"
            test, when = in_row(test, rows, worst), applies_to_some_row(rows, when)
        shown_in = _check_unit(unit, condition(test).args) if unit else None
        dimension = next((arg.dimension for arg in condition(test).args if arg.dimension != NUMBER), NUMBER)
        if shown_in and shown_in.dimension != dimension:
            raise ChapterError(f"the check {name} compares {dimension}, which is not measured in {unit}")
        parts = as_citation(cite), _optional_condition(when), shown_in, guard
        test = self._with_sizes_named(test)
        return self._add(Check(named["name"], test, named["title"], required, self._text(remedy), *parts))

    def require(self, test: Expr, message: str, *, column: RowColumn | None = None) -> None:
        """Refuse as bad input a case for which the condition is false.

        If it is about a list's rows, the message begins with the list, the first row at fault and the `column`.
        """
        message = self._text(message)
        if (rows := only_list("this rule", test)) is not None:
            row = first_row_against(rows, condition(test))
            mark = self._row_mark(f"{rows.name}_fault_{self._item_count()}", rows, row)
            place = mark if column is None else f"{mark}, column {column.key}"
            test, message = ~built("defined", row), f"{rows.name}: {place}: {message}"
        self._add(Rule(condition(test), message))

    def _row_mark(self, name: str, rows: Variable, row: Expr) -> str:
        """Return the `{{...}}` that prints the name of a row."""
        label = Variable(op="place", name=name, kind="choice", title="the worst row", definition=name_of_row(rows, row))
        return value_mark(self._add(label).name)

    def _item_count(self) -> int:
        """Return how many items the chapter has so far."""
        raise NotImplementedError

    def note(self, name: str, text: str, *, when: Expr | None = None, warning: bool = False) -> None:
        """A sentence printed where the template places it, if `when` holds. A warning stands on page one."""
        self._add(Note(self._named(name, "", "")["name"], self._text(text), _optional_condition(when), warning))

    def _text(self, text: str) -> str:
        """Return one of the author's texts as the chapter holds it."""
        return text
