"""A chapter: its declarations, sources, figures and worked examples."""

import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from handbook.chapter.data_tables import DataTable, data_table
from handbook.chapter.declare import Cite, Declarations, Item
from handbook.chapter.evidence import Evidence, EvidenceKind, designs_from, published_evidence
from handbook.chapter.items import Check, Column, Example, Figure, Input, Note, Output, Procedure, Rule, Step
from handbook.chapter.negative_divisors import negative_divisor_note
from handbook.chapter.pitfalls import refuse_wrong_units
from handbook.chapter.selection import Selection
from handbook.chapter.sources import Correction, Erratum, Reference, as_citation, version_order
from handbook.errors import ChapterError, author_line, suggest
from handbook.formula.expr import Expr, Variable, condition

_Item = TypeVar("_Item", bound=Item)
_Function = TypeVar("_Function", bound=Callable[..., Any])
CHAPTER_NAME = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")
VALUE_MARK = re.compile(r"\{\{\s*(\w+)\s*\}\}")


class Chapter(Declarations):
    """A method of calculation, declared without values.

    `template` and the files that examples name lie beside the Python file that makes the chapter.
    """

    def __init__(
        self,
        name: str,
        title: str,
        *,
        summary: str = "",
        subject: str = "Other",
        version: str = "1.0",
        template: str = "chapter.md",
        verdicts: tuple[str, str] = ("Pass", "Fail"),
        headline: str = "",
        traits: Mapping[str, str] | None = None,
        use_when: str = "",
    ) -> None:
        if not CHAPTER_NAME.fullmatch(name):
            raise ChapterError(f"'{name}' cannot name a chapter: use lower-case words joined by hyphens")
        self.name, self.title, self.summary, self.subject, self.version = (name, title, summary, subject, version)
        self.verdicts, self.headline, self.traits = verdicts, headline, dict(traits or {})
        self.use_when, self.evidence = use_when, ""
        self.where = author_line()
        self.folder = Path(self.where.rpartition(":")[0]).resolve().parent
        self.template = self.folder / template
        self.items: list[Item] = []
        self.variables: dict[str, Variable] = {}
        self.procedures: dict[str, Procedure] = {}
        self.checks: dict[str, Check] = {}
        self.notes: dict[str, Note] = {}
        self.figures: dict[str, Figure] = {}
        self.references: dict[str, Reference] = {}
        self.data_tables: dict[str, DataTable] = {}
        self.selections: dict[str, Selection] = {}
        self.assumptions: list[str] = []
        self.limits: list[str] = []
        self.not_checked: list[str] = []
        self.text_lines: dict[str, str] = {}
        self.errata: list[Erratum] = []
        self.corrections: list[Correction] = []
        self.examples: list[Example] = []
        self.comparisons: dict[str, Evidence] = {}

    def __repr__(self) -> str:
        return f"<Chapter {self.name} {self.version}>"

    @property
    def inputs(self) -> dict[str, Input]:
        return {name: item for name, item in self.variables.items() if isinstance(item, Input)}

    @property
    def steps(self) -> dict[str, Step]:
        return {name: item for name, item in self.variables.items() if isinstance(item, Step)}

    @property
    def results(self) -> dict[str, Step | Output]:
        return {
            name: item
            for name, item in self.variables.items()
            if isinstance(item, Output) or (isinstance(item, Step) and not item.symbolic)
        }

    def part(self, ending: int | str, label: str) -> "Part":
        """One of several like parts: its names end in `_1`, and its symbols and titles say which it is."""
        return Part(self, str(ending), label)

    def reference(self, key: str, text: str, *, via: Reference | str | None = None) -> Reference:
        """A work to cite. `via` names what it was read through, if it was not read directly."""
        return _enter(self.references, key, Reference(key, text, via))

    def data(
        self,
        name: str,
        title: str,
        columns: Sequence[Column],
        rows: Sequence[Sequence[float | str]],
        *,
        cite: Cite,
        start: float | str | None = None,
        over: float | str | None = None,
    ) -> DataTable:
        """A table to read by its first column. Numbers are in their column's unit.

        Read by band, each row holds up to its key. The first begins at `start`, or just `over` a value.
        """
        return _enter(self.data_tables, name, data_table(name, title, columns, rows, start, over, as_citation(cite)))

    def series(self, name: str, title: str, unit: str, values: Sequence[float | str], *, cite: Cite) -> DataTable:
        """Standard sizes, to `round_up` to."""
        return self.data(name, title, [Column(name, title, unit)], [[value] for value in values], cite=cite)

    def catalogue(
        self, name: str, title: str, columns: Sequence[Column], *, order: Sequence[str], help: str = ""
    ) -> Input:
        """The user's table of sizes, to `select` from. Its first column is their name; they are tried in `order`."""
        names = [column.name for column in columns]
        if columns[0].kind != "text" or any(each.missing for each in columns) or not set(order) <= set(names):
            raise ChapterError(
                'a catalogue starts with a column of kind="text", has no gaps, and is ordered by its own'
            )
        item = self.table(name, title, [replace(columns[0], key=True), *columns[1:]], help=help)
        item.order = (*order, names[0])
        return item

    def select(self, name: str, title: str, catalogue: Input, *, noun: str = "size") -> Selection:
        """The first row that meets all that the selection `needs`. Its name is a key result, placed as a step."""
        if not getattr(catalogue, "order", ()):
            raise ChapterError("select() takes what catalogue() returned")
        place = Variable(op="place", name=f"{name}_row", title=f"{title}: its row, counted from 0")
        selection = Selection(catalogue, place, noun, frozenset(self.variables.values()))
        self._add(place)
        formula = selection[catalogue.columns[0].name]
        selection.step = self._add(Step(name=name, title=title, kind="choice", formula=formula, key=True))
        self.selections[name] = selection
        return selection

    def assume(self, *assumptions: str) -> None:
        """What the method takes for granted; the template places them with `assumptions()`."""
        self.assumptions += assumptions
        self.text_lines |= dict.fromkeys(assumptions, author_line())

    def limit(self, *limits: str) -> None:
        """Where the method stops being valid; the template places them with `limits()`."""
        self.limits += limits
        self.text_lines |= dict.fromkeys(limits, author_line())

    def does_not_check(self, *matters: str) -> None:
        """A few words for each matter that a signer must settle elsewhere. They stand on page one."""
        self.not_checked += matters
        self.text_lines |= dict.fromkeys(matters, author_line())

    def measured(self, text: str) -> None:
        """What measurement backs the method, for page one. Without it, page one says that none does."""
        self.evidence = text

    def compared(
        self,
        name: str,
        against: str,
        *,
        kind: EvidenceKind,
        over: str,
        result: str = "",
        difference: float | None = None,
        finding: str = "",
        inputs: Mapping[str, Any] | None = None,
        designs: Sequence[Mapping[str, Any]] = (),
    ) -> None:
        """Declare evidence: what the chapter was compared with, over what range, and the greatest difference.

        Each of `designs` has `inputs` and the other source's `value` of `result`. Its inputs are laid over `inputs`.
        """
        compared_designs = designs_from(designs, inputs or {})
        evidence = Evidence(name, kind, against, over, result, difference, finding, compared_designs)
        _enter(self.comparisons, name, evidence)

    def evidence_from(self, filename: str) -> None:
        """Read `[[evidence]]` tables, whose keys are the arguments of `compared`, from a TOML file."""
        path = self.folder / filename
        try:
            for stated in tomllib.loads(path.read_text(encoding="utf-8-sig"))["evidence"]:
                self.compared(**stated)
                self.comparisons[stated["name"]].where = str(path)
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise ChapterError(f"cannot read the evidence in {path}: {error}") from None

    def all_evidence(self) -> list[Evidence]:
        """Return the declared comparisons, and then the published worked examples."""
        return [*self.comparisons.values(), *published_evidence(self.examples)]

    def erratum(self, title: str, text: str, *, cite: Cite = None) -> None:
        """A mistake in a source, and what the chapter does instead."""
        self.errata.append(Erratum(title, text, as_citation(cite)))

    def correction(
        self,
        version: str,
        text: str,
        *,
        checks: Sequence[str] = (),
        results: Sequence[str] = (),
        inputs: Sequence[str] = (),
    ) -> None:
        """Record what this chapter had wrong before `version`. `verify` tells it to whoever holds an earlier report.

        Name the `checks` and `results` that were added, changed or dropped, and the `inputs` whose default changed.
        """
        if version_order(version) > version_order(self.version):
            raise ChapterError(f"a correction in version {version} needs Chapter(version=) to be at least that")
        self.corrections.append(Correction(version, text, _names(checks), _names(results), _names(inputs)))

    def corrections_since(self, version: str) -> list[Correction]:
        return [each for each in self.corrections if version_order(each.version) > version_order(version)]

    def figure(self, name: str, caption: str) -> Callable[[_Function], _Function]:
        """Decorate a function without arguments that returns a `Drawing`."""
        return self._picture(name, caption, is_plot=False, when=None)

    def plot(self, name: str, caption: str, *, when: Expr | None = None) -> Callable[[_Function], _Function]:
        """Decorate a function that takes a `Calculation` and returns a `Plot` or a `HeatMap`."""
        return self._picture(name, caption, is_plot=True, when=None if when is None else condition(when))

    def _picture(self, name: str, caption: str, is_plot: bool, when: Expr | None) -> Callable[[_Function], _Function]:
        def register(function: _Function) -> _Function:
            _enter(self.figures, name, Figure(name, caption, function, is_plot, when))
            return function

        return register

    def example(
        self,
        title: str,
        inputs: Mapping[str, Any],
        expect: Mapping[str, Any],
        *,
        origin: str,
        published: bool = False,
        tolerance: float = 1e-3,
    ) -> None:
        """A worked example. The first is what `init` writes; later ones list only the inputs that differ."""
        merged = {**(self.examples[0].inputs if self.examples else {}), **inputs}
        self.examples.append(Example(title, merged, expect, tolerance, origin, published))

    def examples_from(self, filename: str) -> None:
        """Read `[[example]]` tables, whose keys are the arguments of `example`, from a TOML file."""
        path = self.folder / filename
        try:
            for stated in tomllib.loads(path.read_text(encoding="utf-8-sig"))["example"]:
                self.example(**stated)
                self.examples[-1].where = str(path)
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise ChapterError(f"cannot read the examples in {path}: {error}") from None

    def _add(self, item: _Item) -> _Item:
        if isinstance(item, Variable):
            if isinstance(item, Step) and item.name in self.procedures:
                raise ChapterError(f"the name '{item.name}' is taken already by a procedure")
            _enter(self.variables, item.name, item)
        elif isinstance(item, Procedure):
            if item.name in self.steps:
                raise ChapterError(f"the name '{item.name}' is taken already by a step")
            _enter(self.procedures, item.name, item)
        elif isinstance(item, Check):
            _enter(self.checks, item.name, item)
        elif isinstance(item, Note):
            _enter(self.notes, item.name, item)
        self._check_order(item)
        refuse_wrong_units(item)
        self.items.append(item)
        # The odd name is one that no author's note has.
        if isinstance(item, Check) and (note := negative_divisor_note(item, f"{item.name}__divisor")):
            self.notes[note.name] = note
        return item

    def _check_order(self, item: Item) -> None:
        """Items are computed in the order declared, so each may use only what stands before it."""
        if isinstance(item, Procedure):
            used = [*item.uses, *(item.when.variables() if item.when is not None else ())]
        elif isinstance(item, Check | Rule):
            used = item.condition.variables()
        else:
            used = item.parents() if isinstance(item, Step | Input) else []
        parts = (getattr(item, key, None) for key in ("condition", "when"))
        tests = [*parts, *(item.bounds if isinstance(item, Input) and item.kind == "number" else ())]
        if free := [each for test in tests if test is not None for each in test.sources() if each.op == "variable"]:
            raise ChapterError(
                f"a condition cannot depend on the free variable '{free[0].name}', which has no one value; "
                "take the peak() over it, or put in a value with replacing()"
            )
        if isinstance(item, Input) and any(isinstance(source, Output) for source in item.sources()):
            raise ChapterError(f"the default of '{item.name}' cannot come from a procedure; use choose() in a step")
        for variable in used:
            if self.variables.get(variable.name) is not variable:
                raise ChapterError(f"'{variable.name}' belongs to another chapter")
            if isinstance(variable, Output) and not any(variable in p.gives for p in self.procedures.values()):
                raise ChapterError(f"'{variable.name}' is used before the procedure that gives it")

    def variable_named(self, name: str, where: str | None = None) -> Variable:
        if name not in self.variables:
            raise ChapterError(f"{self.name} has no quantity '{name}'{suggest(name, self.variables)}", where)
        return self.variables[name]


class Part(Declarations):
    """A repeated part of a chapter. In its texts, `{{name}}` means its own quantity and `{part}` its label."""

    def __init__(self, chapter: Chapter, ending: str, label: str) -> None:
        self._chapter, self.ending, self.label = chapter, ending, label

    def _add(self, item: _Item) -> _Item:
        return self._chapter._add(item)

    def _named(self, name: str, symbol: str, title: str, unit: str = "", us: str = "") -> dict[str, Any]:
        base, _, subscript = symbol.partition("_")
        subscript = subscript.removeprefix("{").removesuffix("}")
        joint = "," if subscript[-1:].isdigit() or len(subscript) > 1 else ""
        numbered = f"{base}_{{{subscript}{joint}{self.ending}}}" if symbol else ""
        return super()._named(f"{name}_{self.ending}", numbered, f"{title}, {self.label}", unit, us)

    def _text(self, text: str) -> str:
        def own(match: re.Match[str]) -> str:
            name = f"{match[1]}_{self.ending}"
            return f"{{{{{name}}}}}" if name in self._chapter.variables else match[0]

        return VALUE_MARK.sub(own, text).replace("{part}", self.label).replace("{ending}", self.ending)


def _names(stated: str | Sequence[str]) -> tuple[str, ...]:
    """Return names as a tuple, whether one was given or several."""
    return (stated,) if isinstance(stated, str) else tuple(stated)


_Named = TypeVar("_Named", bound=Variable | Procedure | Check | Note | Figure | Reference | DataTable | Evidence)


def _enter(register: dict[str, Any], name: str, item: _Named) -> _Named:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise ChapterError(f"'{name}' cannot be a name: use lower-case words joined by underscores")
    if name in register:
        raise ChapterError(f"the name '{name}' is taken already ({register[name].where})")
    register[name] = item
    return item
