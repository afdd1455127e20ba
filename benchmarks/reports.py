"""Cold starts of `calc` and `report`, and reports of large tables."""

import datetime
import random
from collections.abc import Iterator
from pathlib import Path

from timing import HANDBOOK, ROOT, Figure, against_floor, run


def cold(folder: Path) -> Iterator[Figure]:
    case = ROOT / "examples/double-cone.toml"
    yield Figure("cold calc", against_floor([HANDBOOK, "calc", case], folder)[0], "floors", 1)
    ratio, memory = against_floor([HANDBOOK, "report", case, "-o", "report.pdf"], folder)
    yield Figure("cold PDF report", ratio, "floors", 3.5)
    yield Figure("  its memory", memory, "MB", 250)
    yield Figure("  its size", (folder / "report.pdf").stat().st_size / 1000, "kB", 250)


def _series(folder: Path, rows: int) -> Path:
    rng = random.Random(1)
    lines = [",".join(["year", *(f"tree {n}" for n in range(34))])]
    for year in range(rows):
        weather = rng.random()
        lines.append(",".join([str(year), *(f"{weather + rng.random():.2f}" for _ in range(34))]))
    return _case(folder, "sign-correlation", "series", lines)


def _weather(folder: Path, rows: int) -> Path:
    rng, first = random.Random(1), datetime.date(1990, 1, 1)
    days = (first + datetime.timedelta(n) for n in range(rows))
    lines = [f"{day},{rng.uniform(10, 30):.1f},{rng.uniform(0, 10):.1f},{rng.choice([0, 0, 0, 5])}" for day in days]
    return _case(folder, "fire-danger", "weather", ["date,temperature,dew_point,rain", *lines])


def _case(folder: Path, chapter: str, name: str, lines: list[str]) -> Path:
    (folder / "table.csv").write_text("\n".join(lines))
    (folder / "table.toml").write_text(f'chapter = "{chapter}"\n[inputs]\n{name} = "table.csv"')
    return folder / "table.toml"


def tables(folder: Path) -> Iterator[Figure]:
    if (rings := ROOT.parent / "shared/cases/sign-correlation-rings.toml").exists():
        ratio, _ = against_floor([HANDBOOK, "report", rings, "-o", "report.pdf"], folder, repeats=3)
        yield Figure("PDF of the 34 ring series", ratio, "floors", 10)
    for label, make, rows in (("34 series", _series, 1358), ("daily weather", _weather, 1000)):
        small, large = (
            run([HANDBOOK, "report", make(folder, n), "-o", "report.pdf"], folder) for n in (rows, 10 * rows)
        )
        yield Figure(f"{label}, {10 * rows} rows against {rows}: time", large.seconds / small.seconds, "times", 10)
        yield Figure("  memory", large.megabytes / small.megabytes, "times", 10)


def site(folder: Path) -> Iterator[Figure]:
    ratio, _ = against_floor([HANDBOOK, "site", "-o", "website", "--no-pdf"], folder, repeats=3)
    yield Figure("website without PDFs", ratio, "floors", 10)
