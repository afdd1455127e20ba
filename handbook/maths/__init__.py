"""Typesetting: one tree, set as MathML for browsers and as placed glyphs for the PDF."""
