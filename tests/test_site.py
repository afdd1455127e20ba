"""The website, in real headless Chromium, from file://."""

import contextlib
import json
import os
import random
import re
import shutil
import subprocess
import time
from functools import partial
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlencode, urlsplit

import pytest
from browsing import chromium, overflows, violations
from support import BUILT_IN, EXAMPLES, example, need_program, pdf_text, random_changes, run, words_of
from test_operations import FOLDER as OPERATIONS
from test_operations import case as with_every_operation
from test_typed_values import READ

import handbook
from handbook.calculation.comparison import sides_of
from handbook.document.working import work_step
from handbook.output.html import link_markup
from handbook.units.printing import round_text
from handbook.units.typed import split_number
from handbook.website.fields import is_live

STATE = """() => {
  const each = (key, read) => Object.fromEntries(
    [...document.querySelectorAll(`[data-${key}]`)].filter((e) => e.offsetParent)
      .map((e) => [e.dataset[key], read(e)]));
  const text = (e, selector) => e.querySelector(selector).textContent;
  return {
    steps: each("step", (e) => [JSON.parse(e.dataset.si), text(e, ".line:last-child")]),
    checks: each("check", (e) =>
      [JSON.parse(e.dataset.si), ...[".status", ".demand", ".limit"].map((s) => text(e, s))]),
    chosen: each("selection", (e) => text(e, ".choice-made").split(" Not met")[0]),
    plots: each("plot", (e) => e.contents),
    notes: Object.keys(each("note", () => 0)),
    verdict: text(document, "#verdict .word"),
    flagged: document.querySelectorAll("[aria-invalid=true]").length,
  };
}"""
TYPE = """(changes) => {
  const form = document.getElementById("inputs");
  form.reset();
  for (const [name, text] of Object.entries(changes)) document.getElementById(`in-${name}`).value = text;
  form.dispatchEvent(new Event("input"));
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site") / "under a path"
    done = run("site", "-o", folder, "--no-pdf", "--plugins", EXAMPLES / "flange", "--plugins", OPERATIONS)
    assert (done.returncode, "warning" in done.stderr, f"/{len(BUILT_IN) + 2} " in done.stderr) == (0, False, True)
    return folder


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser, site):
    page, complaints = browser.new_page(), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("requestfailed", lambda request: complaints.append(request.url))
    page.on(
        "request", lambda request: request.url.startswith((site.as_uri(), "data:")) or complaints.append(request.url)
    )

    def go(name, **query):
        address = (
            name if name.startswith("file:") else f"{site.as_uri()}/{name}.html" + f"?{urlencode(query)}" * bool(query)
        )
        page.goto(address)
        return page

    yield go
    page.close()
    assert complaints == []


def digits_of(text):
    return re.sub(r"[\s()\u2062]", "", text)


def assert_same_plot(shown, plot):
    def close(values):
        return [None if each is None else pytest.approx(each, rel=1e-6, abs=1e-9) for each in values]

    def known(values):
        return [None if each != each else each for each in values]

    def has_points(layer):
        return any(None not in pair for pair in zip(layer.xs, layer.ys, strict=True))

    drawn = [each for each in plot.layers if each.kind in ("area", "level") or has_points(each)]
    assert [(each["kind"], known(each["xs"]), known(each["ys"])) for each in shown["layers"]] == [
        (each.kind, close(each.xs), close(each.ys)) for each in drawn
    ]
    for key, axis in (("x", plot.x), ("y", plot.y)):
        assert known([shown[key]["low"], shown[key]["high"]]) == close([axis.low, axis.high])


def assert_agrees(state, case):
    """What the page shows is the engine's. Only what a procedure gives for other inputs may be left open."""
    live = {name for name in case.results if name in case.chapter.steps and is_live(case.chapter.steps[name])}
    live -= case.chapter.selections.keys()
    assert all((case[name] or "No size") in state["chosen"][name] for name in case.chapter.selections)
    is_whole = not any(case.scope.applies(each.when) for each in case.chapter.procedures.values())
    assert state["steps"].keys() >= live if not is_whole else state["steps"].keys() == live
    for name in live:
        value, line = state["steps"][name]
        if value is None and not is_whole and any(each.op == "output" for each in case.chapter.steps[name].sources()):
            continue
        assert value == (None if case[name] is None else pytest.approx(case[name], rel=1e-9, abs=0)), name
        if value is not None and "Check:" not in line:
            printed = work_step(case.chapter.steps[name], case.scope, "si").lines[-1]
            assert digits_of(line) == digits_of(words_of("".join(map(link_markup, printed)))), name
    for each in case.checks:
        if is_whole or state["checks"].get(each.name, [0, "unknown"])[1] != "unknown":
            sides = sides_of(each, case.scope, "si")
            ratio = None if each.utilisation is None else pytest.approx(each.utilisation, rel=1e-9)
            assert state["checks"][each.name] == [ratio, each.status, sides.demand, sides.limit], each.name
    for name, shown in state["plots"].items():
        assert_same_plot(shown, case.chapter.figures[name].draw(case))
    assert state["verdict"] in [case.sentence(case.headline), *["No verdict here"] * (not is_whole)]
    if is_whole:
        assert state["checks"].keys() == {each.name for each in case.checks}
        plots = {name for name, each in case.chapter.figures.items() if each.is_plot and case.scope.applies(each.when)}
        assert state["plots"].keys() == plots or case.chapter.procedures
        assert set(state["notes"]) == {name for name, note in case.chapter.notes.items() if case.scope.holds(note.when)}


def as_typed(case, changes):
    """In the unit that each field offers first."""
    typed = {}
    for name, value in changes.items():
        unit = case.chapter.inputs[name].unit
        is_quantity = isinstance(value, str) and case.chapter.inputs[name].kind == "number"
        typed[name] = (
            f"{unit.from_si(float(value.split()[0])):.6g} {unit}".strip() if is_quantity else str(value).lower()
        )
    return typed


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_calculator_agrees_with_the_engine(visit, name):
    page, rng, verdicts = visit(f"chapter-{name}"), random.Random(name), set()
    assert_agrees(page.evaluate(STATE), example(name))
    for _ in range(25):
        changes = as_typed(example(name), random_changes(name, rng, spread=rng.choice([1.1, 2.5])))
        page.evaluate(TYPE, changes)
        state = page.evaluate(STATE)
        try:
            case = example(name, **changes)
        except handbook.InputError:
            assert (state["verdict"], state["steps"], state["checks"]) == ("No result", {}, {}), changes
            assert state["flagged"]
        else:
            assert_agrees(state, case)
        verdicts.add(state["verdict"])
    assert "Fail" in verdicts or "No verdict here" in verdicts


def test_an_undefined_result(visit):
    changes = {"cam_angle": "20 deg", "key_friction": "0.3", "key_friction_max": "0.3"}
    page = visit("chapter-two-flow-cam", **changes)
    assert_agrees(page.evaluate(STATE), example("two-flow-cam", **changes))
    assert "Undefined, because flow 1 locks" in page.inner_text("[data-step=trip_torque_1]")


def test_typing_a_link_and_a_saved_case_all_give_one_design(visit, tmp_path):
    page = visit("chapter-double-cone")
    page.fill("#in-spring_force", "7,5")
    page.select_option("[data-name=spring_force] .unit", "kN")
    page.fill("#in-friction", "31 %")
    case = example("double-cone", spring_force="7500 N", friction=0.31)
    assert_agrees(page.evaluate(STATE), case)
    assert "Raise the spring force to 7721" in page.inner_text("[data-advice=holds_load]")
    assert_agrees(visit(page.url.replace("#calculator", "")).evaluate(STATE), case)
    with page.expect_download() as download:
        page.press("#save", "Enter")
    download.value.save_as(tmp_path / "saved.toml")
    assert json.loads(run("calc", tmp_path / "saved.toml", "--json").stdout)["results"] == case.to_json()["results"]


@pytest.mark.parametrize(
    ("typed", "message"), [("1,500", "write 1.5 or 1500"), ("", "needed"), ("-3", "above 0"), ("5 kg", "“kg”")]
)
def test_a_bad_value_is_flagged_and_hides_every_result(visit, typed, message):
    page = visit("chapter-double-cone")
    page.fill("#in-spring_force", typed)
    assert message in page.inner_text("#problem-spring_force")
    assert "160.0" not in page.inner_text("#calculator")
    assert page.is_disabled("#save")


def test_numbers_are_read_and_rounded_as_in_python(visit):
    page, rng = visit("chapter-shear-pin"), random.Random(1)
    texts = [str(each) for values in READ.values() for forms in values.values() for each in forms]
    texts += ["".join(rng.choices("0123456789 .,-e/", k=rng.randint(1, 8))) for _ in range(3000)]
    read = page.evaluate("(all) => all.map((t) => { try { return Numbers.split(t) } catch { return null } })", texts)
    for text, got in zip(texts, read, strict=True):
        try:
            number, rest = split_number(text)
        except handbook.InputError:
            assert got is None, text
        else:
            assert got == [pytest.approx(float(number), rel=1e-15), rest], text
    numbers = [round(rng.uniform(-10, 10), rng.randrange(7)) * 10.0 ** rng.randint(-9, 9) for _ in range(2000)]
    rounded = page.evaluate("(all) => all.map((n) => Numbers.printed(n, {factor: 1, offset: 0}).text)", numbers)
    assert rounded == list(map(round_text, numbers))


def test_markup_in_the_address_stays_text(visit):
    markup = '<img src=x onerror="console.error(1)">'
    page = visit(
        "chapter-multi-disc", **{"friction": f"1 {markup}", "model": markup, markup: "1", "spring_force": "30"}
    )
    assert page.locator("main img").count() == 0
    assert page.evaluate(STATE)["flagged"] == 3
    assert markup in page.inner_text("#verdict")
    assert markup in visit("search", q=markup).inner_text("#count")


def test_a_procedures_result_never_passes_for_live(visit, site, tmp_path):
    page = visit("chapter-fire-danger")
    assert "worked example only" in page.inner_text("#verdict")
    page.fill("#in-reset_rain", "20")
    assert "class" not in page.inner_text("#verdict")
    rows = page.locator(".findings tr:has(td):visible").all_inner_texts()
    assert all(re.search("worked example only|not computed here|unknown", row) for row in rows)
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "saved.toml")
    shutil.copy(site / "downloads/fire-danger-weather.csv", tmp_path)
    assert handbook.calculate(tmp_path / "saved.toml").results == example("fire-danger", reset_rain="20 mm").results


def test_a_third_partys_chapter_has_its_page_and_calculator(visit):
    page = visit("index")
    page.click("text=Rigid flange coupling")
    page.fill("#in-power", "200")
    state = page.evaluate(STATE)
    assert (state["verdict"], state["steps"]["shaft_stress"][0]) == ("Fail", pytest.approx(2 * 40.53e6, rel=1e-4))


@pytest.mark.parametrize(
    ("query", "found"),
    [("упругопредохранительной", "Karamyshev"), ("T_min", "Lowest"), ("β", "Slot angle"), ("beta slot", "Slot angle")],
)
def test_search(visit, query, found):
    page = visit("index")
    page.fill("#query", query)
    page.press("#query", "Enter")
    page.wait_for_selector("#hits li")
    assert any(found in hit for hit in page.locator("#hits li").all_inner_texts()[:3])


def test_no_page_is_wider_than_a_phone(visit, site):
    for path in site.glob("*.html"):
        page = visit(path.stem)
        page.set_viewport_size({"width": 360, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path.name


def test_without_javascript_the_worked_example_reads(browser, site):
    page = browser.new_page(java_script_enabled=False)
    page.goto(f"{site.as_uri()}/chapter-double-cone.html")
    assert all(part in page.inner_text("main") for part in ("160.0", "Pass", "published", "needs JavaScript"))


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.targets = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.ids += [value for name, value in attrs if name == "id"]
        self.targets += [value for name, value in attrs if name in ("href", "src", "action") and value != "data:,"]


def assert_no_broken_link(site):
    pages = {path.name: Links(path) for path in site.glob("*.html")}
    index = json.loads((site / "search-index.js").read_text().partition("=")[2].rstrip(";\n"))
    pages["search.html"].targets += [entry["address"] for entry in index]
    pages["index.html"].targets += re.findall(r'url\("(.*?)"', (site / "site.css").read_text(encoding="utf-8"))
    for name, page in pages.items():
        assert len(page.ids) == len(set(page.ids)), name
        for target in map(urlsplit, page.targets):
            assert not (target.scheme or target.netloc or target.path.startswith("/")), target
            assert (site / unquote(target.path or name)).is_file(), (name, target)
            assert not target.fragment or target.fragment in pages[target.path or name].ids, (name, target)


def test_no_link_is_broken_or_leads_outside(site):
    assert_no_broken_link(site)
    assert "NO" not in words_of((site / "examples.html").read_text(encoding="utf-8")).split()


def test_a_build_replaces_only_an_earlier_build(site, tmp_path):
    folder = shutil.copytree(site, tmp_path / "site")
    (folder / "downloads/mine.txt").write_text("mine")
    with pytest.raises(handbook.InputError, match=r"holds downloads/mine\.txt"):
        handbook.build_site(folder)
    (folder / "downloads/mine.txt").unlink()
    assert handbook.build_site(folder) == []
    assert not (folder / "chapter-flange.html").exists()
    assert "612.6" in pdf_text(folder / "downloads/shear-pin.pdf")
    assert_no_broken_link(folder)


def test_deleting_a_typed_unit_returns_to_the_chosen_one(visit):
    page = visit("chapter-double-cone")
    page.fill("#in-mean_radius", "90 mm")
    assert page.is_hidden("[data-name=mean_radius] .unit")
    for _ in range(2):
        page.press("#in-mean_radius", "Backspace")
    assert_agrees(page.evaluate(STATE), example("double-cone"))


def test_the_bound_is_offered_where_the_simulation_cannot_run(visit):
    page = visit("chapter-two-flow-friction")
    assert (page.text_content("#verdict .word"), page.is_hidden("#offer")) == ("Pass", True)
    page.fill("#in-speed", "100")
    assert page.text_content("#verdict .word") not in ("Pass", "Fail")
    page.click("#offer button")
    assert (page.input_value("#in-peak_method"), page.is_hidden("#offer")) == ("energy-bound", True)
    case = example("two-flow-friction", speed="100 rpm", peak_method="energy-bound")
    assert page.text_content("#verdict .word") == case.headline


def test_tables_catalogues_roots_and_peaks_are_live(visit):
    page = visit("chapter-every-operation")
    for length, height in ((16, 4), (6, 1), (10, -3), (22, 11), (45, 0), (60, 9), (70, 50)):
        changes = {"length": f"{length} mm", "height": f"{height} mm", "metal": "brass"}
        page.evaluate(TYPE, changes)
        assert_agrees(page.evaluate(STATE), with_every_operation(**changes))


@pytest.mark.parametrize(
    ("name", "width", "scheme"),
    [
        *((name, 1280, "light") for name in ("index", "errata", "examples", "bibliography", "search")),
        *((f"chapter-{name}", 1280, "light") for name in ("double-cone", "fire-danger", "elastomer-coupling")),
        *((f"chapter-{name}", 360, "dark") for name in ("disc-spring", "sign-correlation")),
    ],
)
def test_axe_finds_nothing(visit, name, width, scheme):
    page = visit(name, **{"search": {"q": "torque"}, "chapter-double-cone": {"spring_force": "1 kN"}}.get(name, {}))
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    assert (violations(page), overflows(page)) == ([], False)


def test_the_form_has_help_and_the_index_a_guide_by_duty(visit):
    assert "Usually" in visit("chapter-shear-pin").inner_text("[data-name=shear_strength]")
    assert "handbook app" in visit("chapter-fire-danger").inner_text("#calculator")
    row = visit("index").get_by_role("row", name="a stop to change a pin is acceptable")
    assert row.get_by_role("link").get_attribute("href") == "chapter-shear-pin.html"


# Playwright cannot drive a stock Firefox, so this page types into each calculator and posts what it shows.
IN_FIREFOX = """<iframe width="1200" height="900"></iframe><script type="module">
const [frame, states] = [document.querySelector("iframe"), []];
try {
  for (const [name, changes] of %s) {
    await new Promise((loaded) => Object.assign(frame, { onload: loaded, src: `chapter-${name}.html` }));
    frame.contentWindow.eval(%s)(changes);
    states.push(frame.contentWindow.eval(%s)());
  }
} finally {
  fetch("/", { method: "POST", body: JSON.stringify(states) });
}
</script>"""
OFFLINE_FIREFOX = 'user_pref("network.proxy.type", 0); user_pref("network.dns.disabled", true);'


def test_every_calculator_agrees_in_firefox(site, tmp_path):
    cases = [(name, next(valid_changes(name))) for name in BUILT_IN]
    shutil.copytree(site, served := tmp_path / "site")
    (served / "test.html").write_text(IN_FIREFOX % tuple(map(json.dumps, (cases, TYPE, STATE))))
    (tmp_path / "user.js").write_text(OFFLINE_FIREFOX)
    posted = []

    class Handler(SimpleHTTPRequestHandler):
        def do_POST(self):
            posted.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=served)) as server:
        address = f"http://127.0.0.1:{server.server_port}/test.html"
        command = [need_program("firefox-esr", "firefox"), "--headless", "--no-remote", "--profile", tmp_path, address]
        server.timeout, deadline = 1, time.monotonic() + 300
        with subprocess.Popen(command, env=os.environ | {"HOME": str(tmp_path)}) as firefox:
            while not posted and firefox.poll() is None and time.monotonic() < deadline:
                server.handle_request()
            firefox.terminate()
    for (name, changes), state in zip(cases, posted[0], strict=True):
        assert_agrees(state, example(name, **changes))


def valid_changes(name):
    rng = random.Random(name)
    while True:
        changes = as_typed(example(name), random_changes(name, rng, spread=1.1))
        with contextlib.suppress(handbook.InputError):
            example(name, **changes)
            yield changes
