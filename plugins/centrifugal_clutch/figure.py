"""The schematic of the centrifugal clutch."""

from handbook import Drawing

CENTRE, DRUM = (230, 92), 76


def schematic() -> Drawing:
    sheet = Drawing(460, 184)
    sheet.circle(CENTRE, DRUM + 10, hatch=45)
    sheet.circle(CENTRE, DRUM, fill="paper")
    for middle in (0, 90, 180, 270):
        for inner, outer, fill in ((DRUM - 5, DRUM, "second"), (48, DRUM - 5, "tint")):
            arcs = (sheet.arc_points(CENTRE, radius, middle - 30, middle + 30) for radius in (outer, inner))
            sheet.polygon(*next(arcs), *next(arcs)[::-1], fill=fill)
        sheet.spring(sheet.polar(CENTRE, 14, middle), sheet.polar(CENTRE, 48, middle), coils=4, width=9)
    sheet.circle(CENTRE, 14, fill="part")
    for angle in (-30, 30):
        sheet.line(sheet.polar(CENTRE, DRUM, angle), sheet.polar(CENTRE, 104, angle), pen="thin", colour="accent")
    sheet.angle(CENTRE, 100, -30, 30, "$θ$")
    sheet.dimension(CENTRE, sheet.polar(CENTRE, DRUM, 45), "$R$", side=-1)
    sheet.dimension(CENTRE, sheet.polar(CENTRE, 60, 225), "$r$")
    sheet.line(*sheet.arc_points(CENTRE, 60, 180, 225), pen="centre")
    sheet.callout(sheet.polar(CENTRE, 60, 180), (124, 92), "shoe, mass $m$")
    sheet.callout(sheet.polar(CENTRE, 32, 90), (150, 164), "spring, $F_s$")
    sheet.callout(sheet.polar(CENTRE, DRUM + 5, 215), (130, 30), "driven drum")
    sheet.callout(sheet.polar(CENTRE, DRUM - 2, 290), (310, 12), "lining, width $b$")
    return sheet
