"""The versions that a report claims. Another version's pages are compared less strictly, so it must be a known one."""

from collections.abc import Mapping
from typing import Any

from handbook.chapter.registry import registry
from handbook.chapter.sources import version_order
from handbook.document.archive import ARCHIVE_FORMAT, parts_of, records_in
from handbook.version import RELEASES, VERSION


def version_problems(record: Mapping[str, Any]) -> list[str]:
    """Return why the versions that a report states cannot be taken on trust, if they cannot."""
    made = record["report"]
    claimed, formats = made["program_version"][:40], {**RELEASES, VERSION: ARCHIVE_FORMAT}
    if claimed not in formats or version_order(claimed) > version_order(VERSION):
        return [
            f"it claims version {claimed} of the handbook, which {VERSION} does not know; "
            "if that is a later release, upgrade the handbook to verify it"
        ]
    if formats[claimed] != made["format"]:
        return [f"it claims version {claimed} of the handbook, which never wrote reports of format {made['format']}"]
    chapters = [own for _, own in records_in(record) if not parts_of(own)]
    chapters += [included for own in chapters for included in own.get("includes", {}).values()]
    claims = dict.fromkeys((str(own.get("chapter")), str(own.get("chapter_version"))) for own in chapters)
    return [problem for name, version in claims if (problem := _chapter_problem(name, version))]


def _chapter_problem(name: str, claimed: str) -> str:
    installed = registry().optional(name)
    if installed is None or claimed == installed.version or not version_order(installed.version):
        return ""
    if () < version_order(claimed) < version_order(installed.version):
        return ""
    return (
        f"it claims version {claimed[:40]} of the chapter {name}, and {installed.version} is installed; "
        "if that is a later release, upgrade the chapter to verify it"
    )
