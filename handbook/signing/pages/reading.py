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
_LARGEST_SIDE = 1500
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
                letter = Letter(char, self.number, x.value, y.value, text.get_charbox(index), colour)
                if found and "\ud800" <= found[-1].text <= "\udbff":
                    pair = (found.pop().text + char).encode("utf-16", "surrogatepass")
                    letter = letter._replace(text=pair.decode("utf-16", "replace"))
                found.append(letter)
        return found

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


@contextmanager
def opened(content: bytes) -> Iterator[list[Page]]:
    document = pdfium.PdfDocument(content)
    try:
        if len(document) > MOST_PAGES:
            raise InputError(f"this PDF has more than the limit of {MOST_PAGES} pages")
        yield [Page(document, index) for index in range(len(document))]
    finally:
        document.close()
