"""The schematic of the coil spring."""

from handbook import Drawing

BASE, WIRE, RADIUS, COILS = 26, 4.5, 26, 6


def schematic() -> Drawing:
    sheet = Drawing(460, 166)
    states = ((90, 126, "$L_0$", "free"), (240, 92, "$L$", "installed"), (380, 58.5, "$L_s$", "solid"))
    for x, length, symbol, words in states:
        _spring(sheet, x, length)
        sheet.dimension((x + RADIUS + WIRE, BASE), (x + RADIUS + WIRE, BASE + length), symbol, offset=-12, side=-1)
        sheet.label((x, 8), words, colour="muted")
    sheet.dimension((90 - RADIUS, 154), (90 + RADIUS, 154), "$D$")
    sheet.callout((90 - RADIUS, BASE + WIRE + 42.5), (40, 88), "wire $d$")
    sheet.arrow((240, 156), (240, BASE + 94))
    sheet.label((250, 146), "$F/z$", align="left", colour="second")
    return sheet


def _spring(sheet: Drawing, x: float, length: float) -> None:
    rise = (length - 2 * WIRE) / (2 * COILS - 1)
    centres = [(x + (RADIUS if n % 2 else -RADIUS), BASE + WIRE + n * rise) for n in range(2 * COILS)]
    for (x0, y0), (x1, y1) in zip(centres[::2], centres[1::2], strict=True):
        sheet.polygon((x0, y0 - WIRE), (x1, y1 - WIRE), (x1, y1 + WIRE), (x0, y0 + WIRE), fill="part", pen="thin")
    for centre in centres:
        sheet.circle(centre, WIRE, fill="tint")
    sheet.rectangle((x - 44, BASE - 7), (x + 44, BASE), hatch=45)
    sheet.line((x, BASE - 10), (x, BASE + length), pen="centre")
