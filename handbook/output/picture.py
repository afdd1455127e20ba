"""A scene as a file of its own."""

import base64

from handbook.fonts import MATHS, TEXT, font_face_rule
from handbook.graphics.svg import svg
from handbook.output.html import font_for
from handbook.output.pdf import picture_pdf
from handbook.scene import COLOURS, Rule, Scene, stacked

PICTURES = (".svg", ".pdf")
_MARGIN = 12.0


def picture_bytes(scene: Scene, description: str, suffix: str) -> bytes:
    framed = stacked([scene], _MARGIN)
    framed.marks.insert(0, Rule(0, 0, framed.width, framed.height, "paper"))
    if suffix == ".pdf":
        return picture_pdf(framed, description)
    markup = svg(framed, description)
    fonts = "".join(
        font_face_rule(face, f"data:font/ttf;base64,{base64.b64encode(font_for(face, markup)).decode()}")
        for face in (TEXT, MATHS)
    )
    # Drawing programs know no CSS variables.
    for role, code in COLOURS.items():
        markup = markup.replace(f"var(--{role})", code)
    style = f'{fonts}text{{font-family:"{TEXT.family}",sans-serif}}.m{{font-family:"{MATHS.family}",serif}}'
    opening = '<svg xmlns="http://www.w3.org/2000/svg" stroke-linecap="round" stroke-linejoin="round" '
    return markup.replace("<svg ", opening, 1).replace("</svg>", f"<style>{style}</style></svg>").encode()
