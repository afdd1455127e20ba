"""The schematic of the leaf-spring coupling."""

from handbook import Drawing


def schematic() -> Drawing:
    sheet = Drawing(460, 190)
    _end_view(sheet)
    _pack(sheet)
    return sheet


def _end_view(sheet: Drawing) -> None:
    centre = (88.0, 100.0)
    sheet.circle(centre, 78, hatch=45)
    sheet.circle(centre, 66, fill="paper")
    sheet.circle(centre, 60, pen="centre")
    for turn in range(0, 360, 90):
        cam = [(66, 22), (55, 12), (55, 6), (66, -4)]
        sheet.polygon(*(sheet.polar(centre, radius, turn + 45 + angle) for radius, angle in cam), fill="part")
        for leaf in range(3):
            path = [sheet.polar(centre, 22 + 1.9 * n - 1.8 * leaf, turn - 20 + 3.1 * n) for n in range(21 - 4 * leaf)]
            sheet.line(*path, colour="second")
    sheet.circle(centre, 26, hatch=135)
    sheet.circle(centre, 11, fill="paper")
    sheet.dimension((28, 100), (148, 100), "$D$", offset=-86, side=-1)
    sheet.callout(sheet.polar(centre, 72, 125), (34, 182), "driven")
    sheet.callout(sheet.polar(centre, 19, 60), (128, 182), "driving half")
    sheet.callout(sheet.polar(centre, 61, -36), (172, 42), "cam")


def _pack(sheet: Drawing) -> None:
    root, tip, base = 232, 392, 62

    def bent(x: float, level: float) -> tuple[float, float]:
        share = (x - root) / (tip - root)
        return x, level + 22 * share**2 * (3 - share) / 2

    sheet.rectangle((212, 70), (root, 112), hatch=135)
    sheet.line((root, 84), (tip + 44, 84), pen="dashed", colour="muted")
    for leaf, end in enumerate((tip, 344, 296)):
        xs = [root + (end - root) * n / 16 for n in range(17)]
        lower, upper = [bent(x, 84 + 5 * leaf) for x in xs], [bent(x, 89 + 5 * leaf) for x in xs]
        sheet.polygon(*lower, *reversed(upper), fill="warm")
    sheet.polygon(
        (300, 48), (300, base), (348, base), (tip, 106), (410, 106), (426, base), (440, base), (440, 48), hatch=45
    )
    sheet.line((348, base), (348, 83), pen="thin", colour="accent")
    sheet.angle((348, base), 17, 45, 90, "")
    sheet.label((342, 75), "$α$", colour="accent")
    sheet.line((410, 106), (tip + 48, 106), pen="thin", colour="accent")
    sheet.dimension((tip + 42, 84), (tip + 42, 106), "$λ$", side=-1)
    sheet.dimension((root, 112), (tip, 112), "$l$", offset=46)
    sheet.arrow((tip + 5, 146), (tip + 5, 108))
    sheet.label((tip + 9, 138), "$F$", align="left", colour="second")
    sheet.callout((270, 98), (280, 136), "$i$ leaves, each $b × h$")
    sheet.arrow((340, 34), (390, 34))
    sheet.label((336, 34), "$2T/(z D)$ drives the pack over the cam", align="right", colour="second", size=7.5)
