"""Pages that mislead, and honest pages from another machine."""

import copy
import datetime
import io
import math
import re

import pypdf
import pytest
from forging import painted, place_of, signed_in_a_reader, updated, with_attachment, with_page_added
from pyhanko.pdf_utils import generic
from support import EXAMPLES, example

import handbook
from handbook.document.archive import fingerprint_of, pack
from handbook.document.page import compose, style_sheet
from handbook.output import pdf


@pytest.fixture(scope="module", params=["this version", "another version"])
def made(request):
    """Makes a report, in the second round as if by an earlier handbook."""

    def report(case=None, pages_of=None, edit=lambda html: html, **options):
        with pytest.MonkeyPatch.context() as patch:
            if request.param == "another version":
                patch.setattr("handbook.document.archive.VERSION", "0.1.9")
            patch.setattr(pdf, "compose", lambda own, *rest, **named: edit(compose(pages_of or own, *rest, **named)))
            return handbook.render_report(case or example("shear-pin"), "pdf", **options)

    return report


@pytest.fixture
def refusal(office, sign, verify, tmp_path):
    """Both `sign` and `verify` refuse a report; gives the reason."""

    def refused(content):
        (tmp_path / "r.pdf").write_bytes(content)
        with pytest.raises(handbook.InputError) as caught:
            sign(tmp_path / "r.pdf", reason="Any")
        found = verify(signed_in_a_reader(content, office / "prepared.p12", "prepared"))
        assert (found.verified, found.intact) == (False, True)
        assert (found.differences + found.problems)[0] in str(caught.value)
        return " ".join(found.differences + found.problems)

    return refused


def test_an_honest_report(made, sign, verify, tmp_path):
    (tmp_path / "r.pdf").write_bytes(made())
    warnings = sign(tmp_path / "r.pdf")
    assert verify((tmp_path / "signed.pdf").read_bytes()).verified
    assert warnings == [] or "were not compared: its prose" in warnings[1]


@pytest.mark.parametrize(
    "paint",
    [
        "1 g {x} {y} 23 8 re f 0 g BT /Fake 9 Tf {x} {y} Td (812.6) Tj ET",
        "1 g {x} {y} 5 8 re f",
        "0 g {beside} {y} 1 6 re f",
        "0 g BT /Fake 9 Tf {x} {y} Td (8) Tj ET",
    ],
    ids=["replaced", "covered", "a stroke before it", "overprinted"],
)
def test_a_number_painted_over(made, refusal, paint):
    x, y = place_of(content := made(), "612.6")
    assert "page 1" in refusal(painted(content, paint.format(x=x - 0.5, y=y - 0.3, beside=x - 2.5)))


def test_a_page_added(made, refusal):
    content = made()
    assert f"page {len(pypdf.PdfReader(io.BytesIO(content)).pages) + 1}" in refusal(with_page_added(content))


@pytest.mark.parametrize(
    "other", [{"pin_diameter": "5.2 mm"}, {"working_torque": "750 N*m", "allowable_torque": "450 N*m"}]
)
def test_the_pages_of_another_case(made, refusal, other):
    assert "page" in refusal(made(example("shear-pin", **other), pages_of=example("shear-pin")))


def test_a_failure_that_reads_as_a_pass(made, refusal):
    failing = example("shear-pin", allowable_torque="500 N*m")
    assert "page 1" in refusal(made(failing, edit=lambda html: html.replace('"word">Fail', '"word">Pass')))


def test_a_font_that_draws_another_digit(made, refusal):
    def change(writer):
        fonts = writer.find_page_for_modification(0)[1].get_object()["/Font"]
        for font in (each.get_object() for each in fonts.values()):
            swapped = (
                font["/ToUnicode"]
                .data.replace(b" <0036>", b" <@>")
                .replace(b" <0038>", b" <0036>")
                .replace(b"<@>", b"<0038>")
            )
            font["/ToUnicode"] = writer.add_object(generic.StreamObject(stream_data=swapped))
            writer.update_container(font)

    def swap(html):
        head, body = html.split("<body>")
        kept = re.split(r"(<[^>]*>|&[^;]*;)", body)
        return (
            head
            + "<body>"
            + "".join(each if each[:1] in "<&" else each.translate(str.maketrans("68", "86")) for each in kept)
        )

    assert "page" in refusal(updated(made(edit=swap), change))


def test_a_box_moved_over_the_verdict(made, refusal):
    def move(writer):
        field = writer.root["/AcroForm"]["/Fields"][0].get_object()
        field["/Rect"] = generic.ArrayObject(map(generic.NumberObject, (57, 600, 210, 656)))
        writer.update_container(field)

    assert "moved, on page 1" in refusal(updated(made(), move))


def test_a_house_style_travels_with_its_report_and_cannot_hide_a_value(made, refusal, sign, verify, tmp_path):
    for name, css in (("honest", "h2 { font-style: italic; }"), ("hiding", ".results .value { color: white; }")):
        (folder := tmp_path / name).mkdir()
        (folder / "style.css").write_text(css)
        (folder / "colours.toml").write_text('accent = "#7a1f2b"')
        (folder / "title_block.html").write_text("<h1>Works of {{ 6 * 7 }}: {{ title }}</h1>")
    (tmp_path / "r.pdf").write_bytes(content := made(templates=tmp_path / "honest"))
    sign(tmp_path / "r.pdf")
    assert verify((tmp_path / "signed.pdf").read_bytes()).verified
    assert b"Works of 42" in pypdf.PdfReader(io.BytesIO(content)).attachments["title_block.html"][0]
    (tmp_path / "signed.pdf").unlink()
    assert "page 1, the value of trip_torque is hidden" in refusal(made(templates=tmp_path / "hiding"))


def test_an_attached_title_block_is_never_run(verify, tmp_path):
    (tmp_path / "title_block.html").write_text("<h1>{{ 6 * 7 }}</h1>")
    content = handbook.render_report(example("shear-pin"), "pdf", templates=tmp_path)
    assert (
        "{{6*7}}" in verify(with_attachment(content, "title_block.html", lambda _: b"<h1>{{6*7}}</h1>")).differences[0]
    )


@pytest.mark.parametrize(
    "css", ["body { word-spacing: 0.03pt; }", "main > p { word-spacing: 0.5pt; }", "h2 { padding-top: 0.4pt; }"]
)
def test_another_machine_may_space_its_lines_otherwise(verify, monkeypatch, css):
    with monkeypatch.context() as patch:
        patch.setattr(pdf, "style_sheet", lambda *given: style_sheet(*given) + css)
        patch.setattr(pdf, "_style_sheet", pdf._style_sheet.__wrapped__)
        content = handbook.render_report(example("multi-disc"), "pdf")
    assert content != handbook.render_report(example("multi-disc"), "pdf")
    assert verify(content).differences == []
    assert "page 2" in verify(painted(content, "0 g 300 400 m 310 410 l S", 1)).differences[0]


def test_a_long_table_is_held_to_its_case(verify, tmp_path):
    dates = (datetime.date(2020, 1, 1) + datetime.timedelta(n) for n in range(500))
    (tmp_path / "w.csv").write_text(
        "date,temperature,dew_point,rain\n" + "".join(f"{each},20,10,0\n" for each in dates)
    )
    content = handbook.render_report(example("fire-danger", weather=str(tmp_path / "w.csv")), "pdf")
    assert verify(content).differences == []
    forged = with_attachment(content, "table-days.csv", lambda table: table.replace(b",400,", b",40,"))
    assert verify(forged).differences == ["the attached table-days.csv is not what the case gives"]


def test_the_fingerprint_ignores_the_last_bits_and_nothing_more():
    def nudged(tree):
        if isinstance(tree, dict | list):
            return [*map(nudged, tree)] if isinstance(tree, list) else {key: nudged(each) for key, each in tree.items()}
        return math.nextafter(tree, math.inf) if isinstance(tree, float) else tree

    record = pack(handbook.calculate(EXAMPLES / "double-cone-tolerances.toml"), "si", "a4").record
    other = copy.deepcopy(record)
    other["tolerances"]["overall"]["failed"] += 1
    assert fingerprint_of(nudged(other)) == fingerprint_of(record)
    other["results"]["slip_torque"]["value"] *= 1.00001
    assert fingerprint_of(other) != fingerprint_of(record)


def test_a_report_that_was_saved_again(office, verify):
    for rewrite in (lambda source: pypdf.PdfWriter(clone_from=source), printed):
        rewrite(office / "approved.pdf").write(stream := io.BytesIO())
        (problem,) = verify(stream.getvalue()).problems
        assert "re-saved" in problem


def printed(source):
    writer = pypdf.PdfWriter()
    for page in pypdf.PdfReader(source).pages:
        writer.add_page(page, excluded_keys=["/Annots"])
    return writer
