"""The schematic of the ball coupling."""

from handbook import Drawing

FACE, RADIUS, TIP = 62, 24, 38


def schematic() -> Drawing:
    sheet = Drawing(460, 170)
    seats = (90, 190)
    notches = [point for x in seats for point in ((x - 24, FACE), (x, TIP), (x + 24, FACE))]
    sheet.polygon((36, 22), (36, FACE), *notches, (244, FACE), (244, 22), hatch=45)
    bores = [point for x in seats for point in ((x - 25, 66), (x - 25, 142), (x + 25, 142), (x + 25, 66))]
    sheet.polygon((36, 154), (36, 66), *bores, (244, 66), (244, 154), hatch=135)
    centre = TIP + RADIUS * 2**0.5
    for x in seats:
        sheet.circle((x, centre), RADIUS, fill="tint")
        sheet.spring((x, centre + RADIUS), (x, 142), coils=4, width=26)
    sheet.dimension((36, centre - RADIUS), (36, FACE), "$h$", offset=14)
    sheet.dimension((90, 22), (190, 22), "pitch $t$", offset=-8, side=-1)
    sheet.label((140, 163), "half with the bores", size=7.5)
    _forces(sheet, (360, centre + 10))
    return sheet


def _forces(sheet: Drawing, ball: tuple[float, float]) -> None:
    x, y = ball
    tip = (x, y - RADIUS * 2**0.5)
    sheet.line(sheet.polar(tip, 60, 135), tip, sheet.polar(tip, 80, 45), pen="bold")
    sheet.circle(ball, RADIUS, fill="tint")
    sheet.line((x, tip[1] - 8), (x, y + RADIUS), pen="centre")
    sheet.angle(tip, 70, 45, 90, "$α$")
    sheet.line(tip, sheet.polar(tip, 76, 90), pen="centre")
    contact = sheet.polar(ball, RADIUS, 225)
    sheet.arrow(sheet.polar(contact, 36, 225), contact)
    sheet.label(sheet.polar(contact, 44, 225), "$N$", colour="second")
    sheet.arrow((x - 8, y + 66), (x - 8, y + RADIUS))
    sheet.label((x - 12, y + 60), "$F/z$", align="right", colour="second")
    sheet.label((x, 14), "the flank lifts the ball", size=7.5)
