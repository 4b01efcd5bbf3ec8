"""Any text file, as UTF-8 with plain line ends."""

import codecs
import re
from collections.abc import Callable

from settlements.files.problems import quoted, refusal
from settlements.files.sources import SourceFile

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}?encoding=["']([\w-]{1,30})["']""")
_ADVICE = "save it as UTF-8, or name its encoding with --encoding"


def to_utf8(source: SourceFile, encoding: str | None, warn: Callable[[str], None]) -> bytes:
    data = source.data
    encoding = _from_byte_order_mark(data) or encoding or _declared(data)
    if encoding or not data.isascii():
        data = _recode(source, encoding) if encoding else _guess(source, warn).encode()
        data = data.replace(codecs.BOM_UTF8, b"")  # files joined end to end have one each
    if b"\0" in data:
        raise refusal(source.name, "is not a table: expected CSV, XLSX, JSON, XML or a zip of them")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
    if b"\r" in data:  # the old Mac's line ends, or Windows' written twice over
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")


def _from_byte_order_mark(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows itself by a zero beside each Latin letter.
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 > letters.count(0):
            return encoding
    return None


def _declared(data: bytes) -> str | None:
    found = _DECLARED.match(data[:200])
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    return found[1].decode() if found and not found[1].lower().startswith(b"utf") else None


def _recode(source: SourceFile, encoding: str) -> bytes:
    try:
        return source.data.decode(encoding).encode()  # some codecs give halves of characters
    except LookupError:
        raise refusal(source.name, f"there is no text encoding {quoted(encoding)}") from None
    except UnicodeError:
        raise refusal(source.name, f"is not valid {encoding} text; {_ADVICE}") from None


def _guess(source: SourceFile, warn: Callable[[str], None]) -> str:
    """UTF-8, or else Windows-1252 where the bytes look like accents in Western words."""
    data = source.data
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        start = error.start
    row = data.count(b"\n", 0, start) + 1
    if b"\0" in data:
        return "\0"
    if re.search(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]", data):
        raise refusal(source.name, f"mixes UTF-8 with another encoding; {_ADVICE}", row=row)
    if re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data):
        raise refusal(source.name, f"is neither UTF-8 nor Windows-1252; {_ADVICE}", row=row)
    sample = data[max(start - 12, 0) : start + 12].decode("cp1252")
    warn(f"{source.name}: read as Windows-1252 (row {row} has {quoted(sample)}); if wrong, use --encoding")
    return data.decode("cp1252")
