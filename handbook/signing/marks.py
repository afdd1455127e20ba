"""What a PDF can lay over its pages, or make one reader show and another not. A report has none of it."""

from collections.abc import Iterator, Sequence
from typing import Any

from pyhanko.pdf_utils.generic import ArrayObject

from handbook.document.page import ROLES
from handbook.signing.report_file import ReportFile, reading_pdf
from handbook.signing.signatures import Signature

# In points: the foot of page one, where nothing is printed but the boxes.
_LOWEST, _HIGHEST, _WIDEST = 40, 150, 250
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
        boxes: list[str] = []
        for number, page in enumerate(_pages(root["/Pages"], set()), 1):
            found += [f"page {number} has actions"] * ("/AA" in page)
            for annotation in (each.get_object() for each in page.get("/Annots", ArrayObject()).get_object()):
                if annotation.get("/T") in ROLES and annotation.get("/FT") == "/Sig":
                    boxes.append(str(annotation["/T"]))
                    found += _box_problems(annotation, number, signed)
                elif _is_visible(annotation):
                    found.append(f"page {number} carries a mark of the kind {annotation['/Subtype']}")
        return found + ([] if sorted(boxes) == sorted(ROLES) else ["the report lacks its three signature boxes"])


def _box_problems(box: Any, page: int, signed: set[str]) -> Iterator[str]:
    role = str(box["/T"])
    left, bottom, right, top = map(float, box["/Rect"])
    if page != 1 or abs(right - left) > _WIDEST or not _LOWEST < min(bottom, top) <= max(bottom, top) < _HIGHEST:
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
