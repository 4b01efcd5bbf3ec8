"""A PDF on which any user's text can be set."""

import tempfile
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any, Self

import pymupdf_fonts
from django.conf import settings
from fpdf import FPDF
from fpdf.fonts import TTFFont

from settlements.kernel.errors import UserError

FAMILY = "FiraGO"  # Latin, Greek, Cyrillic, Arabic, Hebrew, Thai, Georgian and Devanagari
_FACES = {"": "figo", "B": "figbo"}
_FIRST_SHAPED = "\u0590"  # Hebrew; the scripts before it are set letter by letter
_LAYOUT_TABLES = {"GDEF", "GPOS", "GSUB"}


@cache
def _face(name: str) -> bytes:
    return pymupdf_fonts.myfont(name)


class Document(FPDF):
    """Use it in a `with` block, as fpdf2 reads fonts from files until the output is made."""

    def __init__(self) -> None:
        super().__init__(format="letter")
        self.alias_nb_pages("")  # or "{nb}" in a name would become the number of pages
        self._folder = tempfile.TemporaryDirectory()
        for style, name in _FACES.items():
            path = Path(self._folder.name, f"{name}.ttf")
            path.write_bytes(_face(name))
            self.add_font(FAMILY, style, path)
        self.set_font(FAMILY, size=10)
        self._covered = set(self.current_font.cmap)  # type: ignore[union-attr]
        self._further_fonts = list(getattr(settings, "PDF_FONTS", ()))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._folder.cleanup()

    def output(self, *arguments: Any, **options: Any) -> Any:
        # fpdf2 leaves these tables out, but has fontTools parse them first, which is most of a PDF's cost.
        for font in self.fonts.values():
            if isinstance(font, TTFFont):
                for table in _LAYOUT_TABLES & set(font.ttfont.keys()):
                    del font.ttfont[table]
        return super().output(*arguments, **options)

    def printable(self, text: str) -> str:
        """`text` on one line. A character that no font has is shown by its number, never dropped."""
        words = "".join(" " if unicodedata.category(each) == "Cc" else each for each in text).split()
        line = " ".join(words)
        if self._further_fonts and not self._covered.issuperset(map(ord, line)):
            self._add_further_fonts()
        line = "".join(each if ord(each) in self._covered else f"[U+{ord(each):04X}]" for each in line)
        if any(each >= _FIRST_SHAPED and each.isalpha() for each in line) and not self.text_shaping:
            self.set_text_shaping(True, features={"liga": False})
        return line

    def _add_further_fonts(self) -> None:
        families = [f"further{number}" for number in range(len(self._further_fonts))]
        for family, path in zip(families, self._further_fonts, strict=True):
            try:
                self.add_font(family, "", path)
            except (OSError, ValueError) as error:
                raise UserError(f"The font {path} in PDF_FONTS cannot be used: {error}") from None
            self._covered |= set(self.fonts[family].cmap)  # type: ignore[union-attr]
        self.set_fallback_fonts(families, exact_match=False)
        self._further_fonts = []
