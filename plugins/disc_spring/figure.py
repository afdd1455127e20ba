"""The schematic of the disc spring."""

from handbook import Drawing


def schematic() -> Drawing:
    sheet = Drawing(460, 140)
    x, base, inner, outer, cone, thickness = 150, 44, 48, 108, 22, 13
    _disc(sheet, x, base, inner, outer, cone, thickness)
    top = base + cone + thickness
    sheet.line((x, 34), (x, 96), pen="centre")
    sheet.dimension((x - outer, base), (x + outer, base), "$D_e$", offset=-16, side=-1)
    sheet.dimension((x - inner, top), (x + inner, top), "$D_i$", offset=22)
    sheet.dimension((x - outer, base), (x - outer, base + thickness), "$t$", offset=12)
    sheet.dimension((x - inner + 12, base), (x - inner + 12, base + cone), "$h$", side=-1)
    sheet.callout((x + inner, top), (x + inner + 22, 118), "edge")
    sheet.callout((x + 76, top - 10), (x + 98, 96), "OM")
    level = 20.0
    for pack in range(3):
        for nested in range(2):
            _disc(sheet, 380, level + 7 * nested + 12 * (pack % 2), 22, 56, -12 if pack % 2 else 12, 7)
        level += 26
    sheet.line((380, 10), (380, 104), pen="centre")
    sheet.arrow((380, 132), (380, 106))
    sheet.label((388, 122), "$F$", colour="second")
    return sheet


def _disc(sheet: Drawing, x: float, base: float, inner: float, outer: float, cone: float, thickness: float) -> None:
    for level in (base, base + cone + thickness) if cone > 0 else (base + thickness, base + cone):
        reach = outer if (level <= base) == (cone > 0) else inner
        sheet.line((x - reach, level), (x + reach, level), pen="thin")
    for side in (-1, 1):
        near, far = x + side * inner, x + side * outer
        sheet.polygon(
            (far, base), (near, base + cone), (near, base + cone + thickness), (far, base + thickness), fill="tint"
        )
