"""Every report in every format, narrowed to the caller."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from settlements.access.callers import Caller, caller_of
from settlements.files.api.options import inputs_for, source_of
from settlements.files.models import ReportRun
from settlements.files.reporting import Report, ReportResult, build, reports
from settlements.files.services.report_runs import request_report
from settlements.markets.models import Market
from settlements.web import fields
from settlements.web.actions import ActionInputs, Queued, chosen_market
from settlements.web.answers import AcceptedSerializer, add_warnings, answer, download
from settlements.web.viewsets import plain_inputs

ASYNC = "respond-async"
PREFER = OpenApiParameter(
    "Prefer",
    str,
    OpenApiParameter.HEADER,
    description=f"With `{ASYNC}`, a worker builds the report, and `result` is the report run to download.",
)


def reports_for(caller: Caller) -> list[Report]:
    return [report for report in reports().values() if caller.is_staff or not report.staff_only]


@cache
def inputs_of(name: str, files: bool = True) -> type[ActionInputs]:
    report = reports()[name]
    inputs = {
        "market": fields.market_field(),
        **({"date": fields.Date(required=False, help_text=report.date)} if report.date else {}),
        **inputs_for(report.parameters),
        "format": fields.Choice(report.formats, default="json"),
    }
    kept = {key: field for key, field in inputs.items() if files or not isinstance(field, fields.Upload)}
    return type(f"{name.title().replace('-', '')}ReportSerializer", (ActionInputs,), kept)


def run_report(caller: Caller, report: Report, data: Any) -> tuple[ReportResult, str]:
    """The report as `caller` may see it, and the format asked for."""
    market, format, asked = _checked(caller, report, data)
    return build(report.name, market, counter_party=caller.counter_party, **asked), format


def queue_report(caller: Caller, report: Report, data: Any) -> ReportRun:
    """As `run_report`, but a worker builds it."""
    market, format, asked = _checked(caller, report, data)
    return request_report(caller, market, report.name, format, **asked)


def _checked(caller: Caller, report: Report, data: Any) -> tuple[Market, str, dict[str, Any]]:
    if report not in reports_for(caller):
        raise PermissionDenied("This report is for the operator's staff only.")
    market = chosen_market(caller, data)
    inputs = inputs_of(report.name)(data=data, context={"caller": caller, "market": market})
    inputs.is_valid(raise_exception=True)
    values = inputs.validated_data
    given = {each.name: values[each.name] for each in report.parameters if each.name in values}
    params = {name: source_of(v) if isinstance(v, UploadedFile) else v for name, v in given.items()}
    return market, values["format"], {"date": values.get("date"), "params": params}


def as_file(result: ReportResult, format: str) -> HttpResponse:
    response = download(result.render(format), result.filename(format), result.content_type(format))
    return with_warnings(response, result.warnings)


def with_warnings(response: HttpResponse, warnings: Sequence[str]) -> HttpResponse:
    add_warnings(response, "Report-Warnings", warnings)
    return response


def _prefers_async(request: Request) -> bool:
    """RFC 7240: preferences are separated by commas, and each may carry parameters."""
    preferences = request.headers.get("Prefer", "").lower().split(",")
    return ASYNC in (each.partition(";")[0].strip() for each in preferences)


def _route(report: Report) -> URLPattern:
    def serve(self: APIView, request: Request, data: Any) -> HttpResponse:
        inputs = plain_inputs(inputs_of(report.name)._declared_fields, data)
        if request.method == "HEAD" or not _prefers_async(request):
            return as_file(*run_report(caller_of(request), report, inputs))
        run = queue_report(caller_of(request), report, inputs)
        response: HttpResponse = answer(request, Queued(run.job, run))
        response["Preference-Applied"] = ASYNC
        return response

    rows = OpenApiResponse(
        {"type": "array", "items": {"type": "object"}}, "Any warnings are in Report-Warnings."
    )
    shared: dict[str, Any] = {
        "summary": f"Report {report.name}",
        "description": report.help,
        "tags": ["reports"],
        "responses": {
            (200, "application/json"): rows,
            (200, "*/*"): OpenApiTypes.BINARY,
            202: AcceptedSerializer,
        },
    }
    name, query, whole = (
        f"report_{report.name.replace('-', '_')}",
        inputs_of(report.name, False),
        inputs_of(report.name),
    )
    methods = {
        "get": extend_schema(name, [query, PREFER], **shared)(
            lambda self, request: serve(self, request, request.query_params)
        )
    }
    if query._declared_fields.keys() != whole._declared_fields.keys():
        methods["post"] = extend_schema(
            f"{name}_of_file", [PREFER], request={"multipart/form-data": whole}, **shared
        )(lambda self, request: serve(self, request, request.data))
    view: Any = type("ReportView", (APIView,), methods)
    return path(f"reports/{report.name}/", view.as_view(), name=f"report-{report.name}")


class ReportSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    help = serializers.CharField()
    formats = serializers.ListField(child=serializers.CharField())


@extend_schema(
    "reports_list",
    summary="List the reports that the user may have",
    tags=["reports"],
    responses=ReportSerializer(many=True),
)
@api_view(["GET"])
def report_list(request: Request) -> Response:
    return Response(ReportSerializer(reports_for(caller_of(request)), many=True).data)


urlpatterns = [path("reports/", report_list, name="reports"), *map(_route, reports().values())]
