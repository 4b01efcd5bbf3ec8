"""JSON, read so that nothing in it is silently lost."""

import json
from decimal import Decimal
from typing import IO, Any, NoReturn

from rest_framework import exceptions, parsers


def loads(text: str, *, exact: bool = False) -> Any:
    """ValueError if it is not JSON, or gives a key twice. With `exact`, every fraction stays text."""
    number = str if exact else _number
    return json.loads(text, object_pairs_hook=_object, parse_float=number, parse_constant=_constant)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"the key {key[:60]!r} is given twice")
        found[key] = value
    return found


def _number(text: str) -> float | str:
    """A number that a float would change stays as written, for its field to judge."""
    value = float(text)
    try:
        return value if Decimal(repr(value)) == Decimal(text) else text
    except ArithmeticError:
        raise ValueError("a number is out of range") from None


def _constant(text: str) -> NoReturn:
    raise ValueError(f"{text} is not a number")


class JsonParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            return loads(stream.read().decode((parser_context or {}).get("encoding", "utf-8")))
        except (ValueError, LookupError) as error:
            raise exceptions.ParseError(f"JSON parse error - {error}") from None
