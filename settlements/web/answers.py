"""What an action returns, as an HTTP answer."""

from collections.abc import Sequence
from typing import Any

from django.db import models
from django.http import HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.http import content_disposition_header
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from settlements.access.callers import caller_of
from settlements.kernel.explain import Figure, plain
from settlements.web.actions import Proposed, Queued, Repeated
from settlements.web.resources import resource_for
from settlements.web.serializers import serializer_for

MOST_WARNINGS = 10
JOB, INBOX_ENTRY = "jobs.Job", "jobs.InboxEntry"


class AcceptedSerializer(serializers.Serializer[Any]):
    """The work is not done yet. Follow `url`, which is also the Location header."""

    status = serializers.ChoiceField(["queued", "awaiting_approval"])
    url = serializers.URLField(help_text="The job, the inbox entry, or the proposal that awaits approval.")
    id = serializers.IntegerField(help_text="The id of that job, entry or proposal.")
    result = serializers.URLField(required=False, help_text="The row that the job fills in.")


class MessageSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()


def address(request: Request, row: models.Model) -> str:
    path = reverse(f"api:{resource_for(type(row)).path}-detail", args=[row.pk])
    return request.build_absolute_uri(path)


def accepted(request: Request, row: models.Model, status: str, **more: str) -> Response:
    url = address(request, row)
    return Response({"status": status, "url": url, "id": row.pk, **more}, 202, headers={"Location": url})


def download(content: bytes, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(True, "".join(filter(str.isprintable, name)))
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def add_warnings(response: HttpResponseBase, header: str, warnings: Sequence[str]) -> None:
    if warnings:
        text = " | ".join(" ".join(each.split())[:300] for each in warnings[:MOST_WARNINGS])
        response[header] = text.encode("ascii", "backslashreplace").decode()


def answer(request: Request, result: Any, *, created: bool = False) -> Any:
    if isinstance(result, HttpResponseBase):
        return result
    if isinstance(result, Repeated):
        response = answer(request, result.result, created=created)
        response["Nothing-Changed"] = "true"
        return response
    if isinstance(result, Proposed):
        return accepted(request, result.proposal, "awaiting_approval")
    if isinstance(result, Queued):
        return accepted(request, result.job, "queued", result=address(request, result.row))
    if isinstance(result, str):
        return Response({"detail": result})
    if not isinstance(result, models.Model):
        return Response(result.to_json() if isinstance(result, Figure) else plain(result))
    if result._meta.label in (JOB, INBOX_ENTRY):
        return accepted(request, result, "queued")
    caller, resource = caller_of(request), resource_for(type(result))
    row = resource.rows(caller).filter(pk=result.pk).first()
    if row is None:  # sealed, even from the member of staff who entered it
        return Response(status=204)
    data = serializer_for(resource, True)(row, context={"caller": caller}).data
    return Response(data, 201, headers={"Location": address(request, row)}) if created else Response(data)
