"""What every safety coupling has in common: its duty, and the two checks on its trip torque."""

from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Literal

from handbook import Calculation, Chapter, Expr, Input, Lining, Part, Plot, Step, Variable, choose, given

SUBJECT = "Safety couplings"
USUAL_METAL_FRICTION = (0.02, 0.6)
USUAL_FRICTION_ANGLE = ("1 deg", "31 deg")
USUAL_SPRING_MODULUS = ("10 GPa", "250 GPa")
USUAL_LINING_FRICTION = (0.03, 0.8)
USUAL_LINING_PRESSURE = ("0.03 MPa", "10 MPa")


def traits(works: str, resets: str, accuracy: str) -> dict[str, str]:
    """A coupling's row in the website's comparison."""
    return {"How it works": works, "Resets itself": resets, "What governs accuracy": accuracy}


def reserve_factor(chapter: Chapter) -> Variable:
    return chapter.input(
        "reserve_factor",
        "k_r",
        "",
        "Reserve factor",
        default=1.25,
        at_least=1,
        help="Keeps ordinary peaks of load from tripping the coupling; 1.25 is customary.",
    )


class Duty:
    """The torque that a coupling must carry, and the torque that it must never pass on."""

    def __init__(self, owner: Chapter | Part, reserve: Variable | None = None) -> None:
        self._owner = owner
        self.working = owner.input(
            "working_torque",
            "T_w",
            "N*m",
            "Working torque",
            above=0,
            help="The greatest torque of normal work, at the coupling's shaft.",
        )
        if reserve is None:
            assert isinstance(owner, Chapter), "the parts of a chapter share one reserve factor"
            reserve = reserve_factor(owner)
        self.allowable = owner.input(
            "allowable_torque",
            "T_a",
            "N*m",
            "Allowable torque",
            above=0,
            help="What the weakest part behind the coupling can bear.",
        )
        self.needed = reserve * self.working

    def check(
        self, lowest: Expr, highest: Expr, *, to_raise: str, to_lower: str, protects: str = "Protects the machine"
    ) -> None:
        """Add the checks `holds_load` and `protects_machine`, with what to change if each fails."""
        self._owner.check("holds_load", self.needed <= lowest, "Holds the working load", remedy=to_raise)
        self._owner.check("protects_machine", highest <= self.allowable, protects, remedy=to_lower)

    def shade(self, plot: Plot, case: Calculation) -> None:
        """Mark on a plot of torque the band in which the trip torque must lie."""
        if case[self.needed] <= case[self.allowable]:
            plot.band(y=(case[self.needed], case[self.allowable]), label="allowed band")


@dataclass(frozen=True)
class Scatter:
    """A friction input with the optional ends of its range."""

    nominal: Variable
    low: Variable
    high: Variable


def scatter(
    chapter: Chapter, nominal: Variable, *, below: Expr | str | None = None, lining: Lining | None = None
) -> Scatter:
    """Add `NAME_min` and `NAME_max` to a friction input, and a warning for a case that leaves them out."""
    name, title, unit = nominal.name, nominal.title.lower(), str(nominal.unit)
    base, _, subscript = nominal.symbol.partition("_")
    low_symbol, high_symbol = (f"{base}_{{{subscript}{',' if subscript else ''}{end}}}" for end in ("min", "max"))
    advice = "Over wear, lubrication and temperature."
    usual = nominal.usual if isinstance(nominal, Input) else None
    low = chapter.input(
        f"{name}_min",
        low_symbol,
        unit,
        f"Lowest {title}",
        default=nominal,
        at_least=0,
        at_most=nominal,
        usual=usual,
        help=advice,
    )
    high = chapter.input(
        f"{name}_max",
        high_symbol,
        unit,
        f"Highest {title}",
        default=nominal,
        at_least=nominal,
        below=below,
        usual=usual,
        help=advice,
    )
    if lining is not None:
        assert isinstance(nominal, Input)
        lining.fill_friction(nominal, low, high)
    unstated = f"the checks do not cover any scatter of the {title}. State {name}_min and {name}_max to include it."
    chapter.note(
        f"{name}_nominal",
        f"Checked at nominal friction only: {unstated}",
        when=~given(low) & ~given(high),
        warning=True,
    )
    for end, other in ((low, high), (high, low)):
        text = f"{end.name} is not stated, so that end of the range is checked at nominal friction only."
        chapter.note(f"{end.name}_nominal", text, when=~given(end) & given(other), warning=True)
    return Scatter(nominal, low, high)


def at_extreme(result: Variable, end: Literal["low", "high"], *frictions: Scatter) -> Expr:
    """A result with every friction at one end of its range; simply itself where no such end is stated."""
    ends: dict[Variable, Variable] = {friction.nominal: getattr(friction, end) for friction in frictions}
    return choose((reduce(or_, map(given, ends.values())), result.replacing(ends)), otherwise=result)


def extremes(owner: Chapter | Part, name: str, torque: Step, *frictions: Scatter) -> tuple[Step, Step]:
    """Add `NAME_min` and `NAME_max`: a torque that rises with friction, at the two ends of its range."""
    title = name.replace("_", " ")
    return (
        owner.step(f"{name}_min", "T_min", at_extreme(torque, "low", *frictions), f"Lowest {title}", like=torque),
        owner.step(f"{name}_max", "T_max", at_extreme(torque, "high", *frictions), f"Highest {title}", like=torque),
    )
