"""Choosing a kind of file, uploading it, and seeing what came of it."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.text import capfirst

from config.console.markets import current_market
from config.console.navigation import MenuLink, in_sections, market_query
from config.console.pages.forms import redrawn
from config.console.pages.reports import title_of
from settlements.access.callers import ANALYSTS, Caller, caller_of
from settlements.access.models import Proposal
from settlements.files.api.uploads import can_be_confirmed, roles_for
from settlements.files.importing import READING_OPTIONS, kinds
from settlements.files.models import ImportLog
from settlements.web.actions import Action
from settlements.web.admin import ResourceAdmin, button
from settlements.web.display import admin_url
from settlements.web.listing import column_names
from settlements.web.relatives import INLINE_ROWS, table_of
from settlements.web.resources import resource_for, resources
from settlements.web.site import site

FACTS = (
    "kind",
    "market",
    "options",
    "requested_by",
    "approved_by",
    "job",
    "created",
    "finished",
    "corrections",
)


def _form_of(kind: str) -> str:
    return f"{admin_url(ImportLog)}{kind}/"


def upload(request: HttpRequest) -> HttpResponse:
    caller = caller_of(request)
    if not caller.has(ANALYSTS):
        raise PermissionDenied
    query = market_query(current_market(request))
    sections = in_sections(
        (
            kind.load.__module__,
            MenuLink(kind.name, _form_of(kind.name), query, help=kind.help),
        )
        for kind in kinds().values()
        if caller.has(roles_for(kind))
    )
    lead = "Choose what the file holds. It is checked and previewed before anything is kept."
    return site.page(request, "console/catalogue.html", "Upload", sections=sections, lead=lead)


class ImportAdmin(ResourceAdmin):
    model = ImportLog
    row_template = "console/import.html"

    def buttons(self, caller: Caller, row: Any) -> list[dict[str, Any]]:
        """A dry run is confirmed beside its preview."""
        if row is None:
            return [button("Upload", reverse("admin:upload"))] if caller.has(ANALYSTS) else []
        return [] if row.dry_run else super().buttons(caller, row)

    def action_view(self, request: HttpRequest, action: Action, pk: int | None = None) -> HttpResponseBase:
        response = super().action_view(request, action, pk)
        if action.slug not in kinds():
            return response
        return redrawn(
            response,
            "console/upload.html",
            kind=kinds()[action.slug],
            holds=title_of(action.slug),
            reading=[each.name for each in READING_OPTIONS],
            above=[("Upload", reverse("admin:upload"))],
        )

    def row_context(self, request: HttpRequest, row: ImportLog) -> dict[str, Any]:
        caller, kind = caller_of(request), kinds().get(row.kind)
        may_upload = kind and caller.has(roles_for(kind))
        proposals = Proposal.objects.filter(kind="import", request={"import": row.pk})
        return super().row_context(request, row) | {
            "facts": self.facts(row, [name for name in FACTS if self.resource.shows(caller, name)]),
            "preview": [
                {"file": each["file"], "row": each["row"], **dict(each["cells"])} for each in row.preview
            ],
            "proposal": proposals.order_by("pk").last() if row.approvals else None,
            "may_confirm": may_upload and can_be_confirmed(row),
            "imported_as": row.imported_as() if row.dry_run else None,
            "made": list(_made(row, caller, request.GET.get("page"))),
            "lists": _lists_of(row, caller),
            "again": may_upload and _form_of(row.kind),
        }


def _made(log: ImportLog, caller: Caller, page: str | None) -> Iterator[dict[str, Any]]:
    """A page of the rows of each kind that it added."""
    for label, ids in log.rows_made().items():
        resource = resource_for(apps.get_model(label))
        if not (ids and resource.path and resource.open_to(caller)):
            continue
        shown = Paginator(ids, INLINE_ROWS).get_page(page)
        rows = resource.rows(caller, detail=False).filter(pk__in=list(shown)).order_by("pk")
        names = [name for name in column_names(resource, caller) if name != "market"]
        title = capfirst(resource.model._meta.verbose_name_plural)
        yield {"title": title, "table": table_of(resource, rows, names), "page": shown}


def _lists_of(log: ImportLog, caller: Caller) -> list[tuple[str, str]]:
    """For a kind that changes rows in place, and so notes none: the lists that it feeds."""
    if log.made or log.dry_run or log.status != ImportLog.Status.DONE or not (kind := kinds().get(log.kind)):
        return []
    fed = [one for model, one in resources().items() if one.path == kind.name or model in kind.writes]
    return [
        (
            str(capfirst(one.model._meta.verbose_name_plural)),
            f"{admin_url(one.model)}{market_query(log.market)}",
        )
        for one in fed
        if one.open_to(caller) and one.market_path
    ]
