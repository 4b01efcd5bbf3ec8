"""The columns and filters of a resource's admin list."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.views.main import SEARCH_VAR
from django.db import models
from django.utils.text import capfirst
from rest_framework.exceptions import ValidationError
from unfold.views import ChangeList

from settlements.access.callers import Caller, caller_of
from settlements.markets.models import Market
from settlements.web import display, exporting, fields
from settlements.web.filters import Filter
from settlements.web.finding import model_of_table
from settlements.web.forms import widget_for
from settlements.web.resources import Resource, is_id, resource_for, visible

DOWNLOAD = "download"
_DEFAULT_COLUMNS = 9
_BARE_IDS = ("held_for",)  # of a row in an app above, to which no foreign key may lead


def column_names(resource: Resource, caller: Caller) -> list[str]:
    brief = [name for name, field in resource.stored.items() if not isinstance(field, models.JSONField)]
    listed = [name for name in resource.names(detail=False) if name in brief or name in resource.extra]
    return readable(resource, caller, resource.columns or listed[:_DEFAULT_COLUMNS])


def readable(resource: Resource, caller: Caller, names: Iterable[str]) -> list[str]:
    """Those of `names` that a page shows to `caller`."""
    ids = {name for name, field in resource.stored.items() if is_id(field) or name in _BARE_IDS}
    return [name for name in names if name not in ids and resource.shows(caller, name)]


def _is_amount(resource: Resource, name: str) -> bool:
    kinds = (models.DecimalField, models.FloatField, fields.Number, fields.Float)
    return isinstance(resource.extra.get(name) or resource.stored[name], kinds)


def column(resource: Resource, name: str, *, first: bool) -> Callable[[Any], str]:
    """The first column links to the row itself."""

    def show(row: Any) -> str:
        return display.cell(resource, row, name, linked=not first)

    show.__name__ = f"{name}_amount" if _is_amount(resource, name) else name  # the style sheet aligns these
    ordering: str | None
    if name in resource.relations:
        ordering = f"{name}_key"
    else:
        ordering = name if name in resource.stored or name in resource.queryset().query.annotations else None
    return admin.display(description=display.label(resource, name), ordering=ordering)(show)


class PageOfRows(ChangeList):
    """Counts and skips on the bare table, and joins only for the rows shown."""

    result_list: Any

    def get_results(self, request: Any) -> None:
        super().get_results(request)
        ids = list(self.result_list.values_list("pk", flat=True))
        rows = self.model_admin.resource.rows(caller_of(request), detail=False).in_bulk(ids)
        self.result_list = [rows[pk] for pk in ids if pk in rows]

    def get_filters_params(self, params: Any = None) -> Any:
        return {name: value for name, value in super().get_filters_params(params).items() if name != DOWNLOAD}

    @property
    def narrowed_by(self) -> list[tuple[str, str]]:
        """The search and each filter that is on, in words, with the address that takes it off."""
        on = [(f"Search: {self.query}", SEARCH_VAR)] if self.query else []
        on += [(each.in_words(), each.parameter_name) for each in self.filter_specs if each.value()]
        return [(text, self.get_query_string({name: None})) for text, name in on]

    @property
    def cleared(self) -> str:
        """The whole list, in the same market."""
        return self.get_query_string({name: None for name in self.params if name != "market"})

    @property
    def can_download(self) -> bool:
        return bool(0 < self.result_count <= exporting.MOST_ROWS)

    @property
    def download(self) -> str:
        return self.get_query_string({DOWNLOAD: "csv"})

    def apply_select_related(self, qs: Any) -> Any:
        return qs

    def url_for_result(self, result: Any) -> str:
        return display.admin_url(self.model, result.pk)


class ListFilter(admin.SimpleListFilter):
    template = "web/filter.html"
    filter: Filter

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        return []

    def has_output(self) -> bool:
        return self.filter.listed or self.value() is not None

    def queryset(self, request: Any, queryset: Any) -> Any:
        if not (text := self.value()):
            return queryset
        try:
            return self.filter.apply(queryset, caller_of(request), text)
        except ValidationError as error:
            messages.error(request, f"{self.title}: {error.detail[0]}")  # type: ignore[index]
            return queryset.none()

    @property
    def by_id(self) -> bool:
        """Such a filter comes from a link, and nobody types it."""
        field = self.filter.resource.field_at(self.filter.path)
        return is_id(field) and self.filter.lookup == "exact"

    def in_words(self) -> str:
        text, resource = str(self.value()), self.filter.resource
        if self.filter.path == "subject" and (model := model_of_table().get(text)):
            return str(capfirst(model._meta.verbose_name_plural))
        if not self.by_id:
            choices = getattr(self.filter.field, "choices", {"true": "Yes", "false": "No"})
            return f"{self.title}: {choices.get(text, text)}"
        field = resource.field_at(self.filter.path)
        if not field.primary_key:
            return "One record"
        other = resource_for(field.model)
        rows = other.narrow(other.queryset(), caller_of(self.request))
        row = rows.filter(pk=text).first() if text.isascii() and text.isdigit() else None
        return f"{capfirst(field.model._meta.verbose_name)}: {other.title(row) if row else 'not found'}"

    def choices(self, changelist: Any) -> Iterator[Any]:
        caller, name, field = caller_of(self.request), str(self.parameter_name), self.filter.field
        if name == "market":
            field = fields.Choice(visible(Market, caller).values_list("code", flat=True))
        form = forms.Form({name: self.value()})
        widget = forms.HiddenInput() if self.by_id else widget_for(field, caller, blank="All")
        form.fields[name] = forms.Field(required=False, label=self.title, widget=widget)
        yield {"form": form}


def list_filter(name: str, spec: Filter) -> type[ListFilter]:
    return type(name, (ListFilter,), {"title": display.words(name), "parameter_name": name, "filter": spec})
