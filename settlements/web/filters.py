"""A resource's filters and search, the same in the admin and the API."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db import models
from django.db.models import Q, QuerySet
from django.http import QueryDict
from rest_framework import serializers

from settlements.access.callers import Caller
from settlements.access.visibility import Own
from settlements.web import fields
from settlements.web.resources import Resource, is_id, key_of, related

_LARGEST_ID = 2**63 - 1


@dataclass(frozen=True)
class Filter:
    resource: Resource
    path: str
    lookup: str
    field: serializers.Field[Any, Any, Any, Any]
    listed: bool = True  # among the admin's filters; the others serve links

    def open_to(self, caller: Caller) -> bool:
        """Everyone knows a row's market, even where the way to it is for staff."""
        return self.path == f"{self.resource.market_path}__code" or self.resource.shows(caller, self.path)

    def apply(self, rows: QuerySet[Any], caller: Caller, text: str) -> QuerySet[Any]:
        value = self.field.run_validation(text)
        if caller.counter_party and self.path == f"{self.resource.market_path}__code":
            return rows if value == caller.counter_party.market.code else rows.none()
        if not self.open_to(caller):
            return rows.none()
        return rows.filter(self.resource.guard(caller, self.path), **{f"{self.path}__{self.lookup}": value})


@dataclass(frozen=True)
class Condition(Filter):
    """A yes-or-no filter; `lookup` is its name among the resource's conditions."""

    def apply(self, rows: QuerySet[Any], caller: Caller, text: str) -> QuerySet[Any]:
        condition = self.resource.conditions[self.lookup]
        return rows.filter(condition if self.field.run_validation(text) else ~condition)


def _input(field: Any) -> serializers.Field[Any, Any, Any, Any]:
    if field.choices:
        return fields.Choice(field.flatchoices)
    if isinstance(field, models.BooleanField):
        return fields.Flag()
    if isinstance(field, models.DateField):
        return fields.Date()
    if isinstance(field, models.IntegerField):
        return fields.Integer(min_value=-_LARGEST_ID, max_value=_LARGEST_ID)
    if isinstance(field, models.DecimalField | models.FloatField):
        return fields.Number(places=6, digits=15)
    return fields.Text()


def _filters(resource: Resource, name: str, path: str) -> dict[str, Filter]:
    field = resource.field_at(path)
    if field.is_relation:
        key = f"{path}__{key_of(related(field))}"
        by_id = Filter(resource, f"{path}__pk", "exact", _input(related(field)._meta.pk), listed=False)
        by_key = Filter(resource, key, "exact", _input(resource.field_at(key)), listed=key != by_id.path)
        return {name: by_key, f"{name}_id": by_id}
    if isinstance(field, models.DateField | models.DecimalField | models.FloatField):
        day = "date__" if isinstance(field, models.DateTimeField) else ""
        return {
            name: Filter(resource, path, f"{day}exact", _input(field), listed=False),
            f"{name}_from": Filter(resource, path, f"{day}gte", _input(field)),
            f"{name}_to": Filter(resource, path, f"{day}lte", _input(field)),
        }
    listed = name not in _EXACT_ONLY and not is_id(field)
    return {name: Filter(resource, path, "exact", _input(field), listed=listed)}


_EXACT_ONLY = ("code", "number", "reference")  # in the admin, search does better


@cache
def filters_for(resource: Resource) -> dict[str, Filter]:
    """By the name of the query parameter."""
    paths = {}
    if resource.market_path not in ("", "pk", None):
        paths["market"] = str(resource.market_path)
    if isinstance(resource.visible, Own) and resource.visible.path != "pk":
        paths["counter_party"] = resource.visible.path
    for name, field in resource.stored.items():
        plain = isinstance(field, models.BooleanField | models.DateField)
        if plain or field.is_relation or field.choices or name in (resource.key, *_EXACT_ONLY):
            paths[name] = name
    for path in resource.filters:
        last = path.split("__")[-1]
        paths[last if paths.get(last, path) == path else path.replace("__", "_")] = path
    found = {k: v for name, path in paths.items() for k, v in _filters(resource, name, path).items()}
    if resource.is_feed:
        last_seen = fields.Integer(min_value=0, max_value=_LARGEST_ID, help_text="The last id seen.")
        found["after"] = Filter(resource, "pk", "gt", last_seen, listed=False)
    return found | {name: Condition(resource, "pk", name, fields.Flag()) for name in resource.conditions}


@cache
def search_paths(resource: Resource) -> tuple[str, ...]:
    if resource.search:
        return resource.search
    own = [name for name in resource.stored if name in (resource.key, "name", *_EXACT_ONLY)]
    keys = [f"{name}__{key_of(model)}" for name, model in resource.relations.items() if name != "market"]
    found = [path for path in own + keys if isinstance(resource.field_at(path), models.CharField)]
    return tuple(found) or ("pk",)


def search(resource: Resource, rows: QuerySet[Any], caller: Caller, text: str) -> QuerySet[Any]:
    """The rows in which every word of `text` is found."""
    for word in text.replace("\0", " ").split()[:10]:
        found = Q(pk__in=[]) | resource.also_matching(caller, word)
        for path in search_paths(resource):
            if resource.shows(caller, path):
                found |= Q(**{f"{path}__icontains": word}) & resource.guard(caller, path)
        rows = rows.filter(found)
    return rows


def rows_listed(resource: Resource, caller: Caller, query: str) -> QuerySet[Any]:
    """The rows of the admin's list whose address ends in `query`."""
    asked, rows = QueryDict(query), resource.narrow(resource.queryset(), caller)
    for name, spec in filters_for(resource).items():
        if text := asked.get(name):
            rows = spec.apply(rows, caller, text)
    return search(resource, rows, caller, asked.get("q", ""))
