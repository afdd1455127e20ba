"""A chapter's text with one case worked into it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, cast

from markupsafe import Markup, escape

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import Outcome, printed_utilisation
from handbook.calculation.comparison import check_unit, sides_of
from handbook.calculation.texts import listed, value_text
from handbook.case.case import typed_text
from handbook.case.rows import inline_rows
from handbook.chapter.declare import cited_tables
from handbook.chapter.filling import is_filled, own_default
from handbook.chapter.items import Column, Figure, Input, Output, Procedure, Step
from handbook.chapter.rows import NAME, OverRows
from handbook.chapter.selection import Miss
from handbook.chapter.sources import Citation
from handbook.document.direction import directed
from handbook.document.filled import filled_remark, replaced_remark
from handbook.document.long_tables import EXCERPT_ROWS, READABLE_ROWS, Row, excerpt, file_name, summary_rows, table_of
from handbook.document.medium import Medium
from handbook.document.prose import Prose, scene_of
from handbook.document.reading import account_of
from handbook.document.row_tables import (
    NO_VALUE,
    cell_text,
    cells_of,
    is_worked_by_row,
    tables_of,
    tells_of_row,
    worked_rows,
)
from handbook.document.statements import Statement, Tag, untagged
from handbook.document.tables import TextTable, cell_texts, column_unit
from handbook.document.working import Chain, equal_to, work_check, work_step
from handbook.formula.evaluate import Scope, Undefined
from handbook.formula.expr import Expr, Variable
from handbook.formula.printed import branch_taken, without_other_branches
from handbook.formula.row_values import row_name
from handbook.maths.notation import notation, symbol_of
from handbook.maths.tex import plain_text, words_as_maths
from handbook.maths.tree import QUAD, Atom, row, word
from handbook.scene import COLOURS, Rule, Scene
from handbook.tables.source import table_source
from handbook.units.printing import typographic

EXAMPLE_MARK = Markup('<b class="example">the example\'s value</b>')
_BAR_WIDTH, _BAR_FULL_SCALE = 60.0, 1.25


class CheckRow(NamedTuple):
    outcome: Outcome
    title: Markup
    demand: str
    limit: str
    utilisation: str
    bar: Markup
    tag: Tag = untagged


class Report(Prose):
    def __init__(
        self,
        calculation: Calculation,
        medium: Medium,
        blocks: Any,
        units: str,
        files: Mapping[str, bytes] | None = None,
        is_short: bool = False,
    ) -> None:
        super().__init__(calculation.chapter, medium, blocks, units)
        self.calculation, self.scope = calculation, calculation.scope
        self.files, self.is_short = files or {}, is_short
        # The reports of a drive's sections by name, to trace linked inputs.
        self.siblings: Mapping[str, Report] = {}
        # What its names begin with among all the results of the report.
        self.prefix = ""
        # The load case that it is worked in, if there are any.
        self.load_case = ""
        # The chapters of the sections that are linked with this one.
        self.linked_chapters: set[str] = set()

    def applies(self, when: Expr | None) -> bool:
        return self.scope.applies(when)

    def value(self, name: str) -> Markup:
        return escape(self.calculation.text(name, self.units))

    def tag(self, kind: Any, name: str = "") -> Tag:
        """Return the tag of a statement on one of this calculation's quantities or checks, or on the whole."""
        unit = str(self.chapter.variables[name].unit_in(self.units)) if kind == "value" else ""
        return self.medium.tag(Statement(kind, self.prefix + name, unit))

    def tagged_value(self, name: str) -> Markup:
        """Return a value for a running text, as a statement of its own."""
        return Markup("<span{}>{}</span>").format(self.tag("value", name)("value"), self.value(name))

    def _step_tag(self, name: str, results: Sequence[Step | Output]) -> Tag:
        """Return the tag of a step or a procedure, whose working ends in these results."""
        values = []
        for result in results:
            value = self.calculation[result]
            if result.kind != "number" or value is None:
                continue
            forms = [(replace(result, labels={}) if isinstance(result, Step) else result, self.units)]
            if isinstance(result, Step) and result.also:
                forms.append((replace(result, unit=result.also), "si"))
            for form, units in forms:
                values.append((self.prefix + result.name, value_text(form, value, units), str(form.unit_in(units))))
        return self.medium.tag(Statement("step", self.prefix + name, values=tuple(values)))

    def cite(self, citation: Citation | None) -> Markup:
        return Markup() if self.is_short else super().cite(citation)

    @property
    def is_worked(self) -> bool:
        """Nothing can be worked in a section that lacks a value from another."""
        return not self.is_short and all(self.calculation[name] is not None for name in self.calculation.case.links)

    def _required_first(self) -> list[Outcome]:
        return sorted(self.calculation.checks, key=lambda outcome: not outcome.required)

    def summary_rows(self) -> list[CheckRow]:
        """Return the checks that page one lists: the required ones that are no guards, and any that is not met."""
        return [self.check_row(outcome) for outcome in self._required_first() if not _is_summed_up(outcome)]

    def summed_up_rows(self) -> list[CheckRow]:
        """Return the checks that page one only counts."""
        return [self.check_row(outcome) for outcome in self._required_first() if _is_summed_up(outcome)]

    def summed_up_line(self) -> str:
        """Return the sentence that counts the guards and recommendations that hold; empty if there are none."""
        outcomes = list(filter(_is_summed_up, self.calculation.checks))
        guards = sum(outcome.required for outcome in outcomes)
        advised = len(outcomes) - guards
        parts = []
        if guards:
            parts.append(f"{guards} check{'s' * (guards > 1)} of geometry and of the model's range")
        if advised:
            parts.append(f"{advised} recommendation{'s' * (advised > 1)}")
        return f"Also met: {', and '.join(parts)}." if parts else ""

    def check_row(self, outcome: Outcome) -> CheckRow:
        sides, ratio = sides_of(outcome, self.scope, self.units), _ratio_text(outcome)
        bar = self.medium.picture(_bar(outcome), f"utilisation {ratio}") if ratio else Markup()
        unit = str(check_unit(outcome.check, self.scope, self.units)) if sides.values else ""
        tag = self.medium.tag(Statement("check", self.prefix + outcome.name, unit))
        return CheckRow(outcome, self.text(outcome.check.title), sides.demand, sides.limit, ratio, bar, tag)

    def other_results(self) -> list[Step | Output]:
        """Those that page one leaves out."""
        results = self.calculation.applying(self.chapter.results.values())
        key_results = set(self.calculation.key_results)
        return [result for result in results if result.kind != "table" and result not in key_results]

    def step_block(self, name: str) -> str:
        step = self.chapter.steps[name]
        if not self.applies(step.when):
            return ""
        if name in self.chapter.selections:
            return str(
                self.blocks.selection(self.anchor(name), self.number(name), self.text(step.title), self.choice(name))
            )
        maths, remark = self.step_working(step)
        source = Markup("as the case states") if self._bypasses_table(step) else self.source(step)
        source += self._chosen_for(name)
        title, tag = self.text(step.title), self._step_tag(name, [] if step.symbolic else [step])
        block = self.blocks.step(self.anchor(name), self.number(name), title, source, maths, remark, tag)
        return str(block + self.rows_working(step))

    def rows_working(self, step: Step) -> Markup:
        """Return the tables of a step's operations over rows."""
        if step.symbolic or is_worked_by_row(step):
            return Markup()
        html = Markup()
        for table in tables_of(step, branch_taken(step.formula, self.scope)[0]):
            heads = [self.column_head(column.head, column.quantity) for column in table.columns]
            html += Markup(self.blocks.rows(heads, cells_of(table, self.scope, self.units)))
        return html

    def columns_block(self, names: str) -> str:
        """Return one table of several quantities of the same rows."""
        quantities = [self.chapter.variables[name] for name in names.split()]
        rows = self.calculation[cast(Variable, quantities[0].rows)] or ()
        columns = [self.calculation[quantity] or [None] * len(rows) for quantity in quantities]
        lines = [[row_name(rows, place + 1)] for place in range(len(rows))]
        for quantity, values in zip(quantities, columns, strict=True):
            for line, value in zip(lines, values, strict=True):
                line.append(cell_text(quantity, value, self.units))
        return str(
            self.blocks.rows([self.column_head(symbol_of(quantity), quantity) for quantity in quantities], lines)
        )

    def source(self, item: Step | Procedure) -> Markup:
        """Return a formula's standing and its source. Of several tables, only the one that this case reads is cited."""
        if isinstance(item, Step) and item.cite in cited_tables(item.formula):
            read = cited_tables(without_other_branches(item.formula, self.scope))
            item = replace(item, cite=read[0]) if read else item
        return super().source(item)

    def _deciding_load_case(self, name: str) -> str:
        """Return the other load case for which a size is chosen; empty if this one's own rule gives it."""
        choice = self.calculation.choices.get(name)
        return "" if choice is None or self.load_case in choice.needed_by else choice.needed_by[0]

    def _chosen_for(self, name: str) -> Markup:
        """Return the words that say that a size is that of all load cases."""
        if load_case := self._deciding_load_case(name):
            return Markup('; chosen once, with the numbers of load case <span class="typed">{}</span>').format(
                load_case
            )
        return Markup("; serves every load case") if name in self.calculation.choices else Markup()

    def _scope_for(self, name: str) -> Scope:
        """Return the values from which a quantity follows: for a chosen size, those of the load case that needs it."""
        load_case = self._deciding_load_case(name)
        return self.calculation.choices[name].scopes[load_case] if load_case else self.scope

    def _bypasses_table(self, step: Step) -> bool:
        """A value of the user's own must not be credited to the table that it replaces."""
        return step.cite in cited_tables(step.formula) and branch_taken(step.formula, self.scope)[0].op == "input"

    def choice(self, name: str) -> Markup:
        """The chosen row's name, and why each one before it was passed over."""
        selection = self.chapter.selections[name]
        choice = self.calculation.choices.get(selection.place.name)
        scopes = choice.scopes if choice else {"": self.scope}
        rows = [(row, Markup("; ").join(map(self._missed, misses))) for row, misses in selection.passed_over(scopes)]
        shown = rows[-EXCERPT_ROWS:]
        return Markup(self.blocks.choice(selection.noun, self.calculation[name], shown, len(rows) - len(shown)))

    def _missed(self, miss: Miss) -> Markup:
        """Return a condition that a row does not meet, with the load cases in which it does not."""
        if miss.load_cases == [""]:
            return self.text(miss.title)
        return Markup('{}, in <span class="typed">{}</span>').format(self.text(miss.title), listed(miss.load_cases, 5))

    def step_working(self, step: Step) -> tuple[Markup, Markup]:
        """A step's maths, and why it is undefined if it is."""
        working = work_step(step, self._scope_for(step.name), self.units)
        if is_worked_by_row(step) and (worked := list(worked_rows(step, self.scope))):
            working.lines = []
            for name, in_row, scope in worked:
                working.lines += [
                    [word(f"At {name}:")],
                    *work_step(in_row, scope, self.units, tells=tells_of_row).lines,
                ]
        remark = self.text(working.undefined and f"Undefined, because {working.undefined}.")
        return self.medium.display(working.lines), remark

    def procedure_block(self, name: str) -> str:
        procedure = self.chapter.procedures[name]
        if not self.applies(procedure.when):
            return ""
        results, remark = self.procedure_results(procedure)
        lines = self.maths_lines(procedure.formulas) + results
        maths = self.medium.display(lines) if lines else ""
        title, source = self.text(procedure.title), self.source(procedure)
        tag = self._step_tag(name, procedure.gives)
        block = str(self.blocks.step(self.anchor(name), self.number(name), title, source, maths, remark, tag))
        by_list = defaultdict(list)
        for output in self.calculation.applying(procedure.gives):
            if output.rows is not None and self.calculation[output]:
                by_list[output.rows].append(output.name)
        return block + "".join(self.columns_block(" ".join(names)) for names in by_list.values())

    def procedure_results(self, procedure: Procedure) -> tuple[list[Chain], Markup]:
        lines, remarks = [], []
        for output in self.calculation.applying(procedure.gives):
            if isinstance(value := self.scope.evaluate(output), Undefined):
                remarks.append(f"{output.title}: undefined, because {value.reason}.")
            elif output.kind not in ("table", "choice") and output.rows is None:
                shown = equal_to(Atom("number", value_text(output, value, self.units)))
                lines.append([symbol_of(output), shown, row(QUAD, words_as_maths(f"({output.title})"))])
        return lines, self.text(" ".join(remarks))

    def check_block(self, name: str) -> str:
        outcome = next((each for each in self.calculation.checks if each.name == name), None)
        if outcome is None:
            return ""
        maths = self.medium.display(work_check(outcome, self.scope, self.units).lines)
        ratio = _ratio_text(outcome)
        advice = "" if outcome.passed else self.text(outcome.advice_as_written)
        title, source = self.text(outcome.check.title), self.cite(outcome.check.cite)
        tag = self.tag("finding", name)
        return str(self.blocks.check(self.anchor(name), outcome.status, title, source, maths, ratio, advice, tag))

    def schematic_scene(self, figure: Figure) -> Scene:
        return scene_of(figure, self.units, self.calculation) if figure.of_case else super().schematic_scene(figure)

    def figure_block(self, name: str) -> str:
        figure = self.chapter.figures[name]
        return self.figure(figure, self.calculation) if self.applies(figure.when) else ""

    def note_block(self, name: str) -> str:
        note = self.chapter.notes[name]
        return str(self.blocks.note(self.text(note.text), note.warning)) if self.scope.holds(note.when) else ""

    def inputs_block(self, _: str) -> str:
        rows = []
        for item in self.calculation.applying(self.chapter.inputs.values()):
            symbol = self.symbol(item) if item.symbol else ""
            value, origin = self._with_source(item)
            rows.append((self.text(item.title), symbol, item.name, value, origin, self.tag("value", item.name)))
        html = str(self.blocks.inputs(rows))
        for name in (name for name, item in self.chapter.inputs.items() if item.kind == "table"):
            html += self._reading_block(name) + (self.table_block(name) if self._follows_the_inputs(name) else "")
        return html

    def _follows_the_inputs(self, name: str) -> bool:
        """Return whether a table input is printed unasked. A long one, or one of any width, is left to its file."""
        is_readable = (
            self.chapter.inputs[name].other_columns is None and len(self.calculation[name] or ()) <= READABLE_ROWS
        )
        return is_readable and name not in self.outline.names("table")

    def _reading_block(self, name: str) -> str:
        """Return the account of how a table input was read from its file."""
        table, typed = self.calculation[name], self.calculation.case.inputs.get(name)
        account = account_of(table, table_source(name, typed).name) if table is not None and table.reading else None
        return str(self.blocks.reading(self.text(self.chapter.inputs[name].title), account)) if account else ""

    def _with_source(self, item: Input) -> tuple[str, Markup]:
        shown, origin = self._stated(item)
        # A source is that of a stated value, and says nothing of a default.
        source = self.calculation.case.sources.get(item.name, "") if item.name in self.scope.given else ""
        mark = EXAMPLE_MARK if item.name in self.calculation.example_values else ""
        return shown, Markup("; ").join(filter(None, (mark, origin, directed(str(source)))))

    def _traced(self, link: str) -> Markup:
        section, _, name = link.partition(".")
        other, link = self.siblings.get(section), self.worded(link)
        if other is None:
            return Markup("from {}").format(link)
        placed = [each.name for each in other.chapter.procedures.values() if name in (out.name for out in each.gives)]
        step = next(iter(placed), name)
        if other.load_case != self.load_case:
            # That section is worked with other numbers than those that this one takes.
            return Markup('from <a href="#section-{}">{}</a> in this load case').format(other.section, link)
        if other.is_worked and other.number(step):
            return Markup("from {}, step\u00a0{}").format(link, other.link(step))
        return Markup('from <a href="#section-{}">{}</a>').format(other.section, link)

    def _traced_cells(self, item: Input) -> Markup:
        """Return where each linked cell of a list is taken from."""
        remarks = []
        for name, source in self.calculation.case.cell_links.items():
            rows, row, key = name.split(".")
            if rows == item.name:
                times = self.calculation.case.inputs[rows][int(row) - 1][key].times
                factor = "" if times == 1 else typographic(f", times {times:g}")
                remarks.append(
                    Markup("row {}, {} {}{}").format(row, key.replace("_", " "), self._traced(source), factor)
                )
        return Markup("; ").join(remarks)

    def _stated(self, item: Input) -> tuple[str, Markup]:
        """An input's value, and where it comes from if that is not plain."""
        shown = self.calculation.text(item.name, self.units)
        if item.name not in self.scope.given:
            if is_filled(item, self.scope):
                return shown, filled_remark(self, item)
            if (default := own_default(item)) is None:
                return shown, Markup("default")
            return shown, self._default_origin(item, default) + self._chosen_for(item.name)
        if link := self.calculation.case.links.get(item.name):
            return shown, self._traced(link)
        typed = self.calculation.case.inputs[item.name]
        if item.kind == "table":
            return shown, escape(table_source(item.name, typed).name) if inline_rows(
                typed
            ) is None else self._traced_cells(item)
        if is_filled(item, self.scope):
            return shown, replaced_remark(self, item)
        is_same = item.kind != "number" or _bare(typed_text(typed)) == _bare(shown)
        return shown, Markup() if is_same else escape(f"given as {typed_text(typed)}")

    def _default_origin(self, item: Input, default: Expr) -> Markup:
        """Return the formula of a default, or the row of the table that it was read from."""
        scope = self._scope_for(item.name)
        formula, reasons = branch_taken(default, scope)
        # Only a table that this case's branch reads may be credited.
        sources = Markup(" ").join(map(self.cite, cited_tables(without_other_branches(default, scope))))
        if default.op == "property" and reasons:
            return Markup("for {} {}").format(reasons[0].text, sources)
        lines = (self.medium.inline(notation(line, flat=True)) for line in (reasons if sources else [formula]))
        return Markup("default: {} {}").format(Markup(", ").join(lines), sources)

    def table_block(self, name: str) -> str:
        variable = self.chapter.variables[name]
        assert isinstance(variable, Input | Output)
        columns, rows = table_of(self.calculation, name)
        if not rows:
            return ""
        if isinstance(variable, OverRows):
            return self._list_block(variable, rows)
        title, summary = self.text(variable.title), ""
        if len(rows) > READABLE_ROWS:
            count, overview = len(rows), self._overview(variable, columns, rows)
            which, rows = excerpt(variable, rows)
            summary = self.blocks.long_table(
                title, count, which, self.attachment(file_name(self.anchor(name))), overview
            )
            title += f": {which} of {count} rows"
        heads, titles = zip(*(self._heading(column, column in variable.columns) for column in columns), strict=True)
        cells = cell_texts(columns, rows, self.units, given=isinstance(variable, Input))
        table = TextTable(heads, titles, [column.kind in ("number", "whole") for column in columns], cells)
        return str(summary) + str(self.blocks.table(self.anchor(name), title, table, self.medium.table_body(table)))

    def _list_block(self, variable: OverRows, rows: list[Row]) -> str:
        """Return a list of rows as a table, without the columns that no row fills."""
        columns = [column for column in variable.columns if any(row[column.name] is not None for row in rows)]
        cells = cell_texts(columns, rows, self.units, given=isinstance(variable, Input), missing=NO_VALUE)
        if NAME not in columns:
            columns = [Column("row", "Row", kind="text"), *columns]
            cells = [[str(place), *line] for place, line in enumerate(cells, start=1)]
        heads, titles = zip(*(self._heading(column, True) for column in columns), strict=True)
        table = TextTable(heads, titles, [column.kind == "number" for column in columns], cells)
        return str(self.blocks.table(self.anchor(variable.name), self.text(variable.title), table, None))

    def _overview(self, variable: Input | Output, columns: Sequence[Column], rows: list[Row]) -> list[list[str]]:
        lines = []
        for column, (least, mean, greatest) in summary_rows(columns, rows):
            fractional = replace(column, kind="number")
            cells = ((column, least), (fractional, mean), (column, greatest))
            texts = [cell_texts([each], [{each.name: value}], self.units, given=False)[0][0] for each, value in cells]
            lines.append([self._heading(column, column in variable.columns)[0], *texts])
        return lines

    def attachment(self, name: str) -> Markup:
        return self.medium.attachment(name, self.files[name]) if name in self.files else escape(name)

    def _heading(self, column: Column, declared: bool) -> tuple[Markup, str]:
        unit = column_unit(column, self.units)
        tail = f", {unit.printed}" if unit.terms else ""
        if not declared:
            return Markup('<span class="typed">{}</span>').format(column.name + tail), column.name + tail
        title = (column.title or column.name) + tail
        return self.text(title), plain_text(title)


def _is_summed_up(outcome: Outcome) -> bool:
    return outcome.passed and (outcome.check.guard or not outcome.required)


def _ratio_text(outcome: Outcome) -> str:
    return typographic(printed_utilisation(outcome))


def _bare(text: str) -> str:
    return "".join(text.replace("deg", "°").split()).translate(str.maketrans("*²³−", "·23-", "^"))


def _bar(outcome: Outcome) -> Scene:
    colour = COLOURS[{"holds": "third", "fails": "alarm", "warning": "second"}[outcome.status]]
    filled = min(outcome.utilisation or 0.0, _BAR_FULL_SCALE) / _BAR_FULL_SCALE * _BAR_WIDTH
    limit = Rule(_BAR_WIDTH / _BAR_FULL_SCALE - 0.35, 0, 0.7, 7)
    return Scene(_BAR_WIDTH, 7, [Rule(0, 1.25, _BAR_WIDTH, 4.5, "grid"), Rule(0, 1.25, filled, 4.5, colour), limit])
