"""Making the three boxes on page one real signature fields."""

from typing import Any

import pydyf

from handbook.document.page import ROLES
from handbook.errors import HandbookError

_POINTS_PER_PIXEL = 0.75
_PRINTED = 4


def add_signature_fields(document: Any, pdf: Any) -> None:
    first = document.pages[0]
    page = pdf.objects[int(pdf.page_references[0].split()[0])]
    fields = pydyf.Array()
    for role in ROLES:
        if f"sign-{role}" not in first.anchors:
            raise HandbookError(f"page one has no box with the id 'sign-{role}' to sign in")
        left, top, right, bottom = first.anchors[f"sign-{role}"]
        box = [round(each * _POINTS_PER_PIXEL, 2) for each in (left, first.height - bottom, right, first.height - top)]
        # PDF/A wants an appearance for every annotation, even one that shows nothing yet.
        size = pydyf.Array([0, 0, box[2] - box[0], box[3] - box[1]])
        blank = pydyf.Stream([], {"Type": "/XObject", "Subtype": "/Form", "BBox": size})
        pdf.add_object(blank)
        field = pydyf.Dictionary(
            {
                "Type": "/Annot",
                "Subtype": "/Widget",
                "FT": "/Sig",
                "T": pydyf.String(role),
                "TU": pydyf.String(f"Signature: {role}"),
                "F": _PRINTED,
                "P": page.reference,
                "Rect": pydyf.Array(box),
                "AP": pydyf.Dictionary({"N": blank.reference}),
            }
        )
        pdf.add_object(field)
        fields.append(field.reference)
    page.setdefault("Annots", pydyf.Array()).extend(fields)
    form = pydyf.Dictionary({"Fields": fields})
    pdf.add_object(form)
    pdf.catalog["AcroForm"] = form.reference
