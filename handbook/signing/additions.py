"""What may be added to a signed report: pyHanko's policy, and what other programs change without harm as they sign."""

from collections.abc import Iterator
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import HistoricalResolver
from pyhanko.sign import diff_analysis as diff
from pyhanko.sign.diff_analysis.constants import (
    ACROFORM_EXEMPT_STRICT_COMPARISON,
    ROOT_EXEMPT_STRICT_COMPARISON,
    VALUE_UPDATE_KEYS,
)

_INTENTS = "/OutputIntents"
# As it signs a box, poppler dates it, and PDFBox gives it no size. marks.py sees that a box covers nothing.
_OF_A_SIGNED_BOX = VALUE_UPDATE_KEYS | {"/M", "/Rect"}


class _SameOutputIntents(diff.WhitelistRule):
    """PDFBox writes each output intent as an object of its own. It must still say the same."""

    def apply(self, old: HistoricalResolver, new: HistoricalResolver) -> Iterator[diff.ReferenceUpdate]:
        if _intents(old) != _intents(new):
            raise diff.SuspiciousModification("the output intents were changed")
        if _INTENTS in new.root:
            for part in (new.root.raw_get(_INTENTS), *new.root[_INTENTS]):
                if isinstance(part, generic.IndirectObject) and old.is_ref_unassignable(part.reference):
                    yield diff.ReferenceUpdate(part.reference)


def _intents(revision: HistoricalResolver) -> list[dict[str, Any]]:
    """Return each output intent, with the number of any object that it refers to."""
    intents = [part.get_object() for part in revision.root[_INTENTS]] if _INTENTS in revision.root else []
    return [{key: getattr(intent.raw_get(key), "idnum", intent.raw_get(key)) for key in intent} for intent in intents]


ALLOWED_ADDITIONS = diff.StandardDiffPolicy(
    global_rules=[
        diff.CatalogModificationRule(ROOT_EXEMPT_STRICT_COMPARISON | {_INTENTS}),  # type: ignore[no-untyped-call]
        _SameOutputIntents().as_qualified(diff.ModificationLevel.LTA_UPDATES),
        *(rule for rule in diff.DEFAULT_DIFF_POLICY.global_rules if not isinstance(rule, diff.CatalogModificationRule)),
    ],
    form_rule=diff.FormUpdatingRule(
        field_rules=[
            diff.SigFieldCreationRule(),  # type: ignore[no-untyped-call]
            diff.SigFieldModificationRule(value_update_keys=_OF_A_SIGNED_BOX),
        ],
        ignored_acroform_keys=ACROFORM_EXEMPT_STRICT_COMPARISON | {"/SigFlags"},
    ),
)
