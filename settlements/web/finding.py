"""Finds any record by its code, name, number or reference. Long tables are searched by index."""

from collections import defaultdict
from functools import cache
from typing import Any

from django.db.models import Model, Q, QuerySet, Value

from settlements.access.callers import Caller
from settlements.markets.models import CounterParty, Market, Participant
from settlements.store.fields import KeyField
from settlements.web.resources import Resource, resources, visible

_REGISTERS = ("code", "name")  # keys of short tables, which can be searched for any part of a text


@cache
def findable() -> dict[Resource, str]:
    """Each resource that has a reference in a market, with its field. Parties come first."""
    found = {
        resource: resource.found_by or resource.key
        for resource in resources().values()
        if resource.market_path not in ("", "pk")
        and isinstance(resource.field_at(resource.found_by or resource.key), KeyField)
    }
    first = {CounterParty: 0, Participant: 1}
    return dict(sorted(found.items(), key=lambda each: (first.get(each[0].model, 2), each[0].path)))


def matching(resource: Resource, caller: Caller, text: str, markets: list[int]) -> QuerySet[Any]:
    """A reference matches from its start, as typed or in capitals, which the market's index can answer."""
    name = findable()[resource]
    if name not in _REGISTERS:
        found = Q(**{f"{name}__startswith": text}) | Q(**{f"{name}__startswith": text.upper()})
    elif "name" in resource.stored and resource.shows(caller, "name"):
        found = Q(**{f"{name}__icontains": text}) | Q(name__icontains=text)
    else:
        found = Q(**{f"{name}__icontains": text})
    return visible(resource.model, caller).filter(found, **{f"{resource.market_path}__in": markets})


def find(caller: Caller, text: str, most: int) -> dict[Resource, list[int]]:
    """The ids of up to `most` rows of each kind that `caller` may see, in one query."""
    markets = list(visible(Market, caller).values_list("pk", flat=True))
    kinds = [each for each, name in findable().items() if each.open_to(caller) and each.shows(caller, name)]
    if not (text and markets and kinds):
        return {}
    parts = [
        matching(each, caller, text, markets)
        .order_by(findable()[each], "-pk")
        .values_list(Value(n), "pk")[:most]
        for n, each in enumerate(kinds)
    ]
    ids = defaultdict(list)
    for n, pk in parts[0].union(*parts[1:], all=True):
        ids[n].append(pk)
    return {kinds[n]: ids[n] for n in sorted(ids)}


@cache
def model_of_table() -> dict[str, type[Model]]:
    return {model._meta.db_table: model for model in resources()}
