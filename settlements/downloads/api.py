from datetime import date

from django.http import HttpResponse

from settlements.downloads.models import Download, Fetch
from settlements.downloads.rules import FEEDS
from settlements.downloads.services import requests
from settlements.jobs.models import Job
from settlements.kernel.errors import UserError
from settlements.web import fields
from settlements.web.answers import download
from settlements.web.declare import SETTLEMENT, STAFF, ActionCall, Resource, list_action, row_action

USUAL = "usual"
_INPUTS = {
    "kind": fields.Choice(
        [USUAL, *FEEDS],
        initial=USUAL,
        help_text="The usual kinds are the prices, unless the market sets others. crr-awards adds holders.",
    ),
    "since": fields.Date(required=False, help_text="The first operating day wanted."),
}


class Downloads(Resource):
    """ERCOT's public files, as they were downloaded, and whether each has been imported."""

    model = Download
    columns = ("name", "report", "day", "market", "status", "published", "size")
    ordering = ("-published", "-pk")
    search = ("name", "document", "error")
    filters = ("document",)

    @list_action("Fetch now", SETTLEMENT, _INPUTS, locks=False)
    def fetch(self, call: ActionCall, kind: str, since: date | None = None) -> Job:
        """Downloads from ERCOT what is missing and imports it, with the files that were refused before."""
        return requests.request_fetch(call.market, [] if kind == USUAL else [kind], since, call.user)

    @row_action("Download", STAFF, reads=True, when=lambda row: row.downloaded)
    def download(self, call: ActionCall) -> HttpResponse:
        """The file as ERCOT gave it."""
        if not call.row.downloaded:
            raise UserError(f"{call.row} has not been downloaded.")
        return download(call.row.original(), call.row.name, "application/octet-stream")

    @row_action("Set aside", SETTLEMENT, when=lambda row: row.has_failed, locks=False)
    def set_aside(self, call: ActionCall) -> Download:
        """Stops fetches from trying this file again."""
        requests.set_aside(call.market, call.row.document)
        return Download.objects.get(pk=call.row.pk)

    @row_action("Take back", SETTLEMENT, when=lambda row: row.status == "set_aside", locks=False)
    def take_back(self, call: ActionCall) -> Download:
        """Lets the next fetch try this file again."""
        return requests.take_back(call.row)


class Fetches(Resource):
    """The last 30 days' visits to ERCOT's server, with what each did and what it could not do."""

    model = Fetch
    columns = ("started", "market", "status", "summary")
    search = ("summary",)
    hidden = ("session",)
    detail_only = ("problems", "notes")
