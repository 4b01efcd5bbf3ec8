"""Turns a resource into its admin pages: a list, a page for each row, and a form for each action."""

from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, ClassVar

from django.contrib import messages
from django.contrib.admin import ShowFacets
from django.contrib.admin.views.main import ORDER_VAR
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.http import urlencode
from django.utils.text import capfirst
from rest_framework.exceptions import ValidationError
from unfold.admin import ModelAdmin
from unfold.enums import ActionVariant

from settlements.access.callers import Caller, caller_of
from settlements.access.models import Proposal
from settlements.kernel.errors import UserError
from settlements.web import display
from settlements.web.actions import Action, Proposed, Queued, Repeated
from settlements.web.answers import JOB
from settlements.web.confirming import ANSWER, Unconfirmed, run_once_confirmed
from settlements.web.exporting import as_csv
from settlements.web.fields import Listed
from settlements.web.filters import filters_for, search, search_paths
from settlements.web.forms import add_errors, form_for, open_days, own_parties, posted
from settlements.web.listing import DOWNLOAD, PageOfRows, column, column_names, list_filter, readable
from settlements.web.markets import current_market, market_named, markets_of
from settlements.web.relatives import history_url, inlines, related_lists
from settlements.web.resources import Resource, resource_for, visible
from settlements.web.site import site
from settlements.web.totals import Totalling, totals_of

CUSTOM: dict[type[models.Model], type["ResourceAdmin"]] = {}


def button(title: str, url: str) -> dict[str, Any]:
    return {"title": title, "path": url, "variant": ActionVariant.DEFAULT}


class ResourceAdmin(ModelAdmin):
    """Every resource gets one. Subclass it in an app's `admin` module, naming `model`, to add to a page."""

    row_template: ClassVar[str] = "web/row.html"
    change_list_template = "web/list.html"
    actions = None
    list_filter_submit = True
    list_fullwidth = True
    list_per_page = 50
    show_facets = ShowFacets.NEVER
    show_full_result_count = False

    def __init_subclass__(cls) -> None:
        if "model" in vars(cls):
            CUSTOM[cls.model] = cls

    @cached_property
    def resource(self) -> Resource:
        return resource_for(self.model)

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.resource.open_to(caller_of(request))

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.resource.open_to(caller_of(request))

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission

    def get_urls(self) -> list[URLPattern]:
        views: list[tuple[str, Any, str]] = [("", self.changelist_view, "changelist")]
        for action in self.resource.actions.values():
            route = f"<int:pk>/{action.slug}/" if action.on_row else f"{action.slug}/"
            views.append((route, partial(self.action_view, action=action), f"do_{action.name}"))
        views.append(("<int:pk>/change/", self.row_view, "change"))
        return [path(route, site.admin_view(view), name=self._name(name)) for route, view, name in views]

    def get_queryset(self, request: HttpRequest) -> Any:
        if ORDER_VAR in request.GET:  # a column's key may be sorted on
            return self.resource.rows(caller_of(request), detail=False, titled=False)
        return self.resource.narrow(self.resource.queryset(), caller_of(request))

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> Any:
        return PageOfRows

    def get_ordering(self, request: HttpRequest) -> Any:
        return self.resource.ordering

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        names = self.columns(request)
        return [column(self.resource, name, first=name == names[0]) for name in names]

    def columns(self, request: HttpRequest) -> list[str]:
        names = column_names(self.resource, caller_of(request))
        if names[0] != "market" and (request.GET.get("market") or len(markets_of(request)) == 1):
            return [name for name in names if name != "market"]  # the header names it
        return names

    def get_paginator(self, request: HttpRequest, queryset: Any, per_page: int, *_: Any) -> Totalling:
        return Totalling(queryset, per_page, totals_of(self.resource, tuple(self.columns(request))))

    @cached_property
    def _list_filters(self) -> list[Any]:
        return [list_filter(name, spec) for name, spec in filters_for(self.resource).items()]

    def get_list_filter(self, request: HttpRequest) -> list[Any]:
        caller = caller_of(request)
        return [each for each in self._list_filters if each.filter.open_to(caller)]

    def lookup_allowed(self, lookup: str, value: Any, request: Any = None) -> bool:
        # Django would let any field be filtered on from the address bar, hidden ones too.
        return lookup in filters_for(self.resource) and any(
            lookup == each.parameter_name for each in self.get_list_filter(request)
        )

    def get_search_fields(self, request: HttpRequest) -> Any:
        return search_paths(self.resource)

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return search(self.resource, queryset, caller_of(request), search_term), False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        response = super().changelist_view(request, extra_context)
        if "cl" in (context := getattr(response, "context_data", None) or {}):
            listing, caller = context["cl"], caller_of(request)
            if DOWNLOAD in request.GET and listing.can_download:
                return as_csv(self.resource, caller, listing.queryset, self.columns(request))
            context["actions_list"] = [self._on_list(request, each) for each in self.buttons(caller, None)]
            context["title"] = capfirst(self.opts.verbose_name_plural)
        return response

    def _on_list(self, request: HttpRequest, offered: dict[str, Any]) -> dict[str, Any]:
        """A list's button keeps its market, and its search and filters if the action asks for them."""
        market = current_market(request) if len(markets_of(request)) > 1 else None
        query = {"market": market.code} if market else {}
        for action in self.resource.actions.values() if request.GET.keys() - {"market"} else ():
            for name, field in action.inputs.items():
                if isinstance(field, Listed) and self.action_url(action, None) == offered["path"]:
                    query[name] = request.GET.urlencode()
        path = offered["path"]
        return offered | {"path": f"{path}?{urlencode(query)}" if query and "?" not in path else path}

    def row_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (row := self.resource.rows(caller_of(request)).filter(pk=pk).first()) is None:
            raise Http404
        context = {"history": history_url(caller_of(request), row), **self.row_context(request, row)}
        return site.page(request, self.row_template, self.resource.title(row), **context)

    def row_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        caller, resource = caller_of(request), self.resource
        names = readable(resource, caller, resource.names(detail=True))
        facts = [name for name in names if name not in ("cause_type", "explanation")]
        return {
            "opts": self.opts,
            "original": row,
            "facts": self.facts(row, facts),
            "explanation": row.explanation if "explanation" in names else None,
            "actions_detail": self.buttons(caller, row),
            "inlines": list(inlines(resource, caller, row)),
            "busy": self.resource.is_busy(row),
            "related": related_lists(caller, row),
        }

    def facts(self, row: Any, names: Iterable[str]) -> list[tuple[str, str]]:
        return [
            (display.label(self.resource, name), display.cell(self.resource, row, name)) for name in names
        ]

    def buttons(self, caller: Caller, row: Any) -> list[dict[str, Any]]:
        return [
            button(action.label, self.action_url(action, row))
            for action in self.resource.actions.values()
            if action.listed
            and action.on_row == (row is not None)
            and caller.has(action.roles)
            and (action.when is None or action.when(row))
        ]

    def action_url(self, action: Action, row: Any) -> str:
        return reverse(f"admin:{self._name(f'do_{action.name}')}", args=[row.pk] if row else [])

    def action_view(self, request: HttpRequest, action: Action, pk: int | None = None) -> HttpResponseBase:
        caller = caller_of(request)
        row, inputs = action.find(caller, pk), action.fields
        data: QueryDict | None = request.POST if request.method == "POST" else None
        if action.reads and all(name in request.GET for name, each in inputs.items() if each.required):
            data = request.GET
        market = self.resource.market_of(row)
        if action.takes_market:
            market = market_named(request, request.POST.get("market")) or current_market(request)
        initial: dict[str, Any] = open_days(inputs, market) | own_parties(inputs, caller)
        initial |= {name: getattr(row, name, None) for name in inputs if action.prefill}
        initial |= {"market": market.code} if market and action.takes_market else {}
        form = form_for(inputs, caller, market, data or None, initial | request.GET.dict())
        result, question = None, None
        if data is not None:
            try:
                values = posted(inputs, data, request.FILES)
                result = run_once_confirmed(action, caller, pk, values, str(data.get(ANSWER, "")))
            except Unconfirmed as asked:
                question = asked
            except (ValidationError, UserError, PermissionDenied) as error:
                form = form_for(inputs, caller, market, data)
                add_errors(form, getattr(error, "detail", [str(error)]))
            else:
                if onward := self._next_url(request, action, row, result):
                    return onward
        back = display.admin_url(self.model, pk)
        context = {"opts": self.opts, "original": row, "action": action, "form": form, "back": back}
        context["confirmed"] = getattr(row, action.confirms, None)
        return site.page(
            request, "web/action.html", action.label, result=result, question=question, **context
        )

    def _next_url(
        self, request: HttpRequest, action: Action, row: Any, result: Any
    ) -> HttpResponseBase | None:
        """Where a finished action leads, unless its result is to be shown in place."""
        back = display.admin_url(self.model, row and row.pk)
        if isinstance(result, HttpResponseBase):
            return result
        if repeated := isinstance(result, Repeated):
            result = result.result
            said = result if isinstance(result, str) else f"{result} was already on file as you gave it."
            messages.warning(request, display.prose(f"Nothing was changed. {said}"))
            if isinstance(result, str):
                return redirect(back)
        if isinstance(result, Proposed):
            messages.warning(request, "Proposed. Nothing changes until a second person approves it.")
            return redirect(display.admin_url(Proposal, result.proposal.pk))
        if isinstance(result, Queued):
            return redirect(display.admin_url(type(result.row), result.row.pk))
        if isinstance(result, str) and not action.reads:
            messages.success(request, display.prose(result))
            gone = row and not self.model._default_manager.filter(pk=row.pk).exists()
            return redirect(display.admin_url(self.model) if gone else back)
        if isinstance(result, models.Model):
            if isinstance(result, Proposal) and result.status == Proposal.Status.OUTDATED:
                messages.error(request, result.note)
            elif result._meta.label != JOB and not repeated:
                messages.success(request, f"{action.label}: done.")
            seen = visible(type(result), caller_of(request)).filter(pk=result.pk).exists()
            return redirect(display.admin_url(type(result), result.pk) if seen else back)
        return None

    def _name(self, view: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{view}"
