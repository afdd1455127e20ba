"""The schematic of the keyed joint."""

from handbook import Drawing


def schematic() -> Drawing:
    sheet = Drawing(460, 164)
    x, y = centre = (110, 78)
    radius, half, bottom, top = 44, 14, 106, 132
    sheet.circle(centre, 72, hatch=135)
    sheet.circle(centre, radius, fill="part")
    sheet.rectangle((x - half, bottom), (x + half, top + 3), fill="paper")
    sheet.rectangle((x - half, bottom), (x + half, top), fill="tint")
    sheet.dimension((x - radius, y), (x + radius, y), "$d$", side=-1)
    sheet.dimension((x - half, bottom), (x + half, bottom), "$b$", offset=-7, side=-1)
    sheet.dimension((x + half, bottom), (x + half, top), "$h$", offset=-70, side=-1)
    sheet.dimension((x, bottom), (x, y + radius), "$t_1$", offset=84)
    sheet.callout((150, 32), (186, 16), "hub")
    left, right, middle = 290, 400, 82
    sheet.rectangle((256, 38), (440, 126), fill="part")
    outline = [*sheet.arc_points((left, middle), half, 90, 270), *sheet.arc_points((right, middle), half, -90, 90)]
    sheet.polygon(*outline, fill="tint")
    sheet.line((246, middle), (450, middle), pen="centre")
    sheet.dimension((left, middle + half), (right, middle + half), "$l$", offset=12)
    sheet.dimension((left - half, middle), (right + half, middle), "$L$", offset=-26, side=-1)
    return sheet
