"""Unsaved model instances as plain rows, so that one process can compute them and another store them."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from django.db import models

M = TypeVar("M", bound=models.Model)


def as_rows(instances: Iterable[models.Model]) -> list[dict[str, Any]]:
    return [{f.attname: getattr(one, f.attname) for f in one._meta.concrete_fields} for one in instances]


def from_rows(model: type[M], rows: Iterable[Mapping[str, Any]]) -> list[M]:
    """The reverse of `as_rows`, even if the rows have been through JSON."""
    fields = model._meta.concrete_fields
    return [model(*[f.to_python(row[f.attname]) for f in fields]) for row in rows]
