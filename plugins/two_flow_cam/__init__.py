"""A cam safety coupling in which one set of springs guards two branches of a drive."""

from handbook import (
    Axis,
    Calculation,
    Chapter,
    Expr,
    Plot,
    atan,
    choose,
    given,
    hookimpl,
    minimum,
    only_if,
    pi,
    quantity,
    spaced,
    tan,
)

from ..safety_coupling import (
    SUBJECT,
    USUAL_FRICTION_ANGLE,
    USUAL_METAL_FRICTION,
    Duty,
    at_extreme,
    extremes,
    reserve_factor,
    scatter,
    traits,
)
from .figure import schematic

chapter = Chapter(
    "two-flow-cam",
    "Two-flow cam safety coupling",
    subject=SUBJECT,
    version="1.1",
    use_when="One drive feeds two tools, each to be guarded at its own torque.",
    summary="Guards two branches of a drive with one set of springs; each branch trips at its own torque.",
    traits=traits(
        "One set of springs clamps two rings of face cams, which ratchet separately on overload",
        "Yes",
        "Friction on the cams and on the sliding keys, the more so near self-locking",
    ),
)

paper = chapter.reference(
    "paper",
    "Karamyshev V. R. «К расчету двухпоточной кулачковой предохранительной муфты лесохозяйственных машин» (On the "
    "calculation of a two-flow cam safety coupling for forestry machines). Voronezh Forestry Engineering "
    "Institute. In Russian. Journal and year could not be confirmed.",
)
recommendation = chapter.reference(
    "anilovich",
    "Anilovich V. Ya., Manchinsky Yu. A. «Оптимизация параметров кулачковой предохранительной муфты» (Optimising "
    "the parameters of a cam safety coupling). Vestnik mashinostroeniya, 1978, no. 12, pp. 13–16.",
    via=paper,
)
chapter.reference(
    "nartov",
    "Karamyshev V. R., Nartov P. S. «Повышение надежности работы предохранительных муфт лесохозяйственных машин» "
    "(Making the safety couplings of forestry machines more reliable). Voronezh: VGU, 1983.",
    via=paper,
)

F_s = chapter.input(
    "spring_force",
    "F_s",
    "N",
    "Spring force at full cam lift",
    above=0,
    help="Of all springs together, with one flow about to trip: more than the preload.",
)
s = chapter.input(
    "spring_share",
    "s",
    "",
    "Share of the spring force on each pair",
    above=0,
    at_most=1,
    help="1 if the springs clamp both pairs in series; the source's formulas take 0.5.",
)
parallel = chapter.flag(
    "parallel_springs",
    "The drawing shows the spring force divided between the pairs",
    default=False,
    help="Otherwise the machine must also be safe with all of it on each pair.",
)
F_p = chapter.input(
    "pad_force",
    "F_p",
    "N",
    "Force of the elastic pad",
    default=0,
    at_least=0,
    help="On one driving half, at full cam lift; it helps the cams apart.",
)
F_c = chapter.input(
    "centrifugal_force",
    "F_c",
    "N",
    "Axial force from centrifugal action",
    default=0,
    at_least=0,
    help="On one driving half; it holds the cams together.",
)
c = chapter.input(
    "coil_clearance",
    "c",
    "mm",
    "Spring travel left when engaged",
    above=0,
    help="Before the springs go solid, with both flows fully engaged.",
)
alpha = chapter.input(
    "cam_angle",
    "α",
    "deg",
    "Cam angle from the axis",
    above=0,
    below="90 deg",
    help="Between the flank and the shaft's axis; a larger angle trips sooner.",
)
phi = chapter.input(
    "friction_angle",
    "φ",
    "deg",
    "Friction angle",
    at_least=0,
    below="90 deg",
    usual=USUAL_FRICTION_ANGLE,
    help="The arctangent of the friction coefficient between the cams.",
)
on_cams = scatter(chapter, phi, below="90 deg")
f_k = chapter.input(
    "key_friction",
    "f_k",
    "",
    "Key friction",
    at_least=0,
    usual=USUAL_METAL_FRICTION,
    help="The coefficient of a driving half on its key.",
)
on_keys = scatter(chapter, f_k)
d = chapter.input("key_diameter", "d", "mm", "Diameter at the keys", above=0, help="Or the mean diameter of splines.")
z = chapter.input("cam_count", "z", "", "Cams on each half", whole=True, at_least=1, help="Those that bear load.")
b = chapter.input("cam_width", "b", "mm", "Cam width", above=0, help="Measured along the radius.")
p_a = chapter.input(
    "allowable_pressure",
    "p_a",
    "MPa",
    "Allowable pressure",
    above=0,
    usual=("2 MPa", "600 MPa"),
    help="Of the softer cam, for sliding under load.",
)
k_r = reserve_factor(chapter)

F = chapter.step(
    "net_force",
    "F",
    s * F_s + F_c - F_p,
    "Net force on each pair",
    unit="N",
    cite=paper.eq(4),
    standing="reconstructed",
    key=True,
)
chapter.require(
    F > 0,
    "the pads hold the coupling open: the net force on each pair is {{net_force}}, and must be above zero; "
    "raise spring_force or lower pad_force",
)
# A token range must not take the place of the margin.
has_range = given(on_cams.high) & given(on_keys.high) & (on_cams.high >= 1.1 * phi) & (on_keys.high >= 1.1 * f_k)


class Flow:
    """One pair of half-couplings and the branch that it guards. Making one declares it in the chapter."""

    def __init__(self, number: int) -> None:
        self.part = part = chapter.part(number, f"flow {number}")
        self.duty = duty = Duty(part, k_r)
        self.diameter = D = part.input(
            "cam_diameter", "D", "mm", "Cam diameter", above=0, help="To the middle of the cams' width."
        )
        self.height = h = part.input(
            "cam_height", "h", "mm", "Cam height", above=0, help="The axial depth of engagement."
        )

        g = part.step("thrust_ratio", "g", tan(alpha - phi) - D * f_k / d, "Net thrust ratio", cite=paper.eq(6, 7))
        locks = f"{part.label} locks"
        self.torque = T = part.step(
            "trip_torque",
            "T",
            only_if(g > 0, F * D / (2 * g), locks),
            "Trip torque",
            unit="N*m",
            cite=paper.eq(7),
            standing="reconstructed",
            key=True,
        )
        self.lowest, self.highest = extremes(part, "trip_torque", T, on_cams, on_keys)
        series = part.step(
            "series_trip_torque",
            "T_ser",
            only_if(g > 0, (F_s + F_c - F_p) * D / (2 * g), locks),
            "Trip torque if $s = 1$",
            unit="N*m",
            cite=paper.eq(7, note="corrected"),
            standing="reconstructed",
            when=s < 1,
        )
        checked = part.step(
            "checked_trip_torque",
            "T_chk",
            choose(((s < 1) & ~parallel, at_extreme(series, "high", on_cams, on_keys)), otherwise=self.highest),
            "Highest trip torque to allow for",
            unit="N*m",
        )
        part.step(
            "required_spring_force",
            "F_req",
            only_if(g > 0, (2 * duty.needed * g / D - F_c + F_p) / s, locks),
            "Spring force needed at nominal friction",
            unit="N",
            cite=paper.eq(6),
            standing="reconstructed",
        )
        part.step(
            "holding_spring_force",
            "F_hold",
            (F * duty.needed / self.lowest - F_c + F_p) / s,
            "Spring force needed at lowest friction",
            unit="N",
            cite=paper.eq(6),
            standing="reconstructed",
        )
        alpha_s = part.step(
            "self_locking_angle",
            "α_s",
            phi + atan(D * f_k / d),
            "Self-locking angle",
            unit="deg",
            cite=paper.eq(7),
            standing="reconstructed",
        )
        self.locking_angle = part.step(
            "self_locking_angle_max",
            "α_{s,max}",
            at_extreme(alpha_s, "high", on_cams, on_keys),
            "Self-locking angle at highest friction",
            like=alpha_s,
        )

        def pressure_at(torque: Expr) -> Expr:
            return 2 * torque / (D * z * b * h)

        part.step("cam_pressure", "p", pressure_at(duty.needed), "Pressure at the load to be held", unit="MPa")
        p_t = part.step("trip_pressure", "p_t", pressure_at(checked), "Pressure as the cams trip", unit="MPa")

        part.check(
            "not_self_locking",
            self.locking_angle < alpha,
            "Does not self-lock",
            cite=paper.eq(7),
            remedy="Locked, it never trips. Raise $α$ well above {{self_locking_angle_max}}, or cut friction.",
        )
        part.check(
            "locking_margin",
            alpha_s + quantity("5 deg") <= alpha,
            "Well clear of self-locking",
            when=~has_range,
            remedy="Raise $α$ to 5° above {{self_locking_angle}}, this handbook's own margin, or state the true "
            "ranges of both frictions.",
        )
        duty.check(
            self.lowest,
            checked,
            to_raise="If not locked, raise $F_s$ to $F_{hold,{ending}}$.",
            to_lower="Raise $α$; if not locked, lower $F_s$.",
        )
        part.check("pressure", p_t <= p_a, "Cams bear the pressure", remedy="Use more, wider or higher cams.")
        part.check(
            "cams_fit",
            z * h * tan(alpha) < pi * (D - b),
            "Cams fit on their circle",
            unit="mm",
            remedy="Use fewer, lower or narrower cams, or a larger diameter.",
        )
        part.check(
            "diameter_ratio",
            D / d <= 1,
            "Cams within key diameter",
            required=False,
            cite=recommendation,
            remedy="Enlarge $d$ or reduce $D_{ending}$, so that key friction counts for less.",
        )


first, second = Flow(1), Flow(2)

chapter.step(
    "matched_cam_diameter_2",
    "D_{match,2}",
    only_if(
        phi < alpha,
        2 * second.duty.needed * tan(alpha - phi) / (F + 2 * second.duty.needed * f_k / d),
        "the cams lock at any diameter",
    ),
    "Cam diameter of flow 2 that suits these springs",
    unit="mm",
)
c_req = chapter.step(
    "required_clearance",
    "c_req",
    first.height + second.height,
    "Spring travel if both flows trip",
    unit="mm",
    cite=paper.at("text after eq. (7)"),
)
chapter.check(
    "clearance",
    c_req < c,
    "Springs do not go solid",
    cite=paper.at("text after eq. (7)"),
    remedy="Use springs with more than {{required_clearance}} of travel left, or lower cams.",
)

chapter.note(
    "shared_spring_force",
    "Each pair is taken to bear $s$ = {{spring_share}} of the spring force. If the springs clamp them in series, the "
    "torques rise: $T_1$ is then {{series_trip_torque_1}} (here {{trip_torque_1}}), and $T_2$ is "
    "{{series_trip_torque_2}} (here {{trip_torque_2}}). See the erratum.",
    when=s < 1,
    warning=True,
)
chapter.correction(
    "1.1",
    "With a share of the spring force below 1, the machine was not checked against springs in series, which about "
    "double the trip torque. It now is, unless parallel_springs is true.",
    checks=["protects_machine_1", "protects_machine_2"],
)
chapter.correction(
    "1.1",
    "The pressure was checked at the working load, though the cams must bear the highest trip torque.",
    checks=["pressure_1", "pressure_2"],
)
chapter.correction(
    "1.1",
    "Cams passed that do not fit on their circle, or that a little more friction would lock.",
    checks=["cams_fit_1", "cams_fit_2", "locking_margin_1", "locking_margin_2"],
)
chapter.assume(
    "One flow trips at a time, slowly, while the other stays fully engaged.",
    "The flanks are flat, and the cams of a pair share the load equally at their mean diameter.",
    "Both flows have the same cam angle, friction, key diameter, and spring, pad and centrifugal forces.",
    "A driving half slides on its key without tilting. Friction in the thrust bearing and on the bolts is neglected.",
)
chapter.does_not_check("the blows of ratcheting", "wear", "the strength of cams, keys, bolts and springs")
chapter.limit(
    "The trip torque is static. The blows of ratcheting load the drive beyond it, and are not calculated.",
    "The cams begin to lift below the trip torque, as soon as their thrust overcomes the springs' preload. With "
    "stiff springs that may happen in normal work; it is not checked.",
    "A flow that is ratcheting compresses the springs further, and so raises the other's trip torque. To judge "
    "that, calculate again with the spring force at a lift of $h_1 + h_2$. Soft springs keep the rise small.",
    "One spring force serves both flows. If the cam heights differ, the force at the higher lift is on the safe "
    "side for protecting the machine, and that at the lower lift for holding the load.",
    "The pressure is a mean over fully engaged cams. It is far higher on their edges just before "
    "release. Wear, and the strength of cams, keys, bolts and springs, are not calculated.",
    "The source reports a successful rig test but no numbers, so the formulas could not be compared with measurements.",
)
chapter.erratum(
    "The spring force is probably halved in error, on the unsafe side.",
    "The source's formulas give each pair half the spring force, $s = 0.5$. Its text describes springs on tie "
    "bolts that clamp both pairs in series, where each carries all of it: $s = 1$. Such a coupling trips at about "
    "twice the torque that the source predicts. The drawing that would settle it is lost, so $s$ has no default.",
    cite=paper.eq(4, 6, 7),
)
chapter.figure(
    "schematic",
    "Half section, drawn from the source's text with the pairs in series, and a cam unrolled. Not to scale.",
)(schematic)


@chapter.plot(
    "torque_against_angle",
    "Trip torque against cam angle at nominal friction; dots mark this case, and thin lines any stated scatter. "
    "The shaded angles lock at the highest friction.",
)
def torque_against_angle(case: Calculation) -> Plot:
    right_angle = case[pi / 2]
    flows = {first: "accent", second: "second"}
    scale = max(*(case[torque] for flow in flows for torque in (flow.duty.allowable, flow.duty.working)))
    # Near self-locking the torque has no bound; following it all the way would flatten everything else.
    reach = min(10 * scale, max(*(case[flow.highest] or case[flow.torque] or 0 for flow in flows)))
    top = max(2 * scale, 1.2 * reach)
    plot = Plot(Axis.of(alpha, low=0, high=right_angle), Axis("Trip torque", "N*m", low=0, high=top))

    both = case[minimum(first.locking_angle, second.locking_angle)]
    plot.band(x=(0, both), label="both flows lock", colour="warm")
    for flow, other in ((first, second), (second, first)):
        if case[flow.locking_angle > other.locking_angle]:
            plot.band(x=(both, case[flow.locking_angle]), label=f"{flow.part.label} locks", colour="part")

    angles = spaced(0, right_angle, 181)[1:-1]
    for flow, colour in flows.items():
        plot.curve(case, flow.torque, alpha, angles, flow.part.label, colour=colour)
        for extreme in (flow.lowest, flow.highest):
            plot.curve(case, extreme, alpha, angles, colour=colour, thin=True)
        plot.level(y=case[flow.duty.allowable], label=f"allowable $T_{{a{flow.part.ending}}}$", colour=colour)
        plot.points([case[alpha]], [case[flow.torque]], colour=colour)
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
