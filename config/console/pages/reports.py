"""Choosing a report, reading it, and downloading it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.exceptions import PermissionDenied
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from rest_framework.exceptions import ValidationError

from config.console.markets import current_market, market_named
from config.console.navigation import MenuLink, in_sections
from settlements.access.callers import caller_of
from settlements.files.api.reports import as_file, inputs_of, queue_report, reports_for, run_report
from settlements.files.models import ReportRun
from settlements.files.reporting import ReportResult, reports
from settlements.files.writers import as_text
from settlements.kernel.errors import UserError
from settlements.web import display, fields
from settlements.web.admin import ResourceAdmin
from settlements.web.forms import add_errors, form_for, posted
from settlements.web.site import site
from settlements.web.totals import adds_up

ROWS_SHOWN = 500
IDS = ("id", "cause_id", "cause_type", "data", "link")  # for programs: only a download has them
# A table with more columns may not fit a screen, so its main figures move up behind its first two.
WIDE = 10
MAIN = (
    *("tpe", "collateral", "unsecured_limit", "acl", "amount", "debit", "credit", "total", "value"),
    *("outstanding", "exposure", "fce", "loss", "awarded_mw", "clearing_price", "disposition", "status"),
)
FIND = "rows_with"
_KEY = re.compile(r"[A-Z][A-Z0-9.]{0,15}(-[A-Z0-9]{1,15}){1,2}")


def title_of(name: str) -> str:
    return display.words(name.replace("-", " "))


def report_list(request: HttpRequest) -> HttpResponse:
    sections = in_sections(
        (
            report.rows.__module__,
            MenuLink(title_of(report.name), reverse("admin:report", args=[report.name]), help=report.help),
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
    sought = data.get(FIND, "").strip() if data else ""
    form = form_for(asked, caller, market, data, {"market": market and market.code})
    context: dict[str, Any] = {
        "above": [("Reports", reverse("admin:reports"))],
        "market": market,
        "form": form,
        "report": report,
        "find": sought,
        "formats": [format for format in report.formats if format != "table"],
        "takes_files": any(isinstance(field, fields.Upload) for field in inputs.values()),
    }
    if data is not None:
        try:
            values = posted(inputs, data, request.FILES)
            if request.method == "POST" and "background" in request.GET:
                if sought:
                    raise UserError("A worker builds the whole report. Empty “Only rows with” to queue it.")
                run = queue_report(caller, report, values | {"format": request.GET["background"]})
                return redirect(display.admin_url(ReportRun, run.pk))
            result, format = run_report(caller, report, values)
            context["unnarrowed"] = len(result.rows)
            result = _narrowed(result, sought, format)
            if data.get("format") not in (None, "", "table"):
                return as_file(result, format)
            context |= _shown(result)
            if request.method == "GET":
                context["narrowed_by"] = list(_choices(request, form))
        except (ValidationError, UserError) as error:
            add_errors(form, getattr(error, "detail", [str(error)]))
    return site.page(request, "console/report.html", title_of(name), **context)


def _narrowed(result: ReportResult, sought: str, format: str) -> ReportResult:
    """The rows that hold every word of `sought`, for the page and its downloads alike."""
    if not (words := sought.lower().replace("_", " ").split()):
        return result
    if format == "pdf":  # documents are drawn from the books, not from these rows
        raise UserError("A PDF cannot be narrowed by “Only rows with”. Use the report's other fields.")

    def holds(row: tuple[Any, ...]) -> bool:
        text = " ".join(map(as_text, row)).lower().replace("_", " ")
        return all(word in text for word in words)

    return replace(result, rows=list(filter(holds, result.rows)))


def _choices(request: HttpRequest, form: Form) -> Iterator[tuple[str, str]]:
    """Each choice that was made, in words, with the address that takes it off."""
    labels = {name: field.label for name, field in form.fields.items() if name != "market"}
    for name, label in (labels | {FIND: "Rows with"}).items():
        if (value := request.GET.get(name)) and value not in (
            "false",
            str(form[name].initial if name in labels else ""),
        ):
            without = request.GET.copy()
            del without[name]
            yield f"{label}: {'Yes' if value == 'true' else value}", f"?{without.urlencode()}"


def _totals(result: ReportResult) -> dict[str, Decimal]:
    """Only a table of parties' amounts is added up: another may hold balances, or totals of its own."""
    names = result.columns
    if not {"participant", "counter_party"} & set(names):
        return {}
    if any(str(cell).lower() == "total" for row in result.rows for cell in row):
        return {}
    columns: dict[str, list[Any]] = {
        name: [row[at] or 0 for row in result.rows] for at, name in enumerate(names) if adds_up(name, names)
    }
    return {
        display.words(name): sum(cells, Decimal(0))
        for name, cells in columns.items()
        if any(cells) and all(isinstance(cell, Decimal) for cell in cells if cell)
    }


def _cell(name: str, value: Any) -> str:
    if name == "name" and isinstance(value, str) and value.islower() and "_" in value:
        return display.show(display.words(value))
    if name == "explanation" and str(value).startswith(reverse("admin:index")):
        return display.link(value, "Open")
    if isinstance(value, str) and _KEY.fullmatch(value):  # a browser would break it at each hyphen
        return format_html('<span class="gs-key">{}</span>', value)
    worded = isinstance(value, str) and value[:1].isalpha()
    return display.text_of(name, value) if worded else display.show(value)


def _columns(result: ReportResult) -> dict[int, str]:
    """Those on the page, in its order, by their place in a row."""
    names = [name for name in result.columns if name not in IDS]
    if len(names) > WIDE:
        names = list(dict.fromkeys([*names[:2], *(name for name in MAIN if name in names), *names]))
    return {result.columns.index(name): name for name in names}


def _shown(result: ReportResult) -> dict[str, Any]:
    names = _columns(result)
    rows = [[_cell(name, row[at]) for at, name in names.items()] for row in result.rows[:ROWS_SHOWN]]
    table = display.table([display.words(name) for name in names.values()], rows)
    return {"result": result, "table": table, "shown": len(rows), "totals": _totals(result)}


class ReportRunAdmin(ResourceAdmin):
    model = ReportRun
    row_template = "console/report_run.html"
