"""The schematic of the shear-pin coupling."""

from handbook import Drawing

AXIS, PIN, JOINT = 22, 104, 140


def schematic() -> Drawing:
    sheet = Drawing(460, 160)
    _section(sheet)
    _face(sheet)
    return sheet


def _section(sheet: Drawing) -> None:
    for side, hatch, name in ((-1, 45, "driving half"), (1, 135, "driven half")):
        outline = [(0, AXIS), (0, 138), (44, 138), (44, 56), (94, 56), (94, AXIS)]
        sheet.polygon(*((JOINT + side * x, y) for x, y in outline), hatch=hatch)
        sheet.rectangle((JOINT, PIN - 18), (JOINT + side * 44, PIN + 18), fill="tint")
        sheet.label((JOINT + side * 50, 10), name)
    sheet.rectangle((JOINT - 54, PIN - 7), (JOINT + 54, PIN + 7), fill="warm")
    sheet.line((JOINT, PIN - 14), (JOINT, PIN + 14), pen="bold", colour="alarm")
    for reach, height in ((104, AXIS), (64, PIN)):
        sheet.line((JOINT - reach, height), (JOINT + 120, height), pen="centre")
    sheet.dimension((JOINT - 54, PIN - 7), (JOINT - 54, PIN + 7), "$d$", offset=18)
    sheet.dimension((JOINT + 112, AXIS), (JOINT + 112, PIN), "$D/2$", side=-1)
    sheet.callout((JOINT + 32, PIN + 13), (JOINT + 62, 140), "hardened bush")
    sheet.callout((JOINT, PIN + 10), (JOINT - 56, 146), "shear plane")


def _face(sheet: Drawing) -> None:
    centre = (378.0, 80.0)
    sheet.circle(centre, 68, fill="part")
    sheet.circle(centre, 14, fill="paper")
    sheet.line(*sheet.arc_points(centre, 48, 0, 360), pen="centre")
    pins = [sheet.polar(centre, 48, angle) for angle in (90, 210, 330)]
    for pin in pins:
        sheet.circle(pin, 11, fill="tint")
        sheet.circle(pin, 5, fill="warm")
    sheet.dimension(pins[1], pins[2], "$s$", side=-1)
    sheet.callout(pins[0], (420, 150), "$z$ pins")
