"""Whether yearly series rise and fall together."""

from heapq import nlargest

from handbook import Chapter, Column, Table, hookimpl

from . import plots
from .signs import FEW, MOST_SERIES, SOURCE_CRITERION, compare_series, severity

LOOSEST_LEVEL = 0.1

chapter = Chapter(
    "sign-correlation",
    "Sign correlation of yearly series",
    subject="Forest statistics",
    version="1.1",
    summary="Tests whether series such as cone crops or ring widths rise and fall in the same years.",
    verdicts=("Synchrony shown", "Synchrony not shown"),
)

paper = chapter.reference(
    "paper",
    "A paper on the cone crops of the Siberian dwarf pine (кедровый стланик). In Russian. The scan holds only its "
    "end: title, authors, journal and year could not be confirmed.",
)
chapter.reference("bernstein", "Bernstein S. N. «Теория вероятностей» (Probability theory). Moscow, 1946.", via=paper)
chapter.reference("dplr", "dplR, the dendrochronology library for R.", via="its scoring is taken at second hand")

series = chapter.table(
    "series",
    "Yearly series",
    [Column("year", "Year", kind="whole", key=True, aliases=("years", "yr", "год", "rok"))],
    others=Column("series", missing=True, missing_codes=(-99, -99.9, -99.99, -999, -999.9, -9999, -9999.9)),
    help=f"The year, then a column for each of up to {MOST_SERIES} series; or a Tucson file (.rwl). An empty cell "
    "or NA is a missing value.",
)
alpha = chapter.input(
    "significance",
    "α",
    "",
    "Significance level",
    default=0.05,
    above=0,
    below=1,
    help="The accepted chance of calling one unrelated pair synchronous.",
)
min_overlap = chapter.input(
    "min_overlap",
    "N_min",
    "",
    "Changes that a pair needs",
    default=5,
    whole=True,
    at_least=1,
    help="A pair with fewer shared changes is left out, and listed.",
)

count = chapter.output("series_count", "m", "Series")
tested = chapter.output("pair_count", "M", "Pairs tested", key=True)
skipped = chapter.output("left_out_count", "M_out", "Pairs left out")
mean_share = chapter.output("mean_share", r"\bar{p}", "Mean share of like changes", key=True)
shown = chapter.output("synchronous_count", "M_syn", "Pairs shown to be synchronous", key=True)
contrary = chapter.output("contrary_count", "M_con", "Pairs that agree no more often than they differ")
by_source = chapter.output("source_criterion_count", "M_src", "Pairs that meet the source's criterion")
worst = chapter.output("largest_p_value", "P_max", "Largest p-value of any pair", key=True)
by_trend = chapter.output("trend_count", "M_tr", "Synchronous pairs that trends alone could explain")
opposed = chapter.output("opposed_left_out_count", "M_opp", "Pairs left out that are opposed beyond chance")
groups = chapter.output("group_count", "G", "Groups of series with no tested pair between them")
weakest = chapter.output("worst_pairs", "", "Worst of the pairs that fail", text=True)
names = [Column("first", "First", kind="text"), Column("second", "Second", kind="text")]
changes = Column("changes", "Changes $N$", kind="whole")
pairs = chapter.output_table(
    "pairs",
    "The pairs tested",
    [
        *names,
        changes,
        Column("same", "Same $s$", kind="whole"),
        Column("opposite", "Opposite $o$", kind="whole"),
        Column("share", "Share $p$", decimals=4),
        Column("correlation", "$r$", decimals=4),
        Column("p_binomial", "$P_bin$"),
        Column("p_independent", "$P_ind$"),
        Column("synchronous", "Shown", kind="whole", labels={0: "no", 1: "yes"}),
    ],
    severity=severity,
)
left_out = chapter.output_table("left_out", "Pairs left out for too few shared changes", [*names, changes])
signs = chapter.output_table(
    "signs",
    "Change from the year before: + rise, − fall, 0 none",
    [Column("year", "Year", kind="whole")],
    others=Column("series", kind="whole", labels={1: "+", -1: "−", 0: "0"}),
    when=count <= FEW,
)


@chapter.procedure(
    "comparison",
    "Compare the changes of every pair",
    uses=[series, min_overlap],
    gives=[count, tested, skipped, mean_share, left_out, signs],
    formulas=[r"p = \frac{s + u + v/2}{N}"],
)
def comparison(table: Table, least: float) -> tuple[object, ...]:
    compared = compare_series(table, least)
    kept, dropped = compared.pairs, compared.left_out
    mean = sum(pair.share for pair in kept) / len(kept)
    rows = [{"first": pair.first, "second": pair.second, "changes": pair.changes} for pair in dropped]
    return len(table.others), len(kept), len(dropped), mean, rows, compared.sign_rows()


@chapter.procedure(
    "correlation",
    "Correlation from the share",
    uses=[series, min_overlap],
    gives=[by_source],
    formulas=[r"r = -\cos(π p)"],
    cite=paper,
)
def correlation(table: Table, least: float) -> int:
    return sum(abs(pair.correlation) > SOURCE_CRITERION for pair in compare_series(table, least).pairs)


@chapter.procedure(
    "tests",
    "Test each pair against chance",
    uses=[series, min_overlap, alpha],
    gives=[shown, contrary, worst, weakest, pairs],
    formulas=[
        r"P_bin = \min(1, \frac{2}{2^n} \sum_{k=0}^{\min(s, o)} \frac{n!}{k! (n - k)!})",
        r"P_ind = \erfc(\frac{z}{\sqrt{2}}), \quad z = \frac{\max(|s - n/2| - 1/2, 0)}{\sqrt{(11 n - 2)/36}}",
    ],
)
def tests(table: Table, least: float, level: float) -> tuple[object, ...]:
    kept = compare_series(table, least).pairs
    rows = [pair.row() | {"synchronous": int(pair.is_synchronous(level))} for pair in kept]
    against = sum(pair.same <= pair.opposite for pair in kept)
    failing = nlargest(3, (row for row in rows if not row["synchronous"]), key=severity)
    named = "; ".join(f"{row['first']!s:.30} and {row['second']!s:.30}" for row in failing) or "none"
    return sum(pair.is_synchronous(level) for pair in kept), against, max(pair.p_value for pair in kept), named, rows


@chapter.procedure(
    "trends",
    "Test the synchronous pairs against their trends",
    uses=[series, min_overlap, alpha],
    gives=[by_trend],
    formulas=[r"P_tr = \sum_{k=c}^{\min(a, b)} \frac{C(a, k) \, C(n - a, b - k)}{C(n, b)}"],
)
def trends(table: Table, least: float, level: float) -> int:
    return sum(pair.is_synchronous(level) and pair.p_trend > level for pair in compare_series(table, least).pairs)


@chapter.procedure(
    "coverage", "See what the pairs left out could hide", uses=[series, min_overlap, alpha], gives=[groups, opposed]
)
def coverage(table: Table, least: float, level: float) -> tuple[int, int]:
    compared = compare_series(table, least)
    # A stricter level must not excuse an opposed pair.
    return compared.group_count(), sum(pair.is_opposed(max(level, LOOSEST_LEVEL)) for pair in compared.left_out)


chapter.check(
    "agree",
    contrary <= 0,
    "No pair differs as often as it agrees",
    remedy="{{contrary_count}} of {{pair_count}} pairs show no tendency to move together. Check their dating, or "
    "treat those series apart. The worst: {{worst_pairs}}.",
)
chapter.check(
    "significant",
    worst <= alpha,
    "Every pair is beyond chance, uncorrected for their number",
    remedy="Synchrony is shown for {{synchronous_count}} of {{pair_count}} pairs. The others need longer series; "
    "this does not prove them unrelated. The worst: {{worst_pairs}}.",
)
chapter.check(
    "beyond_trend",
    by_trend <= 0,
    "No pair agrees by trend alone",
    remedy="In {{trend_count}} of {{pair_count}} pairs the series may agree only because they mostly rise or mostly "
    "fall. Take the trend out of each series, or use longer ones.",
)
chapter.check(
    "linked",
    groups <= 1,
    "Tested pairs link all the series",
    when=skipped > 0,
    remedy="The series fall into {{group_count}} groups that were never compared. Lower min_overlap, or treat the "
    "groups apart.",
)
chapter.check(
    "none_hidden",
    opposed <= 0,
    "No pair left out is opposed",
    when=skipped > 0,
    remedy="Lower min_overlap to see the pairs that move against each other, and check their dating.",
)
chapter.check(
    "level",
    alpha <= LOOSEST_LEVEL,
    "Significance level is strict enough",
    when=alpha > LOOSEST_LEVEL,
    remedy=f"Use a significance of at most {LOOSEST_LEVEL}, this handbook's own limit; a confidence of 95 % is 0.05.",
)
chapter.correction(
    "1.1",
    "Synchrony could be shown for unrelated series that share a trend, or at a significance level such as 0.95, or "
    "although min_overlap left out a whole series or a clearly opposed pair. Each of these now fails.",
    checks=["beyond_trend", "level", "linked", "none_hidden"],
)
chapter.note(
    "uncorrected",
    "Each of the {{pair_count}} pairs is tested by itself, with no correction for their number.",
    when=tested > 1,
)
chapter.note(
    "some_left_out",
    "Pairs with fewer than {{min_overlap}} shared changes are left out, and the verdict says nothing of them: "
    "{{left_out_count}} in all.",
    when=skipped > 0,
    warning=True,
)
chapter.note(
    "criterion",
    f"By the source's criterion, $|r| > {SOURCE_CRITERION}$, {{{{source_criterion_count}}}} of {{{{pair_count}}}} "
    "pairs would count as correlated. It is given for comparison only; see the erratum.",
)
chapter.assume(
    "The series are dated correctly. A change counts only between consecutive years that both series have.",
    "The conversion of $p$ into $r$ holds for normally correlated processes. The tests do not need it.",
)
chapter.does_not_check("the size of the changes", "any cause of an agreement")
chapter.limit(
    "Only the direction of a change counts, not its size; long rises and falls that coincide by chance can still "
    "make series agree, as the test against trends allows for just one trend over the whole period.",
    "Many flat years, such as years without a crop, leave few changes to test. They can make $r$ positive by "
    "themselves, which is why $s$ must also exceed $o$.",
    "The two tests cover two ideal kinds of series. One that alternates more strongly than independent values do, "
    "such as a strict two-year cycle, can agree with another by chance more often than either allows.",
    "$P_ind$ is a normal approximation, and is rough for a handful of changes.",
)
chapter.erratum(
    "The source's level of significance does not hold for signs.",
    "It calls $|r| > 0.78$ in 14 observations significant at 0.001. That is the table value for Pearson's $r$. For "
    "signs, $r = 0.78$ is 11 agreements in 14, whose binomial p-value is 0.057; in simulated unrelated series it "
    "arose 5.7 % (random walks) to 8.6 % (independent values) of the time. This chapter decides by the two tests.",
    cite=paper,
)
chapter.figure("idea", "Two made-up series, and how each year's changes are scored.")(plots.idea)
chapter.plot("values", "The series.", when=count <= FEW)(plots.values)
chapter.plot(
    "stacked", f"The series, up to the first {plots.MOST_PLOTTED}, each scaled to its own range.", when=count > FEW
)(plots.stacked)
chapter.plot("matrix", "The correlation of every pair; grey where there is none.", when=count > FEW)(plots.matrix)
chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
