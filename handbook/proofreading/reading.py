"""A page as PDFium shows it: its picture, its letters and its other marks."""

import ctypes
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from handbook.errors import InputError

MOST_PAGES = 2000
_LARGEST_SIDE, _MOST_ELEMENTS = 1500, 100_000
Box = tuple[float, float, float, float]
Colour = tuple[int, ...]


class Letter(NamedTuple):
    """Lengths are points from the lower left of the page; `box` is left, bottom, right and top of its ink."""

    text: str
    page: int
    x: float
    y: float
    box: Box
    colour: Colour
    # The number of its piece of marked content on the page, or −1.
    mark: int = -1


class Graphic(NamedTuple):
    """Anything but text. `look` must be equal in two that look alike."""

    look: tuple[Any, ...]
    page: int
    box: Box


def _colour(getter: Any, *subject: Any) -> Colour:
    channels = [ctypes.c_uint() for _ in range(4)]
    getter(*subject, *channels)
    return tuple(each.value for each in channels)


class Page:
    def __init__(self, document: Any, index: int) -> None:
        self._document, self.number = document, index + 1
        self.width, self.height = document.get_page_size(index)
        if max(self.width, self.height) > _LARGEST_SIDE:
            raise InputError(f"page {self.number} is larger than any paper of a report")

    @contextmanager
    def _loaded(self) -> Iterator[Any]:
        page = self._document[self.number - 1]
        try:
            yield page
        finally:
            page.close()

    def picture(self, scale: float, **options: Any) -> Any:
        """Without the signature boxes, which are judged by themselves."""
        with self._loaded() as page:
            return page.render(scale, draw_annots=False, may_draw_forms=False, **options).to_numpy().copy()

    def as_seen(self, scale: float) -> Any:
        """Return the page as a reader shows it, with its signatures' stamps, as a Pillow image."""
        # A stamp is a field of a form, which PDFium draws only if told before the page is loaded.
        self._document.init_forms()
        with self._loaded() as page:
            return page.render(scale).to_pil().copy()

    def text(self) -> str:
        """Return the page's words, in the order in which they are painted."""
        with self._loaded() as page:
            return str(page.get_textpage().get_text_bounded(errors="replace"))

    def brightness(self, scale: float) -> Any:
        """From a bitmap like that of `ink_of_text`, as PDFium places letters a little otherwise in a grey one."""
        pixels = self.picture(scale, force_bitmap_format=raw.FPDFBitmap_BGRA)
        return (pixels[:, :, 1].astype("int16") * 2 + pixels[:, :, 2] + pixels[:, :, 0] // 3) * 3 // 10

    def ink_of_text(self, scale: float) -> Any:
        """How much of each pixel the letters alone would cover, whatever their colour."""
        with self._loaded() as page:
            for each in page.get_objects():
                if each.type not in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_FORM):
                    raw.FPDFPageObj_SetIsActive(each, False)
            bitmap = page.render(scale, draw_annots=False, may_draw_forms=False, fill_color=(255, 255, 255, 0))
            return bitmap.to_numpy()[:, :, 3].copy()

    @cached_property
    def letters(self) -> list[Letter]:
        found: list[Letter] = []
        x, y = ctypes.c_double(), ctypes.c_double()
        with self._loaded() as page:
            text = page.get_textpage()
            for index in range(text.count_chars()):
                code = raw.FPDFText_GetUnicode(text, index)
                # PDFium gives a hyphen at the end of a line as 2.
                char = "-" if code == 2 else chr(code) if code < 0x110000 else "\ufffd"
                if char.isspace() or unicodedata.category(char) in ("Cf", "Cc"):
                    continue
                raw.FPDFText_GetCharOrigin(text, index, x, y)
                colour = _colour(raw.FPDFText_GetFillColor, text, index)
                mark = raw.FPDFPageObj_GetMarkedContentID(raw.FPDFText_GetTextObject(text, index))
                letter = Letter(char, self.number, x.value, y.value, text.get_charbox(index), colour, mark)
                if found and "\ud800" <= found[-1].text <= "\udbff":
                    pair = (found.pop().text + char).encode("utf-16", "surrogatepass")
                    letter = letter._replace(text=pair.decode("utf-16", "replace"))
                found.append(letter)
        return found

    @cached_property
    def tagged(self) -> dict[str, list[int]]:
        """For each structure element with an id, the places in `letters` of its own letters."""
        with self._loaded() as page:
            tree = raw.FPDF_StructTree_GetForPage(page)
            try:
                count = raw.FPDF_StructTree_CountChildren(tree) if tree else 0
                owners = _owners([raw.FPDF_StructTree_GetChildAtIndex(tree, index) for index in range(count)])
            finally:
                raw.FPDF_StructTree_Close(tree)
        places: dict[str, list[int]] = {}
        for index, letter in enumerate(self.letters):
            if owner := owners.get(letter.mark):
                places.setdefault(owner, []).append(index)
        return places

    @cached_property
    def fonts(self) -> set[str]:
        """The names of the fonts in which its letters are set."""
        names = set()
        with self._loaded() as page:
            for text in page.get_objects([raw.FPDF_PAGEOBJ_TEXT]):
                name = ctypes.create_string_buffer(200)
                raw.FPDFFont_GetBaseFontName(raw.FPDFTextObj_GetFont(text), name, len(name))
                names.add(name.value.decode(errors="replace").rpartition("+")[2])
        return names

    @cached_property
    def graphics(self) -> list[Graphic]:
        found = []
        with self._loaded() as page:
            for each in page.get_objects():
                if each.type == raw.FPDF_PAGEOBJ_IMAGE:
                    look: tuple[Any, ...] = (hash(bytes(each.get_bitmap().buffer)),)
                elif each.type != raw.FPDF_PAGEOBJ_TEXT:
                    colours = (
                        _colour(getter, each)
                        for getter in (raw.FPDFPageObj_GetFillColor, raw.FPDFPageObj_GetStrokeColor)
                    )
                    look = (raw.FPDFPath_CountSegments(each), *colours)
                else:
                    continue
                found.append(Graphic((each.type, *look), self.number, each.get_bounds()))
        return found


def _owners(roots: list[Any]) -> dict[int, str]:
    """Return, for each piece of marked content, the id of the innermost structure element round it that has one."""
    owners: dict[int, str] = {}
    buffer = ctypes.create_string_buffer(200)
    waiting = [(root, "") for root in roots if root]
    for _ in range(_MOST_ELEMENTS):
        if not waiting:
            return owners
        element, owner = waiting.pop()
        if 2 < (length := raw.FPDF_StructElement_GetID(element, buffer, len(buffer))) <= len(buffer):
            owner = buffer.raw[: length - 2].decode("utf-16-le", errors="replace").partition("~")[0]
        for index in range(raw.FPDF_StructElement_CountChildren(element)):
            if child := raw.FPDF_StructElement_GetChildAtIndex(element, index):
                waiting.append((child, owner))
            elif owner and (mark := raw.FPDF_StructElement_GetChildMarkedContentID(element, index)) >= 0:
                owners[mark] = owner
    raise InputError(f"a page has more than the limit of {_MOST_ELEMENTS} tagged elements")


@contextmanager
def opened(content: bytes) -> Iterator[list[Page]]:
    document = pdfium.PdfDocument(content)
    try:
        if len(document) > MOST_PAGES:
            raise InputError(f"this PDF has more than the limit of {MOST_PAGES} pages")
        yield [Page(document, index) for index in range(len(document))]
    finally:
        document.close()
