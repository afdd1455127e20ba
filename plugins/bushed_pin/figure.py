"""The schematic of the pin coupling."""

from handbook import Drawing

AXIS, PIN = 14, 104


def schematic() -> Drawing:
    sheet = Drawing(460, 176)
    sheet.polygon((50, 32), (50, 60), (96, 60), (96, 140), (128, 140), (128, 32), hatch=45)
    sheet.polygon((142, 32), (142, 140), (202, 140), (202, 60), (236, 60), (236, 32), hatch=135)
    for left, right in ((34, 128), (142, 252)):
        sheet.rectangle((left, AXIS), (right, 32), fill="part")
    sheet.rectangle((142, PIN - 19), (202, PIN + 19), fill="warm")
    sheet.rectangle((84, PIN - 8), (208, PIN + 8), fill="tint")
    sheet.rectangle((86, PIN - 13), (96, PIN + 13), fill="part")
    sheet.line((20, AXIS), (266, AXIS), pen="centre")
    sheet.line((22, PIN), (216, PIN), pen="centre")
    sheet.dimension((28, AXIS), (28, PIN), "$D/2$")
    sheet.dimension((128, 140), (142, 140), "$c$", offset=12)
    sheet.dimension((142, 140), (202, 140), "$l$", offset=12)
    sheet.dimension((202, PIN - 19), (202, PIN + 19), "$D_b$", offset=-24, side=-1)
    sheet.dimension((84, PIN - 8), (84, PIN + 8), "$d$", offset=12)
    centre = (370, 88)
    sheet.circle(centre, 78, fill="part")
    sheet.circle(centre, 52, pen="centre")
    sheet.circle(centre, 28, fill="paper")
    for angle in range(0, 360, 60):
        sheet.circle(sheet.polar(centre, 52, angle), 15, fill="warm")
        sheet.circle(sheet.polar(centre, 52, angle), 6.5, fill="tint")
    sheet.dimension((centre[0] - 28, 88), (centre[0] + 28, 88), "$D_h$")
    sheet.dimension((centre[0] - 11, 133), (centre[0] + 11, 133), "$w$")
    return sheet
