"""Which differences between a report and its recomputation a change of version accounts for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from handbook.calculation.calculation import Calculation
from handbook.calculation.spread import WITHIN_TOLERANCES
from handbook.case.drive_file import BASE
from handbook.chapter.chapter import Chapter
from handbook.chapter.sources import version_order
from handbook.document.archive import parts_of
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
    if change.section == "checks" and change.name == WITHIN_TOLERANCES:
        # Any correction may move the share of samples that fail.
        return bool(since) and change.before == _own_finding_on_tolerances(record)
    if change.section == "checks":
        return not chapter.corrections or any(change.name in each.checks for each in since)
    if change.section == "tolerances":
        # Any new check moves the chances of failing, and another result may have become a key one.
        part, name = [*change.name.split("."), ""][:2]
        is_corrected = part == "results" and (change.after == ABSENT or any(name in each.results for each in since))
        return part in ("overall", "checks") or is_corrected
    if change.section == "inputs":
        return any(change.name in each.inputs for each in since)
    return change.section == "results" and any(change.name in each.results for each in since)


def _own_finding_on_tolerances(record: Mapping[str, Any]) -> str:
    """Return whether the report's own share of failing samples "holds" or "fails"."""
    sampled = record["tolerances"]
    return "holds" if sampled["overall"]["chance"] <= sampled["allowed_failures"] else "fails"


def disagreements_with_parts(record: Mapping[str, Any]) -> Iterator[str]:
    parts = parts_of(record)
    fails = any(each["verdict"] != "pass" for each in parts.values())
    fails = fails or any(each["name"] == WITHIN_TOLERANCES and each["passed"] is not True for each in record["checks"])
    if record["verdict"] != ("fail" if fails else "pass"):
        yield "verdict: it does not follow from those of its parts"
    base = parts.get(BASE, {}) if "load_cases" in record else {"results": {}, "sections": parts}
    repeated = ("inputs", "results", "sections") if "load_cases" in record else ("results", "sections")
    yield from (f"{key}: not those of its parts" for key in repeated if record.get(key) != base.get(key))


def new_failures(calculation: Calculation, record: Mapping[str, Any], prefix: str = "") -> list[NewFailure]:
    found = []
    for name, part in (calculation.load_cases or calculation.sections).items():
        found += new_failures(
            part, parts_of(record).get(name, {"checks": [], "chapter_version": ""}), f"{prefix}{name}."
        )
    if not calculation.load_cases:
        own = (each for each in _own_failures(calculation, record) if "." not in each.check)
        found += [replace(each, check=prefix + each.check) for each in own]
    return found


def _own_failures(calculation: Calculation, record: Mapping[str, Any]) -> list[NewFailure]:
    shown_failing = {each["name"] for each in record["checks"] if each["passed"] is not True and each.get("required")}
    since = calculation.chapter.corrections_since(record["chapter_version"])
    found = []
    for outcome in calculation.checks:
        if outcome.required and not outcome.passed and outcome.name not in shown_failing:
            used = {each.name for each in outcome.check.condition.sources()}
            texts = [
                f"in version {each.version}: {calculation.sentence(each.text)}"
                for each in since
                if outcome.name in (*each.checks, WITHIN_TOLERANCES) or not used.isdisjoint(each.results)
            ]
            was_checked = any(each["name"] == outcome.name for each in record["checks"])
            if outcome.name == WITHIN_TOLERANCES and not was_checked and not calculation.sections:
                texts = ["in the handbook: tolerances gave only a warning, and now decide the verdict."]
            title, advice = map(calculation.sentence, (outcome.check.title, outcome.advice))
            found.append(NewFailure(outcome.name, title, advice, tuple(texts)))
    return found
