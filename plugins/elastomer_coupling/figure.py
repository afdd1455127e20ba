"""The schematic of the elastomer coupling."""

from handbook import Drawing

AXIS = 70


def schematic() -> Drawing:
    sheet = Drawing(460, 140)
    for x, symbol, name, peak in ((60, "$J_A$", "driver", "$T_AS$"), (220, "$J_L$", "machine", "$T_LS$")):
        sheet.rectangle((x - 20, AXIS - 32), (x + 20, AXIS + 32), fill="part")
        sheet.label((x, AXIS), symbol)
        sheet.label((x, AXIS - 44), name, size=7.5)
        sheet.arrow((x - 16, AXIS + 42), (x + 16, AXIS + 42))
        sheet.label((x, AXIS + 54), peak, colour="second")
    sheet.spring((80, AXIS), (200, AXIS), coils=5, width=18, colour="second")
    sheet.label((140, AXIS + 22), "elastomer, $C$")
    centre = (350, AXIS)
    for n in range(8):
        for start, end, fill in ((0, 24, "tint" if n % 2 else "part"), (24, 45, "second")):
            outer, inner = (sheet.arc_points(centre, radius, 45 * n + start, 45 * n + end) for radius in (54, 26))
            sheet.polygon(*outer, *inner[::-1], fill=fill)
    sheet.circle(centre, 26, fill="second")
    sheet.circle(centre, 18, fill="paper")
    sheet.callout(sheet.polar(centre, 44, 57), (400, 128), "driving jaw")
    sheet.callout(sheet.polar(centre, 44, 12), (410, 92), "driven jaw")
    sheet.callout(sheet.polar(centre, 44, 305), (400, 16), "elastomer")
    return sheet
