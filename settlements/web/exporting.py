"""A list's rows as a file: those of its search and filters, in its columns and its order."""

from collections.abc import Iterator, Sequence
from html import unescape
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.html import strip_tags
from rest_framework import serializers

from settlements.access.callers import Caller
from settlements.files.writers import CONTENT_TYPES, write_csv
from settlements.web import display
from settlements.web.answers import download
from settlements.web.resources import Resource, key_of

MOST_ROWS = 20_000  # a report, which a worker can build, gives more
_BATCH = 2000


def _value(resource: Resource, row: Any, name: str) -> Any:
    """Figures stay figures, so that a spreadsheet can add them."""
    if isinstance(extra := resource.extra.get(name), serializers.DecimalField | serializers.FloatField):
        return display.extra_value(resource, row, name)
    if extra is None and name in resource.relations:
        if key_of(resource.relations[name]) != "pk":
            return getattr(row, f"{name}_key")
    elif (
        extra is None
        and not resource.stored[name].choices
        and not isinstance(getattr(row, name), list | dict)
    ):
        return getattr(row, name)
    cell = display.cell(resource, row, name, linked=False)
    return None if cell == display.EMPTY else unescape(strip_tags(cell))


def _rows(resource: Resource, caller: Caller, ids: Sequence[int]) -> Iterator[Any]:
    for start in range(0, len(ids), _BATCH):
        batch = ids[start : start + _BATCH]
        found = resource.rows(caller, detail=False).in_bulk(batch)
        yield from (found[pk] for pk in batch if pk in found)


def as_csv(resource: Resource, caller: Caller, listed: QuerySet[Any], names: Sequence[str]) -> HttpResponse:
    rows = _rows(resource, caller, list(listed.values_list("pk", flat=True)))
    headers = [display.label(resource, name) for name in names]
    content = write_csv(
        resource.path, headers, [[_value(resource, row, name) for name in names] for row in rows]
    )
    return download(content, f"{resource.path}.csv", CONTENT_TYPES["csv"])
