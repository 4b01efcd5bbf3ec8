"""Turns a resource into its API routes."""

from collections.abc import Callable, Mapping
from typing import Any

from django.db.models import QuerySet
from django.http import QueryDict
from django.urls import URLPattern, path
from rest_framework import exceptions, mixins, viewsets
from rest_framework.request import Request

from settlements.access.callers import caller_of
from settlements.kernel.unlikely import collecting_doubts
from settlements.web import schema
from settlements.web.actions import Action
from settlements.web.answers import add_warnings, answer
from settlements.web.deferring import run_or_defer
from settlements.web.filters import filters_for, search
from settlements.web.idempotency import once
from settlements.web.paging import Cursor
from settlements.web.resources import Resource
from settlements.web.serializers import serializer_for


class ResourceViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Any]):
    resource: Resource
    pagination_class = Cursor

    def get_queryset(self) -> QuerySet[Any]:
        caller = caller_of(self.request)
        if not self.resource.open_to(caller):
            raise exceptions.PermissionDenied
        return self.resource.rows(caller, detail=self.action != "list", titled=False)

    def get_serializer_class(self) -> Any:
        return serializer_for(self.resource, self.action != "list")

    def get_serializer_context(self) -> dict[str, Any]:
        return {"caller": getattr(self.request, "caller", None)}

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        """A misspelt filter is an error; ignored, it would quietly give too many rows."""
        if self.action != "list":
            return queryset
        caller, filters = caller_of(self.request), filters_for(self.resource)
        for name, values in self.request.query_params.lists():
            text = values[0]
            try:
                if len(values) > 1:
                    raise exceptions.ValidationError("Give this parameter once.")
                if name in filters:
                    queryset = filters[name].apply(queryset, caller, text) if text else queryset
                elif name == "search":
                    queryset = search(self.resource, queryset, caller, text)
                elif name == "order" and text not in schema.ORDERS:
                    raise exceptions.ValidationError(f"Use {' or '.join(schema.ORDERS)}.")
                elif name not in ("order", "cursor", "page_size"):
                    raise exceptions.ValidationError(f"No such filter. Use: {', '.join(filters)}.", "unknown")
            except exceptions.ValidationError as error:
                raise exceptions.ValidationError({name: error.detail}) from None
        return queryset


def _handler(action: Action) -> Callable[..., Any]:
    def handle(self: ResourceViewSet, request: Request, pk: int | None = None) -> Any:
        def run() -> Any:
            data = plain_inputs(action.inputs, request.query_params if action.reads else request.data)
            with collecting_doubts() as doubts:
                result = run_or_defer(request, action, caller_of(request), pk, data)
            response = answer(request, result, created=action.name == "create")
            add_warnings(response, "Input-Warnings", doubts.warnings)
            return response

        if action.reads:
            return run()
        action.find(caller_of(request), pk)  # also before a stored answer is given again
        return once(request, run)

    return handle


def plain_inputs(inputs: Mapping[str, Any], data: Any) -> Any:
    """Form and query data as JSON would give it: an empty or absent field is simply not given."""
    if not isinstance(data, QueryDict):
        return data
    lists = [name for name, field in inputs.items() if hasattr(field, "child")]
    for name in data:
        if name not in lists and len(data.getlist(name)) > 1:
            raise exceptions.ValidationError({name: ["Give this field once."]})
    return {name: data.getlist(name) if name in lists else data[name] for name in data if data[name] != ""}


def routes(resource: Resource) -> list[URLPattern]:
    members: dict[str, Any] = {"resource": resource, "queryset": resource.model._default_manager.none()}
    base = resource.path
    places = {f"{base}/": (f"{base}-list", {"get": "list"})}
    places[f"{base}/<int:pk>/"] = (f"{base}-detail", {"get": "retrieve"})
    for action in resource.actions.values():
        members[f"do_{action.name}"] = schema.describe_action(action)(_handler(action))
        route = f"{base}/<int:pk>/{action.slug}/" if action.on_row else f"{action.address}/"
        route = f"{base}/" if action.name == "create" else route
        _, methods = places.setdefault(route, (f"{base}-{action.slug}", {}))
        methods["get" if action.reads else "post"] = f"do_{action.name}"
    viewset = schema.describe_resource(resource)(type(type(resource).__name__, (ResourceViewSet,), members))
    return [path(route, viewset.as_view(methods), name=name) for route, (name, methods) in places.items()]
