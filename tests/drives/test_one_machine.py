"""Every load case and every sample of a report is about the one machine that it shows."""

import json
import math
import random
import re
import sys
from dataclasses import replace

import numpy as np
import pint
import pytest
import tomli_w
from support import BUILT_IN, ROOT, calculated, example, report_text, run, scratch_chapter, shared_file

import handbook as h

KEY = {
    "working_torque": "148 N*m",
    "allowable_shaft_stress": "45 MPa",
    "allowable_shear_stress": "60 MPa",
    "allowable_pressure": "120 MPa",
    "hub_length": "70 mm",
}
STARTING = h.Case("parallel-key", KEY, load_cases={"start": {"working_torque": "300 N*m"}})
KEY_LINK = 'working_torque = { from = "limiter.slip_torque_new_max" }'
SIZES = {"shaft_diameter": "chosen_diameter", "key_length": "chosen_length"}


def warnings_on(calculation, words):
    return [warning for warning in calculation.warnings if words in warning]


def test_one_shaft_and_key_serve_every_load_case():
    case = h.calculate(STARTING)
    # 300 N·m at 45 MPa need 32.4 mm. On 35 mm, the 3 mm flank of a 10 × 8 key needs 47.6 mm, and its ends 10 more.
    for part in case.load_cases.values():
        assert (part["chosen_diameter"], part["chosen_length"]) == pytest.approx((0.035, 0.063))
    assert case["shaft_stress"] == pytest.approx(16 * 148 / (math.pi * 0.035**3))
    assert case.passed


def test_a_size_is_worked_with_the_numbers_of_the_load_case_that_needs_it():
    soft_hub = {"working_torque": "100 N*m", "allowable_pressure": "35 MPa"}
    case = h.calculate(replace(STARTING, load_cases={**STARTING.load_cases, "soft <b>": soft_hub}))
    text = report_text(case)
    assert re.search(r"chosen once, with the numbers of load case (start|soft <b>)", text)
    assert len({part["chosen_length"] for part in case.load_cases.values()}) == 1


def test_no_size_for_both_fails_with_each_reason_and_load_case():
    case = h.calculate(shared_file("one-machine/no-size-for-both.toml"))
    text = report_text(case)
    assert case.failures == ["size_found", "crawl.size_found"]
    assert "No size of the catalogue passes" in text
    passed_over = text.partition("Passed over")[2]
    assert passed_over.count(", in base") + passed_over.count(", in crawl") >= 7
    assert ", in base" in passed_over and ", in crawl" in passed_over


def test_every_sample_has_the_nominal_key():
    case = h.calculate(h.Case("parallel-key", KEY, tolerances={"working_torque": "±30 %"}))
    assert (case["chosen_diameter"], case["chosen_length"]) == pytest.approx((0.028, 0.040))
    # The flank is 3 mm by 32 mm, and bears this torque at 120 MPa.
    capacity = 120e6 * 0.003 * 0.032 * 0.014
    assert case.scatter.overall.chance == pytest.approx((1.3 * 148 - capacity) / (0.6 * 148), abs=0.01)
    assert case.failures == ["within_tolerances"]


def test_a_tolerance_on_the_shaft_does_not_change_its_key():
    case = h.calculate(h.Case("parallel-key", KEY | {"shaft_diameter": "30 mm"}, tolerances={"shaft_diameter": "±1 %"}))
    deviations = {spread.name: spread.deviation for spread in case.scatter.results}
    assert (deviations["chosen_width"], deviations["chosen_length"]) == (0, 0)
    assert deviations["chosen_diameter"] == pytest.approx(0.0003 / math.sqrt(3), rel=0.02)


def test_an_array_is_of_designs_unless_it_keeps_the_parts():
    torques = {"working_torque": [148.0, 300.0]}
    case = h.calculate(h.Case("parallel-key", KEY))
    designs, samples = h.calculate_many(case, torques), h.calculate_many(case, torques, same_parts=True)
    assert designs.results["chosen_diameter"] == pytest.approx([0.028, 0.035])
    assert samples.results["chosen_diameter"] == pytest.approx([0.028, 0.028])
    assert (designs.verdict.tolist(), samples.verdict.tolist()) == ([True, True], [True, False])


def test_a_sweep_a_search_and_a_batch_choose_again_for_all_load_cases(tmp_path):
    case = h.calculate(STARTING)
    swept = h.sweep(case, {"start.working_torque": "100..300 N*m"}, steps=2, results=["chosen_diameter"])
    assert swept.samples.results["chosen_diameter"] == pytest.approx([0.028, 0.035])

    solved = h.solve(case, "hub_length", between="20..70 mm").calculation
    assert solved["chosen_diameter"] == solved["start.chosen_diameter"]

    (tmp_path / "v.csv").write_text("working_torque (N*m)\n100\n500\n")
    rows = h.batch(STARTING, tmp_path / "v.csv", tmp_path / "out", pdfs=False).rows
    assert [row.results["chosen_diameter"] for row in rows] == [row.results["start.chosen_diameter"] for row in rows]
    assert rows[0].results["chosen_diameter"] < rows[1].results["chosen_diameter"]


def test_a_catalogue_is_chosen_from_alike_in_arrays():
    case = h.calculate(shared_file("one-machine/no-size-for-both.toml"))
    speeds = [100.0, 300.0, 500.0, 850.0]
    samples = h.calculate_many(case, {"speed": speeds})
    singles = [h.calculate(case.case, {"speed": f"{speed} rad/s"}) for speed in speeds]
    assert samples.verdict.tolist() == [single.passed for single in singles]
    assert len(set(samples.verdict)) == 2


def strut(folder, side_of):
    chapter = scratch_chapter(folder, '{{ inputs() }} {{ step("stress") }} {{ check("holds") }}')
    force = chapter.input("force", "F", "N", "Force")
    sides = chapter.series("sides", "Sides", "mm", [5, 10, 20, 40], cite=None)
    side = side_of(chapter, sides, h.sqrt(force / h.quantity("100 MPa")))
    stress = chapter.step("stress", "σ", force / side**2, "Stress", unit="MPa")
    chapter.check("holds", stress <= h.quantity("100 MPa"), "It holds")
    return chapter


@pytest.mark.parametrize(
    "side_of",
    [
        lambda chapter, sides, least: chapter.step("side", "a", sides.round_up(least), "Side", unit="mm"),
        lambda chapter, sides, least: chapter.input("side", "a", "mm", "Side", default=sides.round_up(least)),
        lambda chapter, sides, least: sides.round_up(least),
        lambda chapter, sides, least: chapter.step(
            "side", "a", h.ceil(least / h.quantity("10 mm")) * h.quantity("10 mm"), "Side", unit="mm", chosen=True
        ),
    ],
    ids=["a step", "a default", "inside a formula", "the plugin's own"],
)
def test_any_way_of_choosing_is_done_once(tmp_path, side_of):
    chapter = strut(tmp_path, side_of)
    loads = h.calculate(h.Case("scratch", {"force": "6 kN"}, load_cases={"x": {"force": "30 kN"}}), chapter=chapter)
    assert loads["stress"] == pytest.approx(6000 / 0.02**2)
    assert h.calculate_many(loads, {"x.force": [1000, 30000]}).results["stress"] == pytest.approx([60e6, 15e6])

    sampled = h.calculate(h.Case("scratch", {"force": "10 kN"}, tolerances={"force": "±10 %"}), chapter=chapter)
    assert sampled.scatter.overall.chance == pytest.approx(0.5, abs=0.01)

    twice = chapter.variables["stress"].replacing({chapter.inputs["force"]: 2 * chapter.inputs["force"]})
    assert sampled[twice] == pytest.approx(200e6)


def test_a_size_inside_a_formula_is_printed_as_a_step(tmp_path):
    chapter = strut(tmp_path, lambda chapter, sides, least: sides.round_up(least))
    assert re.search(r"\(1\) Sides .*10 ?mm.* \(2\) Stress", report_text(calculated(chapter, force="6 kN")))


def test_a_plugin_of_version_0_2_chooses_once_too():
    plugin = ROOT / "tests/fixtures/plugin-0.2"
    from handbook.authoring.contract import chapters_at

    (chapter,) = chapters_at(plugin)[0]
    inputs = {"force": "6 kN", "eyes": str(chapter.folder / "eyes.csv")}
    case = h.calculate(h.Case(chapter.name, inputs, load_cases={"x": {"force": "20 kN"}}), chapter=chapter)
    assert (case["side"], case["eye"], case["spare"], case.warnings) == (0.02, "E30", 24000, [])


def random_drive(rng):
    """A key that sizes the shaft, and a coupling on that shaft, in up to four load cases."""
    coupling = example("elastomer-coupling")
    inputs = {f"coupling.{name}": typed for name, typed in coupling.case.inputs.items()}
    inputs |= {f"key.{name}": typed for name, typed in KEY.items()}
    inputs |= {name: {"from": "values.torque"} for name in ("key.working_torque", "coupling.working_torque")}
    inputs |= {"coupling.shaft_diameter": {"from": "key.chosen_diameter"}, "key.keys": rng.choice([1, 2])}
    inputs |= {"values.torque": f"{rng.uniform(20, 300)} N*m", "key.hub_length": f"{rng.uniform(30, 90)} mm"}
    duties = {
        "values.torque": lambda: f"{rng.uniform(20, 400)} N*m",
        "key.allowable_pressure": lambda: f"{rng.uniform(50, 200)} MPa",
        "coupling.speed": lambda: f"{rng.uniform(300, 6000)} rpm",
    }
    loads = {
        f"load {number}": {name: duties[name]() for name in rng.sample(sorted(duties), rng.randint(1, 3))}
        for number in range(rng.randint(1, 3))
    }
    sections = {"coupling": {"chapter": "elastomer-coupling"}, "key": {"chapter": "parallel-key"}}
    return h.Case("drive", inputs, sections=sections, load_cases=loads, read_file=coupling.case.read_file)


def test_typing_the_reported_sizes_back_in_gives_the_same_findings():
    rng, verdicts = random.Random(19), []
    for _ in range(40):
        case = random_drive(rng)
        chosen = h.calculate(case)
        typed = {f"key.{name}": f"{chosen[f'key.{size}']!r} m" for name, size in SIZES.items()}
        if (size := chosen["coupling.selected_size"]) is not None:
            header, *rows = case.read_file(case.inputs["coupling.catalogue"]).decode().splitlines()
            only_that = "\n".join([header, *(row for row in rows if row.split(",")[0] == size)]).encode()
            case = replace(case, read_file=lambda _, content=only_that: content)
        stated = h.calculate(case, typed)

        findings = [{outcome.name: outcome.utilisation for outcome in each.checks} for each in (chosen, stated)]
        assert findings[1] == pytest.approx(findings[0])
        assert stated.failures == chosen.failures
        assert h.calculate_many(chosen, {"values.torque": [chosen["values.torque"]]}).verdict == [chosen.passed]
        verdicts.append(chosen.passed)
    assert 5 <= sum(verdicts) <= 35


def test_the_holder_of_an_earlier_report_is_told_of_the_change():
    fixtures = ROOT / "tests/fixtures/format-2"
    for name in ("no-size-for-both", "key-tolerances"):
        found = h.verify(fixtures / f"{name}.pdf", [fixtures / "signer.pem"])
        assert (found.verified, found.verdict, found.current_verdict) == (True, "pass", "fail")
        assert "chose its own sizes" in " ".join(found.new_failures[0].corrections)


def test_a_drives_link_beats_a_section_files_load_case(tmp_path):
    path = shared_file("one-machine/precedence.toml")
    case = h.calculate(path)
    assert (case["start.limiter.working_torque"], case.failures) == (140, ["start.limiter.holds_load"])
    assert "The link holds" in " ".join(case.to_json()["warnings"])

    (tmp_path / "precedence-limiter.toml").write_bytes(path.with_stem("precedence-limiter").read_bytes())
    (tmp_path / "d.toml").write_text(path.read_text().partition("[load_cases")[0])
    with pytest.raises(h.InputError, match=r"add \[load_cases.start\] to the drive"):
        h.calculate(tmp_path / "d.toml")


def test_a_changed_value_loses_its_source_however_it_is_changed(tmp_path):
    case = h.Case("parallel-key", KEY, sources={"allowable_pressure": "Certificate 4711"})
    assert "120 MPa Certificate 4711" in report_text(h.calculate(case, {"allowable_pressure": "120 MPa"}))
    changed = [
        h.calculate(case.with_settings(["allowable_pressure=300 MPa"])),
        h.solve(h.calculate(case), "allowable_pressure", target=("crushing_length", "20 mm")).calculation,
        h.calculate(replace(case, load_cases={"x": {"allowable_pressure": "90 MPa"}})).load_cases["x"],
    ]
    assert not any("4711" in report_text(calculation) for calculation in changed)


def test_a_default_claims_no_source():
    case = h.calculate(h.Case("parallel-key", KEY, sources={"service_factor": "Table 4711"}))
    assert "4711" not in report_text(case)
    assert case.warnings == ["A source is given but no value, so the source is not printed: service_factor."]


def test_a_cut_link_is_a_warning_with_both_values_and_shows_in_diff(drive, tmp_path):
    cut = h.calculate(drive(), {"key.working_torque": "100 N*m"})
    due = "key.working_torque is 100 N·m, and is not taken from limiter.slip_torque_new_max, which is 148.4"
    assert warnings_on(cut, due)

    h.write_report(cut, tmp_path / "cut.pdf", detail="short")
    h.extract(tmp_path / "cut.pdf", tmp_path / "again")
    assert warnings_on(h.calculate(tmp_path / "again/case.toml"), due)
    changes = {(change.section, change.name): change.text for change in h.diff(drive(), tmp_path / "cut.pdf")}
    assert changes["links", "key.working_torque"] == "from limiter.slip_torque_new_max → not linked"

    (tmp_path / "v.csv").write_text("key.working_torque (N*m)\n100\n")
    assert due in h.batch(drive(), tmp_path / "v.csv", tmp_path / "out", pdfs=False).rows[0].message
    assert warnings_on(h.calculate(drive('[load_cases.x]\nkey.working_torque = "100 N*m"')), f"x: A link is cut: {due}")


def test_solve_and_sweep_name_the_origin_to_vary(drive):
    case = h.calculate(drive())
    with pytest.raises(h.InputError, match=r"vary an input behind that instead: .*limiter\.spring_force"):
        h.solve(case, "key.working_torque")
    with pytest.raises(h.InputError, match=r"vary values\.speed instead"):
        h.sweep(case, {"heat.speed": "400..800 rpm"})


def test_a_link_to_a_nominal_value_names_the_worse_extreme(drive):
    assert not warnings_on(h.calculate(drive()), "not the worst")
    nominal = h.calculate(drive("", (KEY_LINK, 'working_torque = { from = "limiter.slip_torque" }')))
    (warning,) = warnings_on(nominal, "not the worst")
    assert "limiter.slip_torque_new_max is 148.4 N·m" in warning
    assert "worn_min" not in warning


@pytest.mark.parametrize(
    ("load_case", "message"),
    [
        ('values.torqe = "140 N*m"', "did you mean 'values.torque'"),
        ('values.torque = "0.09 kN*m"', "changes nothing"),
        ("", "changes nothing"),
    ],
)
def test_a_load_case_that_changes_nothing_is_refused(drive, load_case, message):
    with pytest.raises(h.InputError, match=message):
        h.calculate(drive(f"[load_cases.x]\n{load_case}"))


def test_a_change_may_bring_the_base_case_to_a_load_case():
    assert h.calculate(STARTING, {"working_torque": "300 N*m"}).warnings == ["The load case start changes nothing."]


def test_hardware_changed_by_a_load_case_is_a_warning(drive):
    case = h.calculate(drive("[load_cases.x]\nlimiter.faces = 10\n[load_cases.y]\nlimiter.friction = 0.11"))
    (warning,) = warnings_on(case, "hardware")
    assert warning.startswith("The load case x changes the hardware")
    assert "limiter.faces is 10, not 8" in report_text(case).partition("Contents")[0]


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_built_in_input_is_hardware_or_duty(name):
    assert {item.role for item in h.chapters()[name].inputs.values()} <= {"hardware", "duty"}


def test_each_section_is_worked_in_its_own_worst_load_case(drive):
    loads = '[load_cases.heavy]\nvalues.torque = "150 N*m"\n[load_cases.fast]\nvalues.speed = "900 rpm"'
    text = report_text(h.calculate(drive(loads)))
    assert "Section 1: limiter, in load case heavy" in text
    assert re.search(r"Section 4: heat, in load case fast [^.]*\.\d\) Fail", text)
    assert "from limiter.slip_torque_new_max in this load case" in text


def test_page_one_of_a_drive_is_the_machine(drive):
    front = report_text(h.calculate(drive())).partition("Contents")[0]
    assert "8 pairs of faces, 150 mm × 75 mm, set to 2650 N" in front
    assert "Shaft of 28 mm in a hub 50 mm long; 1 × key 8 mm × 7 mm × 40 mm" in front
    assert "limiter: wear; the splines." in front


def test_a_lower_limit_reads_the_right_way_round(tmp_path):
    chapter = scratch_chapter(tmp_path, '{{ inputs() }} {{ check("enough", "long") }}')
    coils, length = chapter.input("coils", "n", "", "Coils"), chapter.input("length", "l", "mm", "Length")
    chapter.check("enough", coils >= 2, "Enough coils")
    chapter.check("long", h.quantity("3 mm") < length, "Long enough")
    text = report_text(calculated(chapter, coils=6, length="12 mm"))
    assert "Enough coils 6 ≥ 2 0.333 holds Long enough 12 mm > 3 mm 0.250 holds" in text


@pytest.mark.parametrize("name", BUILT_IN)
def test_no_text_of_the_api_has_an_unfilled_name(name):
    single = example(name)
    inputs = {f"a.{own}": typed for own, typed in single.case.inputs.items()}
    as_drive = h.calculate(h.Case("drive", inputs, sections={"a": {"chapter": name}}, read_file=single.case.read_file))
    for case in (single, as_drive):
        texts = [case.headline, *case.warnings, json.dumps(case.to_json(), indent=1)]
        texts += [text for outcome in case.checks for text in (outcome.title, outcome.advice)]
        assert not [text for text in texts if "{{" in text]


def test_a_list_typed_with_a_doubtful_comma_is_refused(tmp_path):
    chapter = scratch_chapter()
    chapter.numbers("orders", "k", "", "Orders")
    with pytest.raises(h.InputError, match=r'write "1\.5" for one number, or "1; 5" for two'):
        calculated(chapter, orders="1,5")
    assert [calculated(chapter, orders=typed)["orders"] for typed in ("1.5", "1, 5", "1,2,3")] == [
        [1.5],
        [1, 5],
        [1, 2, 3],
    ]


def test_arrays_of_pint_quantities():
    units, case = pint.UnitRegistry(), example("multi-disc")
    in_si = h.calculate_many(case, {"spring_force": [2000, 2500]}).results["slip_torque"]
    for forces in (np.array([2.0, 2.5]) * units.kN, [2 * units.kN, 2500 * units.N]):
        assert h.calculate_many(case, {"spring_force": forces}).results["slip_torque"] == pytest.approx(in_si)
    for wrong in ([2.0, 2.5] * units.m, [2.0] * units.kg, [2.0] * units.dimensionless, [2 * units.kN, 2500]):
        with pytest.raises(h.InputError, match="spring_force"):
            h.calculate_many(case, {"spring_force": wrong})


def test_no_depth_of_drive_needs_a_higher_recursion_limit():
    limit, inputs = sys.getrecursionlimit(), {}
    for number in range(100):
        inputs |= {f"s{number}.{name}": typed for name, typed in KEY.items()}
        inputs[f"s{number}.working_torque"] = {"from": f"s{number - 1}.design_torque"} if number else "148 N*m"
    sections = {f"s{number}": {"chapter": "parallel-key"} for number in reversed(range(100))}
    case = h.calculate(h.Case("drive", inputs, sections=sections))
    last, first = case.chapter.variables["s99.design_torque"], case.chapter.variables["s0.working_torque"]

    assert case.evaluate(last, {first: 100}) == 100
    assert h.calculate_many(case, {first.name: [100, 200]}, [last.name]).results[last.name].tolist() == [100, 200]
    assert sys.getrecursionlimit() == limit


def test_the_command_line_on_the_reference_inputs():
    statuses = {"key-load-cases": 0, "no-size-for-both": 1, "key-tolerances": 1, "precedence": 1}
    assert {name: run("calc", shared_file(f"one-machine/{name}.toml")).returncode for name in statuses} == statuses


def test_what_every_load_case_misses_alike_is_said_once(drive):
    loads = '[load_cases.heavy]\nvalues.torque = "91 N*m"\n[load_cases.fast]\nvalues.speed = "550 rpm"'
    page_one = report_text(h.calculate(drive(loads, ('wire = "SH"', "")))).partition("Contents")[0]
    assert page_one.count("Wire is known") == 1
    assert "See the warning below" in page_one


def test_the_example_drive_shows_linked_cells_and_names_its_example_values_once(tmp_path):
    h.init_case("drive", tmp_path / "drive.toml")
    html = h.render_report(h.calculate(tmp_path / "drive.toml"), "html", detail="short").decode()
    assert "shaft.loads.1.torque from limiter.slip_torque_new_max" in html
    assert "with no source: in motor, values.power" in html
    assert "See the warning below" in html


def test_a_chapter_that_two_sections_use_prints_its_evidence_once():
    section = {"chapter": "compression-spring", "inputs": dict(example("compression-spring").case.inputs)}
    text = report_text(h.calculate(h.case.case.parse_case(_as_toml({"a": section, "b": section}), "", None)))
    assert (text.count("Evidence for the method"), "at the end of section 1" in text) == (1, True)


def _as_toml(sections):
    return tomli_w.dumps({"sections": sections}).encode()


def test_a_load_case_with_another_lining_is_another_machine():
    case = replace(example("multi-disc").case, load_cases={"wet": {"lining": "woven"}})
    assert any("lining" in warning and "machine" in warning for warning in h.calculate(case).warnings)
