"""Cold starts of `calc` and `report`."""

from collections.abc import Iterator
from pathlib import Path

from timing import HANDBOOK, ROOT, Figure, against_floor


def cold(folder: Path) -> Iterator[Figure]:
    case = ROOT / "examples/double-cone.toml"
    yield Figure("cold calc", against_floor([HANDBOOK, "calc", case], folder)[0], "floors", 1)
    ratio, memory = against_floor([HANDBOOK, "report", case, "-o", "report.pdf"], folder)
    yield Figure("cold PDF report", ratio, "floors", 3.5)
    yield Figure("  its memory", memory, "MB", 250)
    yield Figure("  its size", (folder / "report.pdf").stat().st_size / 1000, "kB", 250)
