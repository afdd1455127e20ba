"""The slip time and the heating of a friction clutch."""

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Expr,
    Input,
    Plot,
    choose,
    exp,
    floor,
    given,
    hookimpl,
    only_if,
    spaced,
    sqrt,
)

from ..machine_parts import book
from .figure import schematic

chapter = Chapter(
    "slip-heat",
    "Heat of a slipping clutch",
    subject="Parts around a coupling",
    summary="Finds how long a clutch slips in a start or a jam, and how hot its faces get.",
)
source = book(chapter, "textbook")
start = source.at("example 11.14, with the outer torques added")

mode = chapter.choice(
    "mode", "Cause of the slip", {"engagement": "a start", "overload": "a jam, at steady speeds"}, default="engagement"
)
engaging = mode.equals("engagement")
T = chapter.input("slip_torque", "T", "N*m", "Slip torque", above=0, help="While sliding.")
omega_1 = chapter.input("speed", "ω_1", "rpm", "Driving speed", above=0, help="When slip begins.")
omega_2 = chapter.input(
    "driven_speed", "ω_2", "rpm", "Driven speed", default=0, below=omega_1, help="When slip begins."
)
J_2 = chapter.input(
    "inertia_driven", "J_2", "kg*m^2", "Driven inertia", optional=True, above=0, help="Needed for a start."
)
T_L = chapter.input("load_torque", "T_L", "N*m", "Load torque", default=0, at_least=0, help="During a start.")
J_1 = chapter.input(
    "inertia_driving",
    "J_1",
    "kg*m^2",
    "Driving inertia",
    optional=True,
    above=0,
    help="Without it, the driver holds its speed.",
)
T_1 = chapter.input(
    "driving_torque",
    "T_1",
    "N*m",
    "Driving torque",
    optional=True,
    at_least=0,
    help="Needed with the driving inertia: a running motor adds much heat.",
)
t_o = chapter.input(
    "overload_time", "t_o", "s", "Duration of the jam", optional=True, above=0, help="Until the drive is stopped."
)
m = chapter.input(
    "heated_mass", "m", "kg", "Heated mass", above=0, help="Only the metal that the heat reaches during the slip."
)
c = chapter.input(
    "specific_heat",
    "c",
    "J/(kg*K)",
    "Specific heat",
    default="460 J/(kg*K)",
    above=0,
    usual=("300 J/(kg*K)", "1500 J/(kg*K)"),
    help="The default is for iron and steel.",
)
EFFUSIVITY = "W*s^0.5/(m^2*K)"
e = chapter.input(
    "effusivity",
    "e",
    EFFUSIVITY,
    "Effusivity of the metal face",
    default=f"13000 {EFFUSIVITY}",
    above=0,
    usual=(f"3000 {EFFUSIVITY}", f"40000 {EFFUSIVITY}"),
    us=EFFUSIVITY,
    help="The root of conductivity × density × specific heat; the default is for steel.",
)
A = chapter.input("friction_area", "A", "cm^2", "Friction area", above=0, help="Of all pairs of faces.")
theta_0 = chapter.input(
    "ambient_temperature",
    "θ_0",
    "degC",
    "Ambient temperature",
    default="20 degC",
    above="0 K",
    usual=("-60 degC", "150 degC"),
)
theta_a = chapter.input(
    "allowable_temperature",
    "θ_a",
    "degC",
    "Allowable temperature",
    above="0 K",
    usual=("60 degC", "700 degC"),
    help="Of the lining, or of its oil.",
)
w_a = chapter.input(
    "allowable_specific_energy",
    "w_a",
    "J/mm^2",
    "Allowable specific energy",
    optional=True,
    above=0,
    usual=("0.02 J/mm^2", "20 J/mm^2"),
    us="ft*lbf/in^2",
)
q_a = chapter.input(
    "allowable_specific_power",
    "q_a",
    "W/mm^2",
    "Allowable specific power",
    optional=True,
    above=0,
    usual=("0.02 W/mm^2", "20 W/mm^2"),
)
t_c = chapter.input(
    "cycle_time", "t_c", "s", "Cycle time", optional=True, above=0, help="From one slip's start to the next."
)
H = chapter.input(
    "cooling", "H", "W/K", "Cooling", optional=True, above=0, help="The heat lost for each kelvin above ambient."
)
tau = chapter.variable("time", "τ", "s", "Time")

chapter.require(~engaging | given(J_2), "inertia_driven: missing; an engagement needs it")
chapter.require(
    ~engaging | ~given(J_1) | given(T_1), "driving_torque: missing; inertia_driving needs it, even if it is zero"
)
chapter.require(engaging | given(t_o), "overload_time: missing; an overload needs it")
chapter.require((given(t_c) & given(H)) | ~(given(t_c) | given(H)), "give both cycle_time and cooling, or neither")


def unused(item: Input, when: Expr, why: str) -> None:
    chapter.note(f"{item.name}_unused", f"{item.name} is not used, as {why}.", when=given(item) & when, warning=True)


for each in (J_2, T_L, J_1):
    unused(each, ~engaging, "the mode is overload")
unused(T_1, ~engaging | ~given(J_1), "the driver holds its speed")
unused(t_o, engaging, "the mode is engagement")

slip = chapter.step("slip_speed", "Δω", omega_1 - omega_2, "Slip speed at first", unit="rpm")
a_2 = chapter.step(
    "driven_acceleration", "a_2", (T - T_L) / J_2, "Acceleration of the driven side", unit="rad/s^2", when=engaging
)
a = chapter.step(
    "closing_rate",
    "a",
    choose((given(J_1), (T - T_1) / J_1 + a_2), otherwise=a_2),
    "Rate at which the speeds close",
    unit="rad/s^2",
    cite=start,
    when=engaging,
)
t = chapter.step(
    "slip_time",
    "t",
    choose((engaging, only_if((T > T_L) & (a > 0), slip / a, "the clutch never takes up the load")), otherwise=t_o),
    "Slip time",
    unit="s",
    cite=start,
    key=True,
)
omega_f = chapter.step(
    "final_speed", "ω_f", omega_2 + a_2 * t, "Common speed at the end", unit="rpm", cite=start, when=engaging
)
P = chapter.step("peak_power", "P", T * slip, "Friction power at first", unit="kW")
W = chapter.step(
    "slip_energy",
    "E",
    choose((engaging, P * t / 2), otherwise=P * t),
    "Heat of one slip",
    unit="J",
    cite=source.at("example 11.14, with the jam added"),
    key=True,
)
q = chapter.step("specific_power", "q", P / A, "Specific power", unit="W/mm^2")
w = chapter.step("specific_energy", "w", W / A, "Specific energy", unit="J/mm^2", us="ft*lbf/in^2")
rise = chapter.step(
    "temperature_rise", "Δθ", W / (m * c), "Rise in one slip", unit="delta_K", cite=source.at("example 12.14"), key=True
)
r = chapter.step("heat_kept", "r", exp(-H * t_c / (m * c)), "Share of the heat left after a cycle", when=given(t_c))
theta_p = chapter.step(
    "peak_temperature",
    "θ_p",
    choose((given(t_c), theta_0 + rise / (1 - r)), otherwise=theta_0 + rise),
    "Highest mean temperature",
    unit="degC",
    key=True,
)
theta_f = chapter.step(
    "face_temperature",
    "θ_f",
    choose((engaging, theta_p + 0.532 * q * sqrt(t) / e), otherwise=theta_p + 1.128 * q * sqrt(t) / e),
    "Temperature of the faces",
    unit="degC",
    key=True,
)

chapter.check(
    "engages",
    a > 0,
    "Speeds meet",
    when=engaging,
    remedy="Raise the slip torque above the driving and the load torque.",
)
chapter.check(
    "lifts_load",
    1.25 * T_L <= T,
    "Clutch takes up the load",
    when=engaging,
    remedy="Raise the slip torque, or start unloaded.",
)
chapter.check(
    "keeps_running",
    T_L <= T_1,
    "Driver carries the load",
    when=engaging & given(J_1),
    remedy="The drive would stall once engaged. Raise the driving torque, or start unloaded.",
)
chapter.check(
    "temperature",
    theta_f - theta_0 <= theta_a - theta_0,
    "Faces bear the rise in temperature",
    remedy="Shorten the slip, or add metal, friction area or cooling.",
)
chapter.check(
    "within_cycle",
    t < t_c,
    "Slip ends within its cycle",
    when=given(t_c),
    remedy="Lengthen the cycle, or shorten the slip.",
)
chapter.check("specific_energy", w <= w_a, "Lining bears the energy", when=given(w_a), remedy="Add friction area.")
chapter.check(
    "specific_power",
    q <= q_a,
    "Lining bears the power",
    when=given(q_a),
    remedy="Add friction area, or slip more slowly.",
)
chapter.check(
    "lining_limits",
    given(w_a) | given(q_a),
    "A limit of the lining is given",
    required=False,
    remedy="State the maker's allowable specific energy or power; the temperature alone may not protect the lining.",
)
chapter.check(
    "repeats",
    given(t_c),
    "A cycle is given",
    required=False,
    remedy="The result holds for one slip from cold. State cycle_time and cooling if slips repeat.",
)

chapter.assume(
    "The torques are constant and applied at once, and the shafts are rigid.",
    "Friction does not fade, and all the heat goes evenly into the heated mass.",
)
chapter.limit(
    "Hot spots on uneven faces are not covered, nor wear.",
    "No published example was found for a jam, for the outer torques, or for a cycle; they are tested by the energy "
    "balance.",
)
chapter.does_not_check("hot spots", "fading and wear of the lining")
chapter.figure("schematic", "Two masses and the clutch between them.")(schematic)


@chapter.plot("speeds", "The two speeds through the slip.")
def speeds(case: Calculation) -> Plot:
    plot = Plot(Axis.of(tau), Axis("Speed", "rpm"), height=130)
    if case[t]:
        for speed, label in ((omega_1, "driving side"), (omega_2, "driven side")):
            plot.line([0, case[t]], [case[speed], case[omega_f if case[engaging] else speed]], label)
    return plot


@chapter.plot("temperatures", "The mean temperature over repeated slips, from cold.", when=given(t_c))
def temperatures(case: Calculation) -> Plot:
    plot = Plot(Axis.of(tau), Axis("Temperature", "degC"), height=150)
    done = floor(tau / t_c)
    warmth = theta_0 + rise * (1 - r ** (done + 1)) / (1 - r) * r ** (tau / t_c - done)
    last = min(40, max(5, case[floor(3 * m * c / (H * t_c))] or 0)) - 0.001
    cycles = [min(n + share, last) for n in range(40) for share in spaced(0, 0.999, 4)]
    plot.curve(case, warmth, tau, [case[t_c] * each for each in cycles])
    plot.level(y=case[theta_p], label="limit of the peaks", colour="muted")
    plot.level(y=case[theta_a], label="allowable at the faces")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
