"""Describes resources and actions in OpenAPI."""

import inspect
from collections.abc import Callable
from typing import Any, get_origin

from django.db import models
from django.http import HttpResponseBase
from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import serializers

from settlements.web import fields
from settlements.web.actions import Action, Queued
from settlements.web.answers import JOB, AcceptedSerializer, MessageSerializer
from settlements.web.filters import filters_for, search_paths
from settlements.web.idempotency import HEADER
from settlements.web.resources import Resource, key_of, resource_for
from settlements.web.serializers import serializer_for

ORDERS = ("oldest", "newest")
IDEMPOTENCY_KEY = OpenApiParameter(
    HEADER,
    {"type": "string", "maxLength": 255},
    OpenApiParameter.HEADER,
    description="Any text of your own. A repeat with the same key gets the first answer and does nothing.",
)
PREFER = OpenApiParameter(
    "Prefer",
    str,
    OpenApiParameter.HEADER,
    description="With `respond-async`, a write that finds the books busy gets a 202 and joins the inbox.",
)


class RefSchema(OpenApiSerializerFieldExtension):
    target_class = fields.Ref

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        model = self.target.model
        key = key_of(model).replace("pk", "id")
        kind = {"oneOf": [{"type": "string"}, {"type": "integer"}]} if key == "id" else {"type": "string"}
        return {**kind, "description": f"The {model._meta.verbose_name}'s {key}."}


class MonthSchema(OpenApiSerializerFieldExtension):
    target_class = fields.Month

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        return {"type": "string", "pattern": r"^\d{4}-\d{2}(-\d{2})?$", "example": "2025-07"}


def describe_resource(resource: Resource) -> Callable[[Any], Any]:
    meta, name = resource.model._meta, resource.path.replace("-", "_")
    text = inspect.cleandoc(type(resource).__doc__ or "")
    members = {key: fields.variant(each.field, required=False) for key, each in filters_for(resource).items()}
    searched = ", ".join(path.replace("__", " ") for path in search_paths(resource))
    parameters: list[Any] = [
        type(f"{name}_filters", (serializers.Serializer,), members),
        OpenApiParameter("search", str, description=f"Words to find in: {searched}."),
        OpenApiParameter("order", str, enum=list(ORDERS), default=ORDERS[0]),
    ]
    common: dict[str, Any] = {"tags": [resource.path], "description": text or " "}
    return extend_schema_view(
        list=extend_schema(f"{name}_list", parameters, summary=f"List {meta.verbose_name_plural}", **common),
        retrieve=extend_schema(f"{name}_retrieve", summary=f"Get one {meta.verbose_name}", **common),
    )


def _responses(action: Action) -> dict[Any, Any]:
    kind = get_origin(action.returns) or action.returns
    responses: dict[Any, Any] = {} if action.reads else {202: AcceptedSerializer}
    if kind is str:
        responses[200] = MessageSerializer
    elif inspect.isclass(kind) and issubclass(kind, HttpResponseBase):
        responses[200, "*/*"] = OpenApiTypes.BINARY
    elif kind is Queued:
        pass
    elif not (inspect.isclass(kind) and issubclass(kind, models.Model)):
        responses[200] = OpenApiTypes.OBJECT if kind is dict else OpenApiTypes.ANY
    elif kind._meta.label != JOB:
        responses[201 if action.name == "create" else 200] = serializer_for(resource_for(kind), True)
        if resource_for(kind).visible.seals:
            responses[204] = OpenApiResponse(
                description="Done, but the result is sealed and this user may not see it."
            )
    return responses


def describe_action(action: Action) -> Callable[[Any], Any]:
    has_inputs = bool(action.serializer._declared_fields)
    headers = [IDEMPOTENCY_KEY, PREFER] if action.can_be_deferred else [IDEMPOTENCY_KEY]
    media = "multipart/form-data" if action.takes_files else "application/json"
    return extend_schema(
        operation_id=action.address.replace("/", "_").replace("-", "_"),
        summary=action.label,
        description=f"{action.help}\n\nRoles: {', '.join(sorted(action.roles))}.".strip(),
        tags=[action.resource.path],
        parameters=[action.serializer] * has_inputs if action.reads else headers,
        request={media: action.serializer} if has_inputs and not action.reads else None,
        responses=_responses(action),
    )
