"""JSON and XML. Their rows are records, counted from 1."""

import json
from collections.abc import Callable, Sequence
from typing import Any
from xml.parsers import expat

from settlements.files import limits
from settlements.files.layouts import Layout, find_header
from settlements.files.problems import quoted, refusal
from settlements.files.reading.formats.grid import TextGrid, text_frame

Record = dict[str, Any]


def read_json(name: str, data: bytes, layouts: Sequence[Layout], warn: Callable[[str], None]) -> TextGrid:
    """ERCOT's `fields` and `data`, a list of objects, or an object on each line."""
    _check_size(name, data)
    document = _decode_json(name, data.decode().strip())
    if isinstance(document, dict) and isinstance(document.get("fields"), list):
        meta = document.get("_meta")
        if isinstance(meta, dict) and meta.get("totalPages") not in (None, "0", "1"):
            warn(f"{name}: this is one page of {meta['totalPages']}; import the others too")
        names = [str(f.get("name") if isinstance(f, dict) else f) for f in document["fields"]]
        rows = document.get("data")
        if isinstance(rows, list) and not any(isinstance(row, dict) for row in rows):
            for number, row in enumerate(rows, 1):
                if not isinstance(row, list) or len(row) != len(names):
                    raise refusal(name, f"is not a list of {len(names)} values, one a field", row=number)
            _check_extent(name, len(names), len(rows))
            return _grid(name, names, rows, layouts)
    if isinstance(document, dict):
        lists = [value for value in document.values() if isinstance(value, list)]
        document = document.get("data", lists[0] if len(lists) == 1 else [document])
    if not isinstance(document, list) or not all(isinstance(record, dict) for record in document):
        raise refusal(name, "is JSON, but has neither `fields` and `data` nor a list of objects")
    return _from_records(name, document, layouts)


def _decode_json(name: str, text: str) -> Any:
    def record(pairs: list[tuple[str, Any]]) -> Record:
        if len(found := dict(pairs)) < len(pairs):
            raise refusal(name, "has an object that gives one key twice")
        return found

    # Numbers stay as written, so that no amount passes through a float.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=record)
    documents, position = [], 0
    try:
        while position < len(text):
            document, position = decoder.raw_decode(text, position)
            documents.append(document)
            while position < len(text) and text[position].isspace():
                position += 1
    except json.JSONDecodeError as error:
        raise refusal(name, f"is not valid JSON at line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise refusal(name, "is JSON nested too deeply") from None
    return documents[0] if len(documents) == 1 else documents


def read_xml(name: str, data: bytes, layouts: Sequence[Layout]) -> TextGrid:
    """A row is an element whose values are its attributes and its childless children."""
    _check_size(name, data)
    records: dict[str, list[Record]] = {}
    stack: list[tuple[Record, list[str]]] = []
    parser = expat.ParserCreate("utf-8")

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) == limits.XML_DEPTH:
            raise refusal(name, f"is XML nested deeper than the limit of {limits.XML_DEPTH} levels")
        stack.append(({k: v for k, v in attributes.items() if ":" not in k and k != "xmlns"}, []))

    def end(tag: str) -> None:
        record, pieces = stack.pop()
        tag, text = tag.rpartition(":")[2], "".join(pieces).strip()
        if record and not text:
            records.setdefault(tag, []).append(record)
        elif stack:
            parent = stack[-1][0]
            parent[tag] = [parent[tag], text] if tag in parent else text
        elif text:
            raise refusal(name, f"is XML with no rows; it says {quoted(text)}")

    def refuse_doctype(*_: Any) -> None:
        raise refusal(name, "is a web page or has a DOCTYPE, which is not accepted")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: stack[-1][1].append(text)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(data.lstrip(), True)
    except expat.ExpatError as error:
        raise refusal(name, f"is not valid XML: {error}") from None
    headers = {tag: find_header([_keys(group)], layouts) for tag, group in records.items()}
    tags = [tag for tag, header in headers.items() if header.complete]
    nearest = sorted(headers, key=lambda tag: headers[tag].fit)[-1:]
    return _from_records(name, [record for tag in tags or nearest for record in records[tag]], layouts)


def _keys(records: list[Record]) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record))


def _from_records(name: str, records: list[Record], layouts: Sequence[Layout]) -> TextGrid:
    names = _keys(records) if records else [column.name for column in layouts[0].columns]
    _check_extent(name, len(names), len(records))
    return _grid(name, names, [[record.get(key) for key in names] for record in records], layouts)


def _grid(name: str, names: list[str], rows: list[list[Any]], layouts: Sequence[Layout]) -> TextGrid:
    header = find_header([names], layouts)
    used = {position for positions in header.positions.values() for position in positions}
    for number, row in enumerate(rows, 1):
        for position, value in enumerate(row):
            if isinstance(value, bool):
                row[position] = str(value)
            elif isinstance(value, list | dict):
                if position in used:
                    cause = f"{quoted(str(value))} is not a single value"
                    raise refusal(name, cause, row=number, column=names[position])
                row[position] = None
    try:
        return TextGrid(header, text_frame(rows, len(names)), 1)
    except UnicodeError:
        raise refusal(name, "holds an escape that is not a Unicode character") from None


def _check_extent(name: str, columns: int, rows: int) -> None:
    if columns > limits.COLUMNS or columns * rows > limits.SHEET_CELLS:
        raise refusal(
            name, f"is over the limit of {limits.COLUMNS:,} columns or {limits.SHEET_CELLS:,} cells"
        )


def _check_size(name: str, data: bytes) -> None:
    if len(data) > limits.DOCUMENT_BYTES:
        raise refusal(
            name, f"is over the limit of {limits.DOCUMENT_BYTES // limits.MIB} MiB for JSON and XML"
        )
