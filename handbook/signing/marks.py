"""What a PDF can lay over its pages, or make one reader show and another not. A report has none of it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from pyhanko.pdf_utils.generic import ArrayObject

from handbook.document.page import ROLES
from handbook.output.fields import is_in_place
from handbook.signing.report_file import ReportFile, reading_pdf
from handbook.signing.signatures import Signature

_ACTIVE = {"/OCProperties": "layers that can be hidden", "/AA": "actions", "/OpenAction": "an action on opening"}


def foreign_marks(report: ReportFile, signatures: Sequence[Signature]) -> list[str]:
    with reading_pdf(report.source):
        root, signed = report.reader.root, {signature.role for signature in signatures}
        found = [f"'{role[:40]}' is signed, but is no role of a report" for role in sorted(signed - set(ROLES))]
        found += [
            f"the PDF has {words}" for key, words in _ACTIVE.items() if key in root and not isinstance(root[key], list)
        ]
        if ("/Names" in root and "/JavaScript" in root["/Names"]) or (
            "/AcroForm" in root and "/XFA" in root["/AcroForm"]
        ):
            found.append("the PDF has a script or a dynamic form")
        boxes: list[Any] = []
        for number, page in enumerate(_pages(root["/Pages"], set()), 1):
            found += [f"page {number} has actions"] * ("/AA" in page)
            for annotation in (each.get_object() for each in page.get("/Annots", ArrayObject()).get_object()):
                if annotation.get("/T") in ROLES and annotation.get("/FT") == "/Sig":
                    boxes.append(annotation)
                    found += _box_problems(annotation, number, signed)
                elif _is_visible(annotation):
                    found.append(f"page {number} carries a mark of the kind {annotation['/Subtype']}")
        if sorted(str(box["/T"]) for box in boxes) != sorted(ROLES):
            found.append("the report lacks its three signature boxes")
        spans = sorted(sorted([float(box["/Rect"][0]), float(box["/Rect"][2])]) for box in boxes)
        if any(right > next_left for (_, right), (next_left, _) in pairwise(spans)):
            found.append("one signature box has been moved over another")
        return found


def _box_problems(box: Any, page: int, signed: set[str]) -> Iterator[str]:
    role = str(box["/T"])
    corners = [float(side) for side in box["/Rect"]]
    is_invisible_signature = role in signed and not any(corners)
    if page != 1 or not (is_in_place(corners) or is_invisible_signature):
        yield f"the box '{role}' has been enlarged or moved, on page {page}"
    if role not in signed and "/AP" in box and box["/AP"]["/N"].data.strip():
        yield f"the box '{role}' shows something, but is not signed"


def _is_visible(annotation: Any) -> bool:
    left, bottom, right, top = map(float, annotation["/Rect"])
    if annotation["/Subtype"] == "/Link":
        width = annotation["/BS"].get("/W", 1) if "/BS" in annotation else annotation.get("/Border", [0, 0, 1])[2]
        return bool("/AP" in annotation or width)
    # An archive time stamp is a field of no size.
    return annotation["/Subtype"] != "/Widget" or (left != right and top != bottom)


def _pages(node: Any, seen: set[int]) -> list[Any]:
    if id(node) in seen:
        raise ValueError("a page occurs twice")
    seen.add(id(node))
    return [each for kid in node["/Kids"] for each in _pages(kid.get_object(), seen)] if "/Kids" in node else [node]
