"""The schematic of the slipping clutch."""

from handbook import Drawing

AXIS = 62


def schematic() -> Drawing:
    sheet = Drawing(460, 126)
    for side, number, name, torque in ((-1, 1, "driving side", "$T_1$"), (1, 2, "driven side", "$T_L$")):
        mass, end = 230 + side * 110, 230 + side * 180
        sheet.line((230 + side * 16, AXIS), (end, AXIS), pen="bold")
        sheet.rectangle((mass - 16, AXIS - 32), (mass + 16, AXIS + 32), fill="part")
        sheet.label((mass, AXIS), f"$J_{number}$")
        sheet.label((mass, AXIS - 44), f"{name}, $ω_{number}$", size=7.5)
        sheet.rectangle((230 + side * 3, AXIS - 40), (230 + side * 16, AXIS + 40), fill="warm")
        sheet.arrow(*sheet.arc_points((end - 14, AXIS), 20, side * 60, -side * 60))
        sheet.label((end, AXIS + 28), torque, colour="second")
    sheet.rectangle((227, AXIS - 36), (233, AXIS + 36), fill="second")
    sheet.callout((240, AXIS + 30), (256, 116), "heated mass $m$")
    sheet.callout((230, AXIS + 24), (204, 116), "faces: area $A$, torque $T$")
    return sheet
