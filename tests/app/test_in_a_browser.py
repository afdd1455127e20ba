"""The app as a user meets it: in Chromium, by what the screen says."""

import re
import tomllib
import zipfile
from pathlib import Path

import pytest
from browsing import chromium, overflows, violations
from playwright.sync_api import expect
from running import running
from support import AWKWARD_TEXT, EXAMPLES, pdf_text, run

import handbook

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "cases").mkdir()
    return tmp_path / "cases"


@pytest.fixture
def tab(browser):
    context, complaints = browser.new_context(viewport={"width": 1360, "height": 850}), []
    context.set_default_timeout(60_000)
    context.on("weberror", lambda error: complaints.append(error.error))
    context.on("request", lambda each: re.match(r"(blob:)?http://127.0.0.1:", each.url) or complaints.append(each.url))
    context.on("dialog", lambda dialog: dialog.accept())
    yield context.new_page()
    context.close()
    assert complaints == []


@pytest.fixture
def page(tab, folder):
    with running(folder, "--port", "0") as address:
        tab.goto(address)
        yield tab


def settle(page):
    expect(page.locator("body")).not_to_have_class(re.compile("busy|working"))


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()
    settle(getattr(within, "page", within))


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()
    settle(page)


def box(within, label):
    return within.get_by_label(label, exact=True)


def verdict(page):
    settle(page)
    return page.locator("#headline").inner_text()


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def open_shear_pin(page, folder):
    handbook.init_case("shear-pin", folder / "pin.toml")
    page.reload()
    follow(page, "pin.toml")


def test_from_an_empty_folder_to_a_drive_signed_in_three_roles(page, folder, tmp_path):
    follow(page, "New drive")
    for chapter, name in (("multi-disc", "limiter"), ("parallel-key", "key")):
        box(page, "Chapter").select_option(label=handbook.chapters()[chapter].title)
        box(page, "Name of the section").fill(name)
        press(page, "Add section")
    limiter, key = (page.get_by_role("group", name=f"Section {name}") for name in ("limiter", "key"))
    press(key, "Link Working torque")
    box(page, "Take it from").select_option(label="limiter: Highest slip torque, new")
    press(page, "Apply")
    box(limiter, "Spring force").fill("1")
    assert verdict(page) == "Fail"
    press(limiter, "Solve for Spring force")
    press(page, "Find it")
    assert verdict(page) == "Pass"
    press(limiter, "More on Spring force")
    box(limiter.get_by_role("group", name="More on Spring force"), "Source").fill("Drawing 12-004")
    box(page, "Name of the load case").fill("idle")
    press(page, "Add load case")
    box(page, "Input to change").select_option(label="limiter: Working torque")
    press(page, "Change it")
    box(page, "limiter: Working torque").fill("20")
    box(page, "Title").fill(AWKWARD_TEXT)
    press(page, "Add revision")
    box(page.get_by_role("group", name="Entry 1 of the revisions"), "Revision").fill("1.10")
    box(page, "File name").fill("tiller")
    assert verdict(page) == "Pass"
    page.get_by_role("button", name="Save and sign").click()
    expect(page.get_by_text("Signatures: none yet")).to_be_visible()

    roles = {"prepared": "Designer", "checked": "Checker", "approved": "Chief engineer"}
    for role, holder in roles.items():
        page.get_by_text("No key yet?").click()
        box(page, "Name in the stamp").fill(holder)
        for label in ("New passphrase", "The same again", "Passphrase"):
            box(page, label).fill("a secret phrase")
        box(page, "Key file").set_input_files(downloaded(page, "Make a trial key", tmp_path))
        box(page, "Role").select_option(role)
        page.get_by_role("button", name="Sign", exact=True).click()
        expect(page.get_by_role("heading", name=f"tiller-{role}.pdf")).to_be_visible()
        if role == "prepared":
            assert violations(page) == []
    expect(page.locator("#finding")).to_contain_text("signer not yet trusted")
    for holder in roles.values():
        page.get_by_label(holder).check()
    page.get_by_role("button", name="Verify again").click()
    expect(page.get_by_text("Signatures: verified", exact=True)).to_be_visible()

    trust = [each for holder in roles.values() for each in ("--trust", folder / f"{holder}.pem")]
    assert run("verify", folder / "tiller-approved.pdf", "--require", "all", *trust).returncode == 0
    assert all(each in pdf_text(folder / "tiller-approved.pdf") for each in ("Drawing 12-004", "<b>5%</b>", "1.10"))
    saved = tomllib.loads((folder / "tiller.toml").read_text("utf-8"))
    assert saved["sections"]["key"]["inputs"]["working_torque"] == {"from": "limiter.slip_torque_new_max"}
    assert saved["load_cases"] == {"idle": {"limiter.working_torque": "20 N*m"}}
    assert {path.suffix for path in folder.iterdir()} == {".toml", ".pdf", ".pem"}
    assert not any(b"a secret phrase" in path.read_bytes() for path in folder.iterdir())


def test_a_table_pasted_from_a_spreadsheet(page, folder):
    follow(page, handbook.chapters()["sign-correlation"].title)
    # Both rise and fall in turn, but for the last of twelve changes.
    rows = [
        f"{2000 + n}\t{5 + 3 * (n % 2) + n / 50:.2f}\t{9 if n == 12 else 4 + n % 2 + n / 40:.2f}" for n in range(13)
    ]
    page.get_by_label("Or paste cells").fill("\r\n".join(["Year\tPine\t<b>Spruce", *rows]).replace(".", ","))
    press(page, "Use the pasted cells")
    expect(page.locator("#result")).to_contain_text("<b>Spruce")
    expect(page.locator("#result")).to_contain_text("0.9167")
    press(page, "Save")
    assert handbook.calculate(folder / "sign-correlation.toml")["mean_share"] == pytest.approx(11 / 12)
    assert violations(page) == []


def test_results_plots_and_errors_follow_the_typing(page, folder, tmp_path):
    open_shear_pin(page, folder)
    plot = page.locator("#figure-sizes").inner_html()
    for label, typed in (("Pin diameter", "6"), ("Pitch diameter", "0.1 m"), ("Shear strength", "400")):
        page.get_by_role("textbox", name=label).first.fill(typed)
    settle(page)
    # 400 MPa × π (6 mm)² / 4 × 50 mm
    assert "565.5" in page.inner_text("#result")
    assert page.locator("#figure-sizes").inner_html() != plot
    assert "565.5" in pdf_text(downloaded(page, "Download PDF", tmp_path))
    assert b"565.5" in zipfile.ZipFile(downloaded(page, "Download Word", tmp_path)).read("word/document.xml")
    (field := page.get_by_role("textbox", name="Pin diameter")).fill("6 kg")
    assert (verdict(page), "565.5" in page.inner_text("#result")) == ("No result", False)
    expect(field).to_have_attribute("aria-invalid", "true")
    expect(field).to_have_accessible_description(re.compile("kg"))


def test_two_tabs_do_not_overwrite_each_other_in_silence(page, folder):
    open_shear_pin(page, folder)
    (other := page.context.new_page()).goto(page.url)
    box(other, "Client").fill("From the other tab")
    press(other, "Save")
    box(page, "Project").fill("From this tab")
    press(page, "Save")
    expect(page.get_by_text("has changed on disk or in another tab")).to_be_visible()
    assert "From the other tab" in (folder / "pin.toml").read_text("utf-8")
    press(page, "Overwrite it")
    assert "From this tab" in (folder / "pin.toml").read_text("utf-8")


def test_typing_outlasts_a_reload_and_a_stopped_server(tab, folder):
    with running(folder) as address:
        tab.goto(address)
        follow(tab, handbook.chapters()["shear-pin"].title)
        box(tab, "Project").fill("Before the reload")
        box(tab, "Name of the load case").fill("Not added yet")
        box(tab, "Name of the load case").fill("Not added yet")
        tab.reload()
        expect(box(tab, "Name of the load case")).to_have_value("Not added yet")
        expect(box(tab, "Name of the load case")).to_have_value("Not added yet")
        expect(box(tab, "Project")).to_have_value("Before the reload")
        settle(tab)
    box(tab, "Client").fill("After the stop")
    expect(tab.get_by_text("The app has stopped")).to_be_visible()
    assert verdict(tab) == "No result"
    with running(folder) as address:
        (page := tab.context.new_page()).goto(address)
        follow(page, "shear-pin.toml")
        expect(box(page, "Project")).to_have_value("Before the reload")
        expect(box(page, "Client")).to_have_value("After the stop")


def test_a_report_is_dropped_in_continued_from_and_compared(page, folder, tmp_path):
    page.get_by_label("Drop a PDF here").set_input_files(
        Path(__file__).parent.parent / "fixtures/format-1/shear-pin.pdf"
    )
    page.get_by_role("button", name="Continue from it").click()
    page.get_by_role("textbox", name="Pin diameter").fill("5.5")
    press(page, "Save")
    follow(page, "Compare revisions")
    box(page, "Earlier").select_option("shear-pin.pdf")
    box(page, "Later").select_option("shear-pin-case/case.toml")
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("row", name="pin_diameter").first).to_contain_text("5 mm → 5.5 mm")
    assert violations(page) == []


def test_by_keyboard_alone(page, folder):
    open_shear_pin(page, folder)
    solve = page.get_by_role("button", name="Solve for Pin diameter")
    for _ in range(60):
        if solve.evaluate("each => each === document.activeElement"):
            break
        page.keyboard.press("Tab")
    for key in ("Enter", "ArrowDown", "Tab"):
        page.keyboard.press(key)
    aim = box(page, "Aim").input_value()
    page.keyboard.type("600 N*m\n")
    expect(page.get_by_role("dialog")).to_be_hidden()
    expect(page.get_by_role("textbox", name="Pin diameter")).to_be_focused()
    press(page, "Save")
    assert handbook.calculate(folder / "pin.toml")[aim] == pytest.approx(600)


@pytest.mark.parametrize(("width", "scheme"), [(1360, "light"), (360, "dark")])
def test_the_screens_are_accessible_and_fit_the_window(page, folder, width, scheme):
    for name in ("drive.toml", "multi-disc.toml"):
        (folder / name).write_bytes((EXAMPLES / name).read_bytes())
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    page.reload()
    assert (violations(page), overflows(page)) == ([], False)
    follow(page, "drive.toml")
    assert verdict(page) == "Pass"
    assert (violations(page), overflows(page)) == ([], False)


def test_rows_are_edited_in_a_grid_and_keep_their_links(page, folder):
    handbook.init_case("drive", folder / "drive.toml")
    page.goto(f"{page.url}edit?name=drive.toml")
    assert verdict(page) == "Pass"
    assert box(page, "Torque, row 2 of loads").input_value() == "from limiter.slip_torque_new_max × -1"
    box(page, "Force y, row 2 of loads").fill("-90000")
    assert verdict(page) == "Fail"
    press(page, "Save")
    rotor = tomllib.loads((folder / "drive.toml").read_text("utf-8"))["sections"]["shaft"]["inputs"]["loads"][1]
    assert (rotor["force_y"], rotor["torque"]) == ("-90000 N", {"from": "limiter.slip_torque_new_max", "times": -1})


def test_another_unit_converts_the_number_and_a_sum_is_read(page, folder):
    (folder / "pin.toml").write_bytes((EXAMPLES / "shear-pin.toml").read_bytes())
    page.goto(f"{page.url}edit?name=pin.toml")
    box(page, "Unit of Working torque").select_option("lbf*ft")
    assert float(box(page, "Working torque").input_value()) == pytest.approx(450 / 1.3558179483)
    assert verdict(page) == "Pass"
    box(page, "Working torque").fill("= 75 kW / 1000 rpm")
    assert verdict(page) == "Fail"
    logo, before = (box(page, label).bounding_box() for label in ("Logo", "Document number"))
    assert (logo["x"], logo["width"] > 100) == (before["x"], True)


def test_pasted_cells_that_wait_leave_no_verdict(page, folder):
    handbook.init_case("sign-correlation", folder / "rings.toml")
    page.goto(f"{page.url}edit?name=rings.toml")
    assert verdict(page) == "Synchrony shown"
    page.get_by_label("Or paste cells").fill("year\ta\tb")
    assert verdict(page) == "No result"
    assert "Use the pasted cells" in page.inner_text("#result")
    page.get_by_label("Or paste cells").fill("")
    assert verdict(page) == "Synchrony shown"


def test_a_second_new_case_leaves_the_first_ones_draft(page):
    home, title = page.url, handbook.chapters()["shear-pin"].title
    follow(page, title)
    box(page, "Working torque").fill("123")
    page.goto(home)
    follow(page, title)
    assert (box(page, "File name").input_value(), box(page, "Working torque").input_value()) == (
        "shear-pin-2.toml",
        "450",
    )
