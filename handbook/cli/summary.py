"""A calculation, as the terminal shows it."""

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import printed_utilisation
from handbook.calculation.comparison import sides_of
from handbook.calculation.spread import Scatter
from handbook.calculation.texts import value_text
from handbook.cli.common import harmless, print_columns
from handbook.formula.evaluate import Undefined


def print_summary(calculation: Calculation, system: str) -> None:
    units = calculation.units_for(system)
    for prefix, piece in calculation.pieces().items():
        _print_piece(piece, f"{prefix[:-1]}: " if prefix else "", calculation.units_for(system, piece))
    for load, part in (calculation.load_cases or {"": calculation}).items():
        if part.scatter:
            _print_scatter(part, part.scatter, units, f", in {load}" if load else "")
    for outcome in calculation.checks:
        if not outcome.passed:
            print(
                harmless(
                    f"{outcome.name}: {calculation.sentence(outcome.advice_as_written or outcome.check.title, units)}"
                )
            )
    for warning in calculation.warnings:
        print(harmless(f"Warning: {warning}"))
    for load in (name for name, part in calculation.load_cases.items() if part is calculation.worked):
        print(harmless(f"The load case that governs: {load}"))
    print(harmless(verdict_line(calculation)))


def _print_piece(calculation: Calculation, label: str, units: str) -> None:
    chapter = calculation.chapter
    print(harmless(f"{label}{chapter.title} ({chapter.name} {chapter.version})\n\nResults"))
    print_columns([_result_row(calculation, name, units) for name in calculation.results], "  ")
    rows = [["Checks", "", "value", "limit", "utilisation"]]
    for outcome in calculation.checks:
        sides = sides_of(outcome, calculation.scope, units)
        ratio = printed_utilisation(outcome)
        name = f"  {outcome.name}" + ("" if outcome.required else " (advisory)")
        rows.append(
            [name, outcome.status if outcome.passed else outcome.status.upper(), sides.demand, sides.limit, ratio]
        )
    if calculation.checks:
        print()
        print_columns(rows)
    print()


def _print_scatter(calculation: Calculation, scatter: Scatter, units: str, place: str) -> None:
    print(harmless(f"Within the tolerances ({scatter.samples} samples){place}"))
    rows = []
    for spread in scatter.results:
        variable = calculation.chapter.variables[spread.name]
        ends = [value_text(variable, end, units) for end in (spread.low, spread.high) if end is not None]
        undefined = f"; undefined in {spread.undefined}" if spread.undefined else ""
        rows.append(
            [
                spread.name,
                (f"95 % from {' to '.join(ends)}" if ends else "no value") + undefined,
                _driver(spread.drivers),
            ]
        )
    for chance in scatter.checks:
        text = f"not met in {chance.text}" if chance.affected else "no tolerance reaches it"
        rows.append([chance.name, text, _driver(chance.drivers)])
    print_columns(rows, "  ")
    print()


def _driver(shares: dict[str, float]) -> str:
    return f"mostly from {next(iter(shares))}" if shares else ""


def _result_row(calculation: Calculation, name: str, units: str) -> list[str]:
    variable = calculation.chapter.variables[name]
    value = calculation.scope.evaluate(variable)
    about = f"because {value.reason}" if isinstance(value, Undefined) else variable.title
    return [name, calculation.text(name, units), calculation.sentence(about, units)]


def verdict_line(calculation: Calculation) -> str:
    failed = ", ".join(calculation.failures)
    return f"Verdict: {calculation.headline}" + (f" ({failed})" if failed else "")
