"""The report's section on tolerances."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup, escape

from handbook.calculation.spread import Scatter
from handbook.document.report import Report
from handbook.formula.expr import Variable
from handbook.graphics.axis import Axis
from handbook.graphics.plot import Plot
from handbook.units.printing import round_given, round_text, typographic, with_unit

Row = tuple[Markup | str, ...]


class ScatterSection:
    def __init__(self, report: Report, scatter: Scatter) -> None:
        self.report, self.scatter, self.variables = report, scatter, report.chapter.variables

    @property
    def allowed(self) -> str:
        return f"{round_given(100 * self.scatter.allowed_failures)}\u00a0%"

    def _span(self, variable: Variable, low: float, high: float, *, given: bool = False) -> str:
        unit, rounded = variable.unit_in(self.report.units), round_given if given else round_text
        for digits in range(4, 12):
            ends = [rounded(unit.from_si(each), digits) for each in (low, high)]
            if ends[0] != ends[1] or not high - low > 1e-10 * abs(high):
                break
        return f"{typographic(ends[0])} to {with_unit(ends[1], unit)}"

    def _drivers(self, shares: Mapping[str, float]) -> Markup:
        leading = [(self.variables[name], share) for name, share in shares.items() if share >= 0.05][:3]
        return Markup(", ").join(
            escape(item.name.rpartition(".")[0] + " " * ("." in item.name))
            + self.report.symbol(item)
            + f"\u00a0{100 * share:.0f}\u00a0%"
            for item, share in leading
        ) or escape("–")

    def inputs(self) -> Iterator[Row]:
        for each in self.scatter.tolerances:
            title = self.report.text(each.item.title) + " " + self.report.symbol(each.item)
            yield (
                title,
                self.report.value(each.item.name),
                self._span(each.item, each.low, each.high, given=True),
                each.distribution,
            )

    def results(self) -> Iterator[Row]:
        for each in self.scatter.results:
            variable = self.variables[each.name]
            unit = variable.unit_in(self.report.units)
            figures = ["undefined"] * 3
            if each.mean is not None and each.low is not None and each.high is not None:
                deviation = round_text((each.deviation or 0) / float(unit.factor), 3)
                figures = [
                    with_unit(round_text(unit.from_si(each.mean)), unit),
                    with_unit(deviation, unit),
                    self._span(variable, each.low, each.high),
                ]
            yield self.report.text(variable.title), *figures, str(each.undefined), self._drivers(each.drivers)

    def checks(self) -> Iterator[Row]:
        for each in self.scatter.checks:
            check = self.report.chapter.checks[each.name]
            title = ("" if check.required else "Advisory: ") + self.report.text(check.title)
            chance = each.text if each.affected else "no tolerance reaches it"
            yield title, str(each.failed), str(each.undefined), chance, self._drivers(each.drivers)

    def figure(self) -> Markup:
        """The histogram of the first key result that scatters."""
        for each in self.scatter.results:
            if each.histogram:
                variable = self.variables[each.name]
                centres, shares = zip(*each.histogram, strict=True)
                margin = centres[1] - centres[0]
                plot = Plot(
                    Axis.of(variable, low=centres[0] - margin, high=centres[-1] + margin),
                    Axis("Share of the samples", "%", low=0),
                    height=150,
                )
                plot.band(x=(each.low, each.high), label="the middle 95 %", colour="tint")
                plot.bars(centres, shares, colour="accent")
                plot.level(x=self.report.calculation[variable], label="nominal", colour="second")
                return self.report.medium.picture(plot.scene(self.report.units), f"Histogram of {each.name}")
        return Markup()
