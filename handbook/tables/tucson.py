"""The Tucson format of tree-ring measurements: a line for each decade of each series."""

import re
from collections.abc import Iterator

from handbook.errors import InputError
from handbook.tables.cells import CELL_LIMIT, TOO_LARGE, Cell, Grid, Line

# The mark that ends a series also states its unit: hundredths or thousandths of a millimetre.
_END_MARKS = {999: 100, -9999: 1000}
_HEADER_LINES = 3
_FIXED = re.compile(
    r"(?P<name>.{7}[^-]|.{7}(?=-\d{4}))(?P<year>[ \d-]{3}\d|-\d{4})"
    r"(?P<values>(?:[ \d-]{5}\d){1,11})(?: +\S*[^\d\s]\S*)?"
)
_SPACED = re.compile(r"\s*(?P<name>\S+)\s+(?P<year>-?\d{1,5})(?P<values>(?:\s+-?\d{1,6}){1,11})")


def is_tucson(text: str, name: str) -> bool:
    lines = [line.rstrip() for line in text[:2000].split("\n") if line.strip()]
    if name.lower().endswith(".rwl"):
        return True
    return not re.search("[;\t]", text[:2000]) and sum(bool(_FIXED.fullmatch(line)) for line in lines[:6]) >= 3


def _decade(line: str) -> tuple[str, int, list[int]] | None:
    try:
        if match := _FIXED.fullmatch(line):
            return (
                match["name"].strip(),
                int(match["year"]),
                [int(each) for each in re.findall(".{6}", match["values"])],
            )
    except ValueError:
        pass
    match = _SPACED.fullmatch(line)
    return match and (match["name"], int(match["year"]), [int(each) for each in match["values"].split()])


def _runs(text: str) -> Iterator[tuple[str, int, list[int], int]]:
    """Each unbroken run of a series: its name, first year, values with the end mark, and first line."""
    run: tuple[str, int, list[int], int] | None = None
    lines = [(number, line.rstrip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    for position, (number, line) in enumerate(each for each in lines if not each[1].startswith("#")):
        if (decade := _decade(line)) is None:
            if run is None and position < _HEADER_LINES:
                continue
            raise InputError(f"line {number} is not a series' name, a year and up to ten ring widths")
        name, year, values = decade
        if run and run[0] == name and run[1] + len(run[2]) == year and run[2][-1] != -9999:
            run[2].extend(values)
            continue
        if run:
            yield run
        run = name, year, values, number
    if run:
        yield run


def tucson_grid(text: str) -> Grid:
    series: dict[str, dict[int, float | None]] = {}
    for name, first, values, number in _runs(text):
        # Some programs fill the last decade with end marks or zeros.
        last_decade = values[-10:]
        if -9999 in values:
            values = values[: values.index(-9999) + 1]
        elif 999 in last_decade and set(last_decade[last_decade.index(999) :]) <= {999, 0}:
            values = values[: len(values) - len(last_decade) + last_decade.index(999) + 1]
        if values[-1] not in _END_MARKS:
            raise InputError(f"the series {name}, from line {number}, stops without 999 or -9999; is a line lost?")
        rings = series.setdefault(name, {})
        for year, width in enumerate(values[:-1], first):
            if year in rings:
                raise InputError(f"the series {name}, from line {number}, has the year {year} twice; rename one")
            rings[year] = None if width < 0 else width / _END_MARKS[values[-1]]
    years = sorted({year for rings in series.values() for year in rings})
    if len(years) * len(series) > CELL_LIMIT:
        raise InputError(TOO_LARGE)
    lines = [Line(1, ["year", *series])] if years else []
    for number, year in enumerate(years, 2):
        widths: list[Cell] = ["" if (ring := rings.get(year)) is None else ring for rings in series.values()]
        lines.append(Line(number, [float(year), *widths]))
    gaps = [name for name, rings in series.items() if None in rings.values()]
    return Grid(
        lines, remarks=[f"A negative ring width was taken as missing, in {', '.join(gaps)[:200]}."] if gaps else []
    )
