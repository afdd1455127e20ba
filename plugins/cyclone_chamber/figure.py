"""The schematic of the cyclone chamber."""

import math

from handbook import Drawing

AXIS, COVER, MOUTH, CONE, END = 100, 52, 150, 206, 276
WALL, TUBE, TIP, INLET = 46, 16, 24, 36


def schematic() -> Drawing:
    sheet = Drawing(460, 196)
    _section(sheet)
    _dimensions(sheet)
    _end_view(sheet)
    return sheet


def _section(sheet: Drawing) -> None:
    shell = [(COVER, WALL), (CONE, WALL), (END, TIP)]
    outline = [(x, AXIS + y) for x, y in shell] + [(x, AXIS - y) for x, y in reversed(shell)]
    sheet.polygon(*outline, fill="tint", pen="none")
    sheet.rectangle((COVER - 22, AXIS - TUBE), (MOUTH, AXIS + TUBE), fill="paper", pen="none")
    sheet.rectangle((COVER, AXIS + WALL - 18), (COVER + INLET, AXIS + WALL), fill="part", pen="thin")
    for side in (-1, 1):
        sheet.line((COVER, AXIS + side * TUBE), *((x, AXIS + side * y) for x, y in shell), pen="bold")
        sheet.line((COVER - 22, AXIS + side * TUBE), (MOUTH, AXIS + side * TUBE), pen="bold")
    sheet.line((END, AXIS - TIP), (END, AXIS + TIP), pen="dashed")
    sheet.line((COVER - 28, AXIS), (END + 6, AXIS), pen="centre")

    turn = sheet.arc_points((222, AXIS + 19), 12, 90, -90)
    sheet.arrow((COVER + INLET + 4, AXIS + 37), (190, AXIS + 37), *turn, (MOUTH - 14, AXIS + 7))
    sheet.arrow((COVER + 26, AXIS + 7), (COVER - 18, AXIS + 7))
    sheet.label((COVER + 33, AXIS + 8), "$Q$", colour="second")
    sheet.callout((COVER + 8, AXIS + WALL - 9), (34, AXIS + 50), "inlet")
    sheet.callout((COVER, AXIS - 34), (34, AXIS - 46), "cover")
    sheet.callout((COVER + 14, AXIS - TUBE), (COVER + 26, AXIS - 32), "outlet tube")
    sheet.callout((END, AXIS + 14), (END - 12, AXIS + 62), "far end, open or closed")


def _dimensions(sheet: Drawing) -> None:
    top, bottom = AXIS + WALL, AXIS - WALL
    sheet.dimension((COVER, top), (COVER + INLET, top), "$a$", offset=10)
    for x, start in ((COVER, top), (MOUTH, AXIS + TUBE)):
        sheet.line((x, start), (x, top + 33), pen="thin", colour="accent")
    sheet.dimension((COVER, top + 30), (MOUTH, top + 30), "$S$")
    sheet.line((END, AXIS - TIP), (END, bottom), pen="thin", colour="accent")
    sheet.dimension((CONE, bottom), (END, bottom), "$H_c$", offset=-16)
    sheet.dimension((COVER, bottom), (END, bottom), "$H$", offset=-36)
    sheet.dimension((COVER - 22, AXIS - TUBE), (COVER - 22, AXIS + TUBE), "$D_x$", offset=10)
    sheet.dimension((END, AXIS - TIP), (END, AXIS + TIP), "$D_d$", offset=-12, side=-1)
    sheet.line((MOUTH, AXIS - TUBE), (MOUTH, AXIS - 27), pen="thin", colour="accent")
    sheet.dimension((MOUTH, AXIS - 24), (234, AXIS - 24), "$L$")
    sheet.line((234, AXIS - 27), (234, AXIS + 19), pen="thin", colour="accent")


def _end_view(sheet: Drawing) -> None:
    x, top, width = 392.0, AXIS + WALL, 18
    centre, mouth = (x, AXIS), x - 60
    joint = x - math.sqrt(WALL**2 - (WALL - width) ** 2)
    sheet.circle(centre, WALL, fill="tint", pen="none")
    sheet.rectangle((mouth, top - width), (x, top), fill="part", pen="none")
    opening = math.degrees(math.atan2(WALL - width, joint - x))
    sheet.line((mouth, top), *sheet.arc_points(centre, WALL, 90, opening - 360), (mouth, top - width), pen="bold")
    sheet.circle(centre, TUBE, fill="paper", pen="bold")
    sheet.line((x - WALL - 6, AXIS), (x + WALL + 6, AXIS), pen="centre")
    sheet.line((x, AXIS - WALL - 6), (x, top + 6), pen="centre")

    sheet.arrow((mouth + 4, top - 9), (mouth + 30, top - 9))
    sheet.label((mouth + 40, top - 9), "$v_in$", colour="second")
    sheet.arrow(*sheet.arc_points(centre, WALL - 5, 70, 12))
    sheet.label(sheet.polar(centre, WALL - 15, 42), "$v_w$", colour="second")
    sheet.arrow(*sheet.arc_points(centre, TUBE + 5, -10, -85))
    sheet.label(sheet.polar(centre, TUBE + 15, -45), "$v_c$", colour="second")
    sheet.dimension((mouth, top - width), (mouth, top), "$b$", offset=7)
    sheet.dimension((x - WALL, AXIS), (x + WALL, AXIS), "$D$", offset=-WALL - 16, side=-1)
