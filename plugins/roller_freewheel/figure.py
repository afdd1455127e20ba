"""The schematic of the roller freewheel."""

import math

from handbook import Drawing


def schematic() -> Drawing:
    sheet = Drawing(460, 176)
    _clutch(sheet, (110, 88))
    _roller(sheet, (340, 84))
    return sheet


def _clutch(sheet: Drawing, centre: tuple[float, float]) -> None:
    bore, roller, lead = 68, 10, 12
    height = (bore - roller) * math.cos(math.radians(lead)) - roller
    sheet.circle(centre, bore + 13, hatch=45)
    sheet.circle(centre, bore, fill="paper")
    sheet.polygon(*(sheet.polar(centre, height / math.cos(math.pi / 6), 60 * n) for n in range(6)), fill="part")
    for n in range(6):
        sheet.circle(sheet.polar(centre, bore - roller, 90 - lead + 60 * n), roller, fill="tint")
    sheet.dimension(centre, (centre[0], centre[1] + height), "$h$")
    sheet.dimension(centre, sheet.polar(centre, bore, 348), "$D/2$", side=-1)
    sheet.callout(sheet.polar(centre, bore + 7, 40), (190, 160), "ring, thickness $t$")
    sheet.callout(sheet.polar(centre, 28, 250), (180, 14), "star")


def _roller(sheet: Drawing, centre: tuple[float, float]) -> None:
    radius, angle = 38, 22
    top, bottom = sheet.polar(centre, radius, 90 - angle), sheet.polar(centre, radius, 270)
    ring_centre = sheet.polar(top, 190, 270 - angle)
    sheet.rectangle((260, bottom[1] - 14), (450, bottom[1]), fill="part")
    arcs = [sheet.arc_points(ring_centre, each, 47, 88) for each in (190, 204)]
    sheet.polygon(*arcs[0], *arcs[1][::-1], hatch=45)
    sheet.circle(centre, radius, fill="tint")
    sheet.line(bottom, sheet.polar(centre, radius, 90), pen="centre")
    sheet.line(centre, top, pen="centre")
    sheet.angle(centre, 26, 90 - angle, 90, "")
    sheet.label((centre[0] - 7, centre[1] + 24), "$α$", colour="accent")
    sheet.line(bottom, top, pen="dashed", colour="second")
    chord = 90 - angle / 2
    sheet.arrow(sheet.polar(top, 40, chord), top)
    sheet.arrow(sheet.polar(bottom, -36, chord), bottom)
    sheet.label((centre[0] + 2, 16), "along the chord", align="left", colour="second")
    sheet.label((420, bottom[1] - 7), "ramp", size=7.5)
