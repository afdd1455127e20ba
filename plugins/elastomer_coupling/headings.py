"""What makers call the columns of a catalogue. A fallback counts only where no column has a better name."""

from typing import Any


def _names(aliases: str, fallbacks: str = "") -> dict[str, Any]:
    return {"aliases": tuple(aliases.split(", ")), "fallbacks": tuple(filter(None, fallbacks.split(", ")))}


HEADINGS = {
    "size": _names(
        "coupling size, größe, grösse, baugröße, типоразмер", "type, model, typ, designation, coupling, тип"
    ),
    "rated_torque": _names(
        "nominal torque, torque rated, torque nominal, nom torque, torque nom, torque TKN, rated TKN, TKN, "
        "nenndrehmoment, nennmoment, номинальный момент, номинальный крутящий момент",
        "TN, continuous torque",
    ),
    "max_torque": _names(
        "maximum torque, torque max, torque maximum, peak torque, torque peak, torque TK max, TK max, "
        "maximaldrehmoment, max drehmoment, максимальный момент, максимальный крутящий момент",
        "T max",
    ),
    "max_speed": _names(
        "maximum speed, speed max, speed maximum, n max, max drehzahl, höchstdrehzahl, максимальная частота вращения",
        "permissible speed, speed limit, speed, drehzahl",
    ),
    "max_bore": _names(
        "maximum bore, bore max, bore maximum, finish bore max, max finish bore, d max, max bohrung, bohrung max"
    ),
    "stiffness": _names(
        "dynamic torsional stiffness, dyn torsional stiffness, torsional stiffness dynamic, torsional stiffness dyn, "
        "dynamic stiffness, stiffness dynamic, stiffness dyn, CT dyn, C dyn, dyn drehfedersteife",
        "torsional stiffness, drehfedersteife, крутильная жёсткость, CT",
    ),
    "hub_inertia": _names(
        "inertia per hub, moment of inertia per hub, inertia of one hub, inertia hub, J hub",
        "mass moment of inertia, moment of inertia, inertia, massenträgheitsmoment, момент инерции, J",
    ),
}
