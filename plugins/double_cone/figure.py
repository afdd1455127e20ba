"""The schematic of the double-cone coupling."""

from handbook import Drawing

AXIS, MIDDLE = 28, 140


def schematic() -> Drawing:
    sheet = Drawing(460, 200)
    _section(sheet)
    _slot(sheet)
    return sheet


def _section(sheet: Drawing) -> None:
    left, right = MIDDLE - 72, MIDDLE + 72
    # The driven half: a ring whose bore is two cones, widest in the middle.
    ring = [(left, 122), (MIDDLE, 163.6), (right, 122), (right, 178), (left - 12, 178), (left - 12, AXIS + 12)]
    sheet.polygon(*ring, (left - 34, AXIS + 12), (left - 34, AXIS), (left, AXIS), hatch=45)
    sheet.polygon((left + 8, AXIS), (right + 36, AXIS), (right + 36, AXIS + 14), (left + 8, AXIS + 14), hatch=135)
    for side in (-1, 1):
        inner, outer, pin = MIDDLE + 20 * side, MIDDLE + 64 * side, MIDDLE + 42 * side
        sheet.polygon((inner, 72), (inner, 147), (outer, 121.6), (outer, 72), fill="part")
        sheet.polygon((inner, 147), (inner, 152), (outer, 126.6), (outer, 121.6), fill="second")
        sheet.rectangle((pin - 4, AXIS + 14), (pin + 4, 92), fill="tint")
    sheet.spring((MIDDLE - 20, 112), (MIDDLE + 20, 112), coils=4, width=13)
    sheet.arrow((MIDDLE - 3, 128), (MIDDLE - 19, 128))
    sheet.arrow((MIDDLE + 3, 128), (MIDDLE + 19, 128))
    sheet.label((MIDDLE, 138), "$P$", colour="second")
    sheet.line((left - 44, AXIS), (right + 62, AXIS), pen="centre")

    sheet.line((MIDDLE + 42, 139.3), (right + 56, 139.3), pen="thin", colour="accent")
    sheet.dimension((right + 52, AXIS), (right + 52, 139.3), "$R_m$", side=-1)
    sheet.line((MIDDLE + 46, 83), (right + 46, 83), pen="thin", colour="accent")
    sheet.dimension((right + 42, AXIS), (right + 42, 83), "$R$")
    sheet.line((right, 122), (right + 36, 101.2), pen="thin", colour="accent")
    sheet.line((right, 122), (right + 36, 122), pen="thin", colour="accent")
    sheet.angle((right, 122), 27, -30, 0, "$α/2$")
    sheet.dimension((MIDDLE - 64, 121.6), (MIDDLE - 20, 147), "$b/2$", offset=-7, side=-1)

    sheet.callout((left - 6, 165), (46, 186), "driven half")
    sheet.callout((MIDDLE + 30, 143.5), (MIDDLE + 50, 190), "lining")
    sheet.callout((MIDDLE - 56, 98), (40, 108), "shoe")
    sheet.callout((MIDDLE - 42, 58), (40, 72), "pin")
    sheet.callout((MIDDLE + 20, AXIS + 6), (MIDDLE + 34, 12), "driving half")


def _slot(sheet: Drawing) -> None:
    pin, slope = (378.0, 108.0), 60
    sheet.rectangle((324, 50), (430, 180), fill="part")
    upper, lower = sheet.polar(pin, 42, slope), sheet.polar(pin, -42, slope)
    ends = (sheet.arc_points(upper, 9, slope - 90, slope + 90), sheet.arc_points(lower, 9, slope + 90, slope + 270))
    sheet.polygon(*ends[0], *ends[1], fill="paper")
    sheet.line(sheet.polar(pin, -58, slope), sheet.polar(pin, 66, slope), pen="centre")
    sheet.circle(pin, 9, fill="tint")
    sheet.line(pin, (378, 170), pen="thin", colour="accent")
    sheet.arrow(pin, (378, 138))
    sheet.label((374, 138), "$T/R$", align="right", colour="second")
    sheet.arrow(pin, (326, 108))
    sheet.label((329, 99), "thrust", align="left", colour="second")
    sheet.angle(pin, 54, slope, 90, "$β$")
    sheet.arrow((442, 80), (442, 136), colour="ink")
    sheet.label((442, 146), "turns", size=7.5)
    sheet.arrow((414, 38), (446, 38), colour="ink")
    sheet.label((410, 38), "spring pushes the shoe", align="right", size=7.5)
    sheet.label((378, 190), "a shoe, its slot and pin")
