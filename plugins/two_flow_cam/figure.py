"""The schematic of the two-flow cam coupling."""

from handbook import Drawing

AXIS, MIDDLE = 22, 150
KEY, BOLT, CAMS_1, CAMS_2 = 54, 88, 146, 122


def schematic() -> Drawing:
    sheet = Drawing(460, 205)
    _section(sheet)
    _section_labels(sheet)
    _cam(sheet)
    return sheet


def _section(sheet: Drawing) -> None:
    collar = [(MIDDLE + 10, KEY), (MIDDLE + 10, 76), (MIDDLE - 10, 76), (MIDDLE - 10, KEY)]
    sheet.polygon((84, AXIS), (216, AXIS), (216, KEY), *collar, (84, KEY), hatch=45)
    for side, cams, rim in ((-1, CAMS_1, 176), (1, CAMS_2, 164)):
        collar_face, back, face, inner, outer = (MIDDLE + side * across for across in (10, 4, 22, 34, 54))
        sheet.rectangle((inner, KEY), (outer, cams + 8), fill="part")
        sheet.rectangle((back, 104), (face, rim), hatch=135)
        sheet.rectangle((face, cams - 8), (inner, cams + 8), fill="second")
        sheet.rectangle((collar_face, 60), (inner, 74), fill="warm")
        sheet.rectangle((inner - 4 * side, KEY - 4), (outer + 8 * side, KEY + 4), fill="tint")
    sheet.circle((MIDDLE, 134), 6, fill="paper")
    sheet.rectangle((96, BOLT - 2), (256, BOLT + 2), fill="paper")
    for left in (90, 244):
        sheet.rectangle((left, BOLT - 8), (left + 6, BOLT + 8), fill="muted")
    sheet.spring((204, BOLT), (244, BOLT), coils=4, width=15)
    sheet.line((26, AXIS), (290, AXIS), pen="centre")


def _section_labels(sheet: Drawing) -> None:
    for start, end in ((234, 205), (66, 95)):
        sheet.arrow((start, 105), (end, 105))
        sheet.label(((start + end) / 2, 113), "$F_s$", colour="second")
    # Only half the coupling is drawn, so each dimension is a radius.
    for edge, x, level, text, side in (
        (96, 36, CAMS_1, "$D_1/2$", 1),
        (204, 268, CAMS_2, "$D_2/2$", -1),
        (88, 72, KEY, "$d/2$", 1),
    ):
        sheet.line((edge, level), (x - 3 * side, level), pen="thin", colour="accent")
        sheet.dimension((x, AXIS), (x, level), text, side=side)
    sheet.dimension((96, CAMS_1 - 8), (96, CAMS_1 + 8), "", offset=7)
    sheet.label((83, CAMS_1 + 7), "$b$", colour="accent")
    for target, at, text in (
        ((136, 170), (112, 196), "driven half, flow 1"),
        ((164, 158), (180, 196), "driven half, flow 2"),
        ((122, 150), (104, 181), "cams"),
        ((104, 151), (84, 167), "driving half"),
        ((MIDDLE + 1, 135), (200, 172), "thrust bearing"),
        ((196, 126), (212, 146), "driving half"),
        ((230, BOLT - 4), (230, 66), "springs"),
        ((208, KEY), (226, 44), "key"),
        ((172, 66), (190, 10), "elastic pad"),
        ((142, 36), (146, 10), "hub"),
        ((122, BOLT), (108, 10), "tie bolt"),
    ):
        sheet.callout(target, at, text)


def _cam(sheet: Drawing) -> None:
    root, tip, low, high = 358, 392, 44, 180
    profile = [(tip, low), (tip, 52), (root, 86), (root, 104), (tip, 138), (tip, 156), (368, high)]
    sheet.polygon((342, low), *profile, (342, high), hatch=135)
    sheet.polygon((436, low), *profile, (436, high), fill="part")
    sheet.line((root, 104), (404, 104), pen="thin", colour="accent")
    sheet.line((root, 86), (root, low), pen="thin", colour="accent")
    sheet.dimension((root, low), (tip, low), "$h$", offset=-8, side=-1)
    sheet.angle((root, 104), 17, 0, 45, "$α$")
    contact = (387, 133)
    sheet.arrow(contact, (418, 133))
    sheet.label((412, 142), "$F_a$", colour="second")
    sheet.arrow(contact, (387, 90))
    sheet.label((390, 88), "$F_t$", align="left", colour="second")
    sheet.arrow((459, 68), (437, 68))
    sheet.label((449, 77), "$F$", colour="second")
    sheet.arrow((448, 116), (448, 156), colour="ink")
    sheet.label((448, 164), "turns", size=7.5)
    sheet.label((354, 188), "driven", size=7.5)
    sheet.label((408, 188), "driving", size=7.5)
    sheet.line((336, 12), (404, 12), pen="centre")
    sheet.label((408, 12), "shaft's axis", align="left", size=7.5)
