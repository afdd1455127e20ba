"""The schematic of the wedge freewheel."""

import math

from handbook import Drawing

Point = tuple[float, float]
# The wedge angle is drawn at twice its usual size, so that the eccentricity shows.
WEDGE, POSITION = 18, 110
THICK_END, THIN_END = -28, 18
OFFSET = math.sin(math.radians(WEDGE)) / math.sin(math.radians(POSITION))


def schematic() -> Drawing:
    sheet = Drawing(460, 205)
    _end_view(sheet)
    _wedge(sheet)
    _groove(sheet)
    return sheet


def _arc(axis: Point, radius: float, contact: float, first: int, last: int) -> list[Point]:
    """Points of a star's arc, from `first` to `last` degrees beyond the direction of its contact."""
    points = []
    for turn in range(first, last + 1, 2):
        position = math.radians(POSITION + turn)
        ratio = math.sqrt(1 - (OFFSET * math.sin(position)) ** 2) - OFFSET * math.cos(position)
        points.append(Drawing.polar(axis, radius * ratio, contact + turn))
    return points


def _wedge_outline(axis: Point, radius: float, ring: float, contact: float) -> list[Point]:
    back = Drawing.arc_points(axis, ring, contact + THIN_END, contact + THICK_END)
    return _arc(axis, radius, contact, THICK_END, THIN_END) + back


def _end_view(sheet: Drawing) -> None:
    axis, contacts = (70.0, 104.0), range(0, 360, 90)
    sheet.circle(axis, 65, hatch=45)
    sheet.circle(axis, 55, fill="paper")
    sheet.polygon(*(point for contact in contacts for point in _arc(axis, 35, contact, -40, 34)), fill="part")
    for contact in contacts:
        sheet.polygon(*_wedge_outline(axis, 35, 55, contact), fill="warm")
    sheet.circle(axis, 9, fill="paper")
    sheet.arrow(*sheet.arc_points(axis, 16, 160, 20))
    sheet.label((70, 128), "$M$", colour="second")
    sheet.callout(sheet.polar(axis, 60, 118), (32, 184), "ring")
    sheet.callout(sheet.polar(axis, 46, 82), (86, 184), "$z$ wedges")
    sheet.callout(sheet.polar(axis, 22, 265), (58, 24), "star, driving")


def _wedge(sheet: Drawing) -> None:
    axis, radius, ring = (250.0, 30.0), 85, 132
    centre = sheet.polar(axis, OFFSET * radius, 270 - POSITION)
    arc = _arc(axis, radius, 90, -44, 36)
    contact = _arc(axis, radius, 90, 0, 0)[0]
    sheet.polygon(*sheet.arc_points(axis, ring, 54, 126), *sheet.arc_points(axis, ring + 10, 126, 54), hatch=45)
    sheet.polygon(*_wedge_outline(axis, radius, ring, 90), fill="warm")
    sheet.line(*arc)
    sheet.line(axis, sheet.polar(axis, ring + 28, 90), pen="centre")
    for end, text in ((THICK_END, "$φ_1$"), (THIN_END, "$φ_2$")):
        edge = 90 + end
        sheet.line(sheet.polar(axis, ring, edge), sheet.polar(axis, ring + 24, edge), pen="thin", colour="accent")
        sheet.angle(axis, ring + 20, 90, edge, text)

    sheet.line(axis, sheet.polar(axis, 44, 90 - POSITION), pen="thin", colour="accent")
    sheet.angle(axis, 22, 90 - POSITION, 90, "")
    sheet.label(sheet.polar(axis, 30, 12), "$φ$", colour="accent")
    sheet.dimension(axis, centre, "$e$", offset=9)
    sheet.line(axis, centre, pen="thin", colour="accent")
    sheet.dimension(centre, contact, "$r$")
    sheet.dimension(axis, sheet.polar(axis, ring, 58), "")
    sheet.label(sheet.polar(axis, 100, 53), "$R$", colour="accent")
    sheet.label((axis[0] + 3, 86), "$q r$", align="left", colour="accent")
    sheet.angle(contact, 54, 270 - WEDGE, 270, "$α$")
    for point, at, text in ((axis, (254, 19), "$O$"), (centre, (213, 43), "$O_1$")):
        sheet.circle(point, 1.4, fill="ink")
        sheet.label(at, text)

    for length, direction, at, text in ((33, 90 - WEDGE, (268, 150), "$N$"), (24, -WEDGE, (276, 124), "$f_1 N$")):
        sheet.arrow(contact, sheet.polar(contact, length, direction))
        sheet.label(at, text, colour="second")
    sheet.callout(arc[-3], (188, 92), "star's arc")


def _groove(sheet: Drawing) -> None:
    middle, apex, slope = 400, 156, math.tan(math.radians(40))

    def face(side: int, level: float) -> Point:
        return middle + side * slope * (apex - level), level

    groove = [face(-1, 108), face(-1, 148), face(1, 148), face(1, 108)]
    sheet.polygon((348, 108), *groove, (452, 108), (452, 170), (348, 170), hatch=45)
    sheet.polygon(
        face(-1, 140),
        face(1, 140),
        face(1, 108),
        (face(1, 108)[0], 76),
        (face(-1, 108)[0], 76),
        face(-1, 108),
        fill="warm",
    )
    sheet.rectangle((352, 56), (448, 76), fill="part")
    sheet.line((middle, 48), (middle, 178), pen="centre")
    sheet.dimension(face(-1, 108), face(-1, 140), "$b/2$", offset=-6, side=-1)
    sheet.angle((middle, apex), 56, 270, 310, "$β_0$")
    sheet.label((middle, 186), "ring")
    sheet.label((378, 85), "wedge")
    sheet.label((378, 66), "star")
