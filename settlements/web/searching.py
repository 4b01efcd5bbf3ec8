"""The page behind the header's search box."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.http import urlencode
from django.utils.text import capfirst

from settlements.access.callers import Caller, caller_of
from settlements.web.display import admin_url
from settlements.web.finding import find, findable
from settlements.web.listing import column_names
from settlements.web.relatives import table_of
from settlements.web.resources import Resource
from settlements.web.site import site

SHOWN = 10  # of each kind
LONGEST = 200


def search_page(request: HttpRequest) -> HttpResponse:
    caller, text = caller_of(request), request.GET.get("q", "").replace("\0", "").strip()[:LONGEST]
    found = find(caller, text, SHOWN + 1)
    if sum(map(len, found.values())) == 1:
        [(resource, [pk])] = found.items()
        return redirect(admin_url(resource.model, pk))
    groups = [_group(resource, caller, ids, text) for resource, ids in found.items()]
    return site.page(request, "web/search.html", "Search", groups=groups, sought=text)


def _group(resource: Resource, caller: Caller, ids: list[int], text: str) -> dict[str, Any]:
    rows = resource.rows(caller, detail=False).filter(pk__in=ids).order_by(findable()[resource], "-pk")
    return {
        "title": capfirst(resource.model._meta.verbose_name_plural),
        "table": table_of(resource, rows[:SHOWN], column_names(resource, caller)),
        "more": len(ids) > SHOWN and f"{admin_url(resource.model)}?{urlencode({'q': text})}",
    }


urlpatterns = [path("search/", search_page, name="search")]
