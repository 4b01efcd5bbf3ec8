"""Choosing a kind of file, uploading it, and seeing what came of it."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse

from config.console.markets import current_market
from config.console.navigation import MenuLink, in_sections, market_query
from config.console.pages.forms import redrawn
from settlements.access.callers import ANALYSTS, Caller, caller_of
from settlements.access.models import Proposal
from settlements.files.api.uploads import roles_for
from settlements.files.importing import READING_OPTIONS, kinds
from settlements.files.models import ImportLog
from settlements.web.actions import Action
from settlements.web.admin import ResourceAdmin, button
from settlements.web.display import admin_url
from settlements.web.site import site

FACTS = ("kind", "market", "options", "requested_by", "approved_by", "job", "created", "finished")


def _form_of(kind: str) -> str:
    return f"{admin_url(ImportLog)}{kind}/"


def upload(request: HttpRequest) -> HttpResponse:
    caller = caller_of(request)
    if not caller.has(ANALYSTS):
        raise PermissionDenied
    query = market_query(current_market(request))
    sections = in_sections(
        (kind.load.__module__, MenuLink(kind.name, _form_of(kind.name), query, help=kind.help))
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
        return [button("Upload", reverse("admin:upload"))] if row is None and caller.has(ANALYSTS) else []

    def action_view(self, request: HttpRequest, action: Action, pk: int | None = None) -> HttpResponseBase:
        response = super().action_view(request, action, pk)
        if action.slug not in kinds():
            return response
        return redrawn(
            response,
            "console/upload.html",
            kind=kinds()[action.slug],
            reading=[each.name for each in READING_OPTIONS],
            above=[("Upload", reverse("admin:upload"))],
        )

    def row_context(self, request: HttpRequest, row: ImportLog) -> dict[str, Any]:
        caller, kind = caller_of(request), kinds().get(row.kind)
        may_upload = kind and caller.has(roles_for(kind))
        proposals = Proposal.objects.filter(kind="import", request={"import": row.pk})
        return super().row_context(request, row) | {
            "facts": self.facts(row, FACTS),
            "preview": [
                {"file": each["file"], "row": each["row"], **dict(each["cells"])} for each in row.preview
            ],
            "proposal": proposals.order_by("pk").last() if row.approvals else None,
            "may_confirm": may_upload and super().buttons(caller, row),
            "again": may_upload and _form_of(row.kind),
        }
