"""Nesterov's index of forest fire danger."""

import datetime
import math
from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise

from handbook import Axis, Calculation, Chapter, Column, Drawing, InputError, Plot, Table, hookimpl

CLASSES = dict(enumerate(("I", "II", "III", "IV", "V"), 1))
ONE_DAY = datetime.timedelta(days=1)

chapter = Chapter(
    "fire-danger",
    "Forest fire danger by Nesterov's index",
    subject="Forest statistics",
    version="1.1",
    summary="Adds up the drying of each day since the last rain, and gives the class of fire danger.",
    headline="Fire danger class {{final_class}} on the last day",
)

paper = chapter.reference(
    "paper",
    "Sokolova G. B. «Практическое прогнозирование пожарной опасности в лесах на примере юга Хабаровского края» "
    "(Practical forecasting of forest fire danger in the south of Khabarovsk Territory). In Russian. Journal and "
    "year could not be confirmed.",
)

magnus = chapter.reference(
    "magnus",
    "Alduchov and Eskridge, Journal of Applied Meteorology 35 (1996), 601–609.",
    via="its constants are taken as cited in the R package frost",
)

MISSING = (-99, -99.9, -99.99, -999, -999.9, -9999, -9999.9, 999, 999.9, 9999, 9999.9, 99999, "99.99 in")
# The bounds lie beyond any weather on record. They catch °F read as °C.
air = Column("temperature", "", "degC", at_least="-100 degC", at_most="60 degC", missing_codes=MISSING)
weather = chapter.table(
    "weather",
    "Daily weather",
    [
        Column(
            "date",
            kind="date",
            key=True,
            aliases=("дата",),
            fallbacks=("datetime", "timestamp", "time", "day", "datum"),
            if_repeated="The index needs one row a day. From hourly rows, keep the temperature and dew point of one "
            "hour in the early afternoon, and add up each day's rain",
        ),
        replace(air, aliases=("temp", "температура"), fallbacks=("air temperature", "air temp", "tmp", "t2m", "t")),
        replace(
            air,
            name="dew_point",
            aliases=("точка росы",),
            fallbacks=("dew point temperature", "dwpt", "dewp", "dewpt", "dew", "td"),
        ),
        Column(
            "humidity",
            "",
            "%",
            instead_of="dew_point",
            at_least="0.1 %",
            at_most="105 %",
            missing_codes=MISSING,
            fallbacks=("relative humidity", "rel humidity", "rhum", "relh", "rh", "humid", "влажность"),
        ),
        Column(
            "rain",
            "",
            "mm",
            aliases=("rainfall", "precipitation", "осадки"),
            fallbacks=("prcp", "precip", "rr"),
            at_least="0 mm",
            at_most="2000 mm",
            missing_codes=MISSING,
            words=dict.fromkeys(("t", "tr", "tr.", "trace", "сл", "сл.", "следы"), 0),
        ),
    ],
    help="A row for every day; humidity may stand for dew_point. Units go in the header, as in rain (in); without "
    "them, °C, % and mm.",
)
reset_rain = chapter.input(
    "reset_rain",
    "h_0",
    "mm",
    "Rain that resets the index",
    default="3 mm",
    above=0,
    usual=("1 mm", "20 mm"),
    help="In one day.",
)
rain_day = chapter.choice(
    "rain_day",
    "Index on a day of such rain",
    {"zero": "zero", "restart": "that day's own term"},
    default="zero",
    help="Practice differs: the index is either zero, or restarts with that day's own term.",
)
start_index = chapter.input(
    "start_index",
    "K_0",
    "",
    "Index before the first day",
    default=0,
    at_least=0,
    help="Zero if the table starts after rain or snow melt.",
)
class_limits = chapter.numbers(
    "class_limits",
    "K_top",
    "",
    "Tops of classes I to IV",
    default=[300, 1000, 4000, 10000],
    length=4,
    ascending=True,
    above=0,
    help="Customary values; regional scales differ.",
)

from_humidity = chapter.output("humidity_days", "n_φ", "Days whose dew point comes from the humidity")
last_dew_point = chapter.output("final_dew_point", "τ_n", "Dew point on the last day", unit="degC")
final_index = chapter.output("final_index", "K_n", "Index on the last day", key=True)
peak_index = chapter.output("peak_index", "K_max", "Highest index", key=True)
doubtful = chapter.output("doubtful_days", "n_τ", "Days with the dew point over 3 K above the temperature")
days = chapter.output_table(
    "days",
    "The index day by day",
    [
        Column("date", "Date", kind="date"),
        Column("celsius", "$t$, °C", decimals=2),
        Column("deficit", "$t - τ$, °C", decimals=2),
        Column("rain", "Rain", "mm", decimals=2),
        Column("term", "Term $k$", decimals=1),
        Column("index", "Index $K$", decimals=1),
        Column("class", "Class", kind="whole", labels=CLASSES),
    ],
    severity=lambda day: day["index"],
)
final_class = chapter.output("final_class", "c_n", "Class on the last day", labels=CLASSES, key=True)
peak_class = chapter.output("peak_class", "c_max", "Highest class", labels=CLASSES, key=True)
days_per_class = chapter.output("days_per_class", "n_c", "Days in classes I to V", many=True, key=True)
top_of_three = chapter.output("class_three_top", "K_III", "Top of class III")


def danger_class(index: float, limits: list[float]) -> int:
    return bisect_left(limits, index) + 1


def _refuse_gaps(table: Table) -> None:
    gaps = [
        f"weather: {table.place(row)}: "
        + (f"{last + ONE_DAY} is" if date - last == 2 * ONE_DAY else f"{last + ONE_DAY} to {date - ONE_DAY} are")
        + f" missing before {date}; the index needs every day"
        for row, (last, date) in enumerate(pairwise(table.column("date")), 1)
        if date - last > ONE_DAY
    ]
    if gaps:
        raise InputError(*gaps[:20], *([f"weather: and {len(gaps) - 20} more gaps"] if len(gaps) > 20 else []))


def dew_points(table: Table) -> list[float]:
    if table.has("dew_point"):
        return table.column("dew_point", "degC")
    if max(humidities := table.column("humidity")) <= 0.0105:
        raise InputError(f"weather: {table.file}: no humidity is above 1 %; write it in per cent, such as 29 for 0.29")
    temperatures = table.column("temperature", "degC")
    gammas = (math.log(each) + 17.625 * t / (243.04 + t) for t, each in zip(temperatures, humidities, strict=True))
    return [243.04 * gamma / (17.625 - gamma) for gamma in gammas]


@chapter.procedure("source", "Find what the table gives", uses=[weather], gives=[from_humidity])
def source(table: Table) -> int:
    return 0 if table.has("dew_point") else len(table)


@chapter.procedure(
    "dew_point",
    "Dew point from the relative humidity $φ$, by Magnus's formula",
    uses=[weather],
    gives=[last_dew_point],
    formulas=[r"τ = \frac{243.04 γ}{17.625 - γ}, \quad γ = \ln(φ) + \frac{17.625 t}{243.04 + t}"],
    cite=magnus,
    standing="added",
    when=from_humidity > 0,
)
def dew_point(table: Table) -> float:
    return dew_points(table)[-1] + 273.15


@chapter.procedure(
    "index",
    "Add up the days since the last rain",
    uses=[weather, reset_rain, rain_day, start_index, class_limits],
    gives=[final_index, peak_index, doubtful, days],
    formulas=[r"K = \sum k, \quad k = t \, (t - τ)"],
    cite=paper.eq(1),
)
def accumulate(table: Table, reset: float, on_rain: str, index: float, limits: list[float]) -> tuple[object, ...]:
    _refuse_gaps(table)
    rows, indices = [], []
    columns = table.column("date"), table.column("temperature", "degC"), dew_points(table)
    for date, t, dew_point, rain in zip(*columns, table.column("rain"), strict=True):
        term = t * (t - dew_point) if t > max(0, dew_point) else 0.0
        index = index + term if rain < reset else term if on_rain == "restart" else 0.0
        # Binary noise must not lift an index that equals a limit into the next class.
        index = round(index, 9)
        indices.append(index)
        shown = {"date": date, "celsius": t, "deficit": t - dew_point, "rain": rain}
        rows.append(shown | {"term": term, "index": index, "class": danger_class(index, limits)})
    return index, max(indices), sum(row["deficit"] < -3 for row in rows), rows


@chapter.procedure(
    "classes",
    "Classes of danger",
    uses=[days, class_limits],
    gives=[final_class, peak_class, days_per_class, top_of_three],
)
def classify(rows: list[dict[str, int]], limits: list[float]) -> tuple[object, ...]:
    classes = [row["class"] for row in rows]
    return classes[-1], max(classes), [classes.count(each) for each in CLASSES], limits[2]


chapter.check(
    "below_class_four",
    final_index <= top_of_three,
    "Last day is below class IV",
    required=False,
    remedy="The danger is high, and stays so until a day brings {{reset_rain}} of rain. Follow the local rules for "
    "class {{final_class}}.",
)
chapter.note(
    "doubtful",
    "Days with the dew point far above the temperature, which cannot be: {{doubtful_days}}. They add nothing, so the "
    "danger may be understated. Check the columns and their units.",
    when=doubtful > 0,
    warning=True,
)
chapter.assume(
    "Temperature and dew point are read at the same hour of each day, in the early afternoon.",
    "A day with $t ≤ 0$ or $τ ≥ t$ adds nothing. The source does not say so; this keeps a term from being negative.",
    "The index is a plain number on the Celsius scale, whatever units the table or the report uses.",
)
chapter.does_not_check("wind", "fuel", "slope", "sources of ignition")
chapter.limit(
    "The index describes the weather alone. Wind, fuel, slope and sources of ignition are not in it.",
    "The reset is abrupt: a little less rain than $h_0$ changes nothing, and $h_0$ wipes out any drought.",
    "The class limits are customary and are not from the source. Use the scale of the region, where there is one.",
    "The scan ends before the author's forecast model, so the index is computed from given weather only.",
)


@chapter.figure("idea", "The index climbs by each day's term, and falls back when enough rain comes. Not to scale.")
def idea() -> Drawing:
    sheet = Drawing(460, 112)
    index = 0
    for day, term in enumerate([12, 16, 9, 18, 20, 0, 10, 15, 13]):
        left = 70 + 40 * day
        sheet.rectangle((left, 16), (left + 32, 16 + (index if term else 0)), fill="part", pen="thin")
        index = index + term if term else 0
        sheet.rectangle((left, 16 + index - term), (left + 32, 16 + index), fill="warm", pen="thin")
    sheet.arrow((60, 16), (444, 16), colour="ink")
    sheet.arrow((60, 16), (60, 106), colour="ink")
    sheet.label((54, 100), "index $K$", align="right")
    sheet.label((444, 6), "days", align="right")
    sheet.callout((206, 63), (184, 84), "a day's term $k$")
    sheet.arrow((286, 84), (286, 22), colour="accent")
    sheet.label((292, 82), "rain of $h_0$ or more", align="left", colour="accent")
    return sheet


@chapter.plot("season", "The index over the season on the classes of danger, with the daily rain.")
def season(case: Calculation) -> Plot:
    rows, limits = case[days], case[class_limits]
    dates, rain = [row["date"] for row in rows], [row["rain"] for row in rows]
    top = 1.15 * max(case[peak_index], limits[0])
    rain_axis = Axis("Rain", "mm", low=0, high=2 * max(*rain, case[reset_rain]))
    plot = Plot(Axis("Date"), Axis("Index $K$", low=0, high=top), right=rain_axis, height=220)
    colours = ("good", "tint", "caution", "warm", "bad")
    for name, colour, (low, high) in zip(CLASSES.values(), colours, pairwise([0, *limits, None]), strict=True):
        if low < top:
            plot.band(y=(low, high), label=f"class {name}", colour=colour)
    plot.bars(dates, rain, "rain", colour="accent", right=True)
    plot.line(dates, [row["index"] for row in rows], "index", colour="ink", thin=len(rows) > 400)
    plot.points(dates[-1:], [case[final_index]], colour="ink")
    return plot


chapter.examples_from("examples.toml")


@hookimpl
def handbook_chapters() -> list[Chapter]:
    return [chapter]
