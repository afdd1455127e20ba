"""The figures of the sign-correlation chapter."""

from itertools import pairwise

from handbook import Axis, Calculation, Drawing, HeatMap, Plot, Table, Verbatim

MOST_PLOTTED = 40


def idea() -> Drawing:
    sheet = Drawing(460, 112)
    lines = {"accent": [78, 100, 84, 98, 80, 80, 80, 102], "second": [44, 62, 50, 38, 56, 42, 42, 60]}
    for (colour, heights), name in zip(lines.items(), ("first series", "second series"), strict=True):
        sheet.line(*((86 + 52 * n, height) for n, height in enumerate(heights)), pen="bold", colour=colour)
        sheet.label((78, heights[0]), name, align="right", colour=colour)
    for n in range(8):
        sheet.line((86 + 52 * n, 4), (86 + 52 * n, 108), pen="thin", colour="grid")
    kinds = [("$s$", "1")] * 2 + [("$o$", "0")] * 2 + [("$v$", "½"), ("$u$", "1"), ("$s$", "1")]
    for n, texts in enumerate([("counted in", "score"), *kinds]):
        for height, text in zip((24, 10), texts, strict=True):
            sheet.label((60 + 52 * n if n else 78, height), text, align="centre" if n else "right")
    return sheet


def _with_gaps(table: Table, name: str) -> tuple[list[int], list[float | None]]:
    """A series with a gap wherever the table skips a year, so that no line is drawn across it."""
    years = table.column("year")
    points = dict(zip(years, table.column(name), strict=True))
    points |= {year + 1: None for year, following in pairwise(years) if following > year + 1}
    return sorted(points), [points[year] for year in sorted(points)]


def values(case: Calculation) -> Plot:
    table: Table = case["series"]
    plot = Plot(Axis("Year", whole=True), Axis("Value"))
    for name in table.others:
        plot.line(*_with_gaps(table, name), Verbatim(name), thin=len(table) > 150)
    return plot


def stacked(case: Calculation) -> Plot:
    table: Table = case["series"]
    names = [Verbatim(name) for name in reversed(table.others[:MOST_PLOTTED])]
    plot = Plot(Axis("Year", whole=True), Axis("Series", categories=names), height=min(560, 50 + 15 * len(names)))
    for level, name in enumerate(names):
        years, series = _with_gaps(table, name)
        known = [value for value in series if value is not None] or [0.0]
        low, span = min(known), max(known) - min(known) or 1.0
        scaled = [None if value is None else level - 0.45 + 0.9 * (value - low) / span for value in series]
        plot.line(years, scaled, colour="accent", thin=True)
    return plot


def matrix(case: Calculation) -> HeatMap:
    names = [Verbatim(name) for name in case["series"].others]
    index = {str(name): position for position, name in enumerate(names)}
    cells: list[list[float | None]] = [[None] * len(names) for _ in names]
    unproven = set()
    for pair in case["pairs"]:
        first, second = index[pair["first"]], index[pair["second"]]
        cells[first][second] = cells[second][first] = pair["correlation"]
        if not pair["synchronous"]:
            unproven |= {(first, second), (second, first)}
    return HeatMap(names, names, cells, "Correlation $r$", marked=unproven, marked_as="synchrony not shown")
