"""A calculation, as the terminal shows it."""

from handbook.calculation.calculation import Calculation
from handbook.calculation.checks import utilisation_text
from handbook.calculation.comparison import sides_of
from handbook.cli.common import harmless, print_columns
from handbook.formula.evaluate import Undefined


def print_summary(calculation: Calculation, units: str) -> None:
    chapter = calculation.chapter
    print(f"{chapter.title} ({chapter.name} {chapter.version})\n\nResults")
    print_columns([_result_row(calculation, name, units) for name in calculation.results], "  ")
    rows = [["Checks", "", "demand", "limit", "utilisation"]]
    for outcome in calculation.checks:
        sides = sides_of(outcome, calculation.scope, units)
        ratio = "" if outcome.utilisation is None else utilisation_text(outcome.utilisation)
        name = f"  {outcome.name}" + ("" if outcome.required else " (advisory)")
        rows.append(
            [name, outcome.status if outcome.passed else outcome.status.upper(), sides.demand, sides.limit, ratio]
        )
    if calculation.checks:
        print()
        print_columns(rows)
    print()
    for outcome in calculation.checks:
        if not outcome.passed:
            print(harmless(f"{outcome.name}: {calculation.sentence(outcome.advice or outcome.check.title, units)}"))
    for warning in calculation.warnings:
        print(harmless(f"Warning: {warning}"))
    print(verdict_line(calculation))


def _result_row(calculation: Calculation, name: str, units: str) -> list[str]:
    variable = calculation.chapter.variables[name]
    value = calculation.scope.evaluate(variable)
    about = f"because {value.reason}" if isinstance(value, Undefined) else variable.title
    return [name, calculation.text(name, units), calculation.sentence(about, units)]


def verdict_line(calculation: Calculation) -> str:
    failed = ", ".join(each.name for each in calculation.checks if each.required and not each.passed)
    return f"Verdict: {calculation.sentence(calculation.headline)}" + (f" ({failed})" if failed else "")
