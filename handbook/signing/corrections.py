"""Which differences between a report and its recomputation a change of version accounts for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.chapter.chapter import Chapter
from handbook.chapter.sources import version_order
from handbook.signing.changes import ABSENT, Change


@dataclass(frozen=True)
class NewFailure:
    """A required check that today's chapter fails, and that the signed report does not show as failing."""

    check: str
    title: str
    advice: str
    corrections: tuple[str, ...]


def is_accounted_for(change: Change, record: Mapping[str, Any], chapter: Chapter) -> bool:
    """A report of another version may lack what was added since, and differ where it was corrected."""
    if change.section == "verdict":
        # The checks are compared one by one, so it is enough that the report agrees with its own.
        fails = any(each.get("required") is not False and each["passed"] is not True for each in record["checks"])
        return bool(change.before == ("fail" if fails else "pass"))
    if change.before == ABSENT:
        return True
    if version_order(record["chapter_version"]) >= version_order(chapter.version):
        return False
    since = chapter.corrections_since(record["chapter_version"])
    if change.section == "checks":
        return not chapter.corrections or any(change.name in each.checks for each in since)
    if change.section == "tolerances":
        # Any new check moves the chances of failing, and another result may have become a key one.
        part, name = [*change.name.split("."), ""][:2]
        is_corrected = part == "results" and (change.after == ABSENT or any(name in each.results for each in since))
        return part in ("overall", "checks") or is_corrected
    return change.section == "results" and any(change.name in each.results for each in since)


def new_failures(calculation: Calculation, record: Mapping[str, Any]) -> list[NewFailure]:
    shown_failing = {each["name"] for each in record["checks"] if each["passed"] is not True and each.get("required")}
    since = calculation.chapter.corrections_since(record["chapter_version"])
    found = []
    for outcome in calculation.checks:
        if outcome.required and not outcome.passed and outcome.name not in shown_failing:
            used = {each.name for each in outcome.check.condition.sources()}
            texts = [
                f"in version {each.version}: {calculation.sentence(each.text)}"
                for each in since
                if outcome.name in each.checks or not used.isdisjoint(each.results)
            ]
            if outcome.name not in calculation.chapter.checks:
                texts = ["in the handbook: tolerances gave only a warning, and now decide the verdict."]
            title, advice = map(calculation.sentence, (outcome.check.title, outcome.advice))
            found.append(NewFailure(outcome.name, title, advice, tuple(texts)))
    return found
