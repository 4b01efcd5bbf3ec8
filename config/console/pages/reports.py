"""Choosing a report, reading it, and downloading it."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from rest_framework.exceptions import ValidationError

from config.console.markets import current_market, market_named
from config.console.navigation import MenuLink, in_sections
from settlements.access.callers import caller_of
from settlements.files.api.reports import as_file, inputs_of, queue_report, reports_for, run_report
from settlements.files.models import ReportRun
from settlements.files.reporting import ReportResult, reports
from settlements.kernel.errors import UserError
from settlements.web import display, fields
from settlements.web.admin import ResourceAdmin
from settlements.web.forms import add_errors, form_for, posted
from settlements.web.site import site

ROWS_SHOWN = 500


def report_list(request: HttpRequest) -> HttpResponse:
    sections = in_sections(
        (
            report.rows.__module__,
            MenuLink(report.name, reverse("admin:report", args=[report.name]), help=report.help),
        )
        for report in reports_for(caller_of(request))
    )
    lead = "Read any report here, or download it as CSV, XLSX or JSON."
    return site.page(request, "console/catalogue.html", "Reports", sections=sections, lead=lead)


def report_page(request: HttpRequest, name: str) -> HttpResponse:
    caller = caller_of(request)
    if (report := reports().get(name)) is None:
        raise Http404
    if report not in reports_for(caller):
        raise PermissionDenied
    inputs, data = inputs_of(name)().fields, request.POST or request.GET or None
    market = market_named(request, request.POST.get("market")) or current_market(request)
    asked = {key: field for key, field in inputs.items() if key != "format"}
    form = form_for(asked, caller, market, data, {"market": market and market.code})
    context: dict[str, Any] = {
        "above": [("Reports", reverse("admin:reports"))],
        "market": market,
        "form": form,
        "report": report,
        "formats": [format for format in report.formats if format != "table"],
        "takes_files": any(isinstance(field, fields.Upload) for field in inputs.values()),
    }
    if data is not None:
        try:
            values = posted(inputs, data, request.FILES)
            if request.method == "POST" and "background" in request.GET:
                run = queue_report(caller, report, values | {"format": request.GET["background"]})
                return redirect(display.admin_url(ReportRun, run.pk))
            result, format = run_report(caller, report, values)
            if data.get("format") not in (None, "", "table"):
                return as_file(result, format)
            context |= _shown(result)
        except (ValidationError, UserError) as error:
            add_errors(form, getattr(error, "detail", [str(error)]))
    return site.page(request, "console/report.html", name, **context)


def _shown(result: ReportResult) -> dict[str, Any]:
    rows = [[display.show(cell) for cell in row] for row in result.rows[:ROWS_SHOWN]]
    return {"result": result, "table": display.table(result.columns, rows), "shown": len(rows)}


class ReportRunAdmin(ResourceAdmin):
    model = ReportRun
    row_template = "console/report_run.html"
