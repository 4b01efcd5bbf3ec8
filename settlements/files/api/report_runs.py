"""The reports that workers have built, each for the one user who asked."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.http import HttpResponse

from settlements.access.callers import EVERYONE, Caller
from settlements.files.api.reports import with_warnings
from settlements.files.models import ReportRun
from settlements.files.services.report_runs import content_of
from settlements.web import fields
from settlements.web.answers import download
from settlements.web.declare import ActionCall, Mine, Resource, row_action


@dataclass(frozen=True)
class MineInSameRole(Mine):
    """A user who has left the staff, or moved to another Counter-Party, loses what was built before."""

    def rows(self, caller: Caller) -> Q | None:
        mine = super().rows(caller)
        return mine and mine & Q(counter_party=caller.counter_party)


class ReportRuns(Resource):
    """Reports asked for as jobs. Only the user who asked sees one, until it expires."""

    model = ReportRun
    visible = MineInSameRole("requested_by")
    columns = ("id", "name", "market", "format", "status", "rows", "created", "expires")
    extra = {"status": fields.Text()}
    search = ("name",)
    filters = ("name",)
    hidden = ("counter_party", "content_type")

    def queryset(self) -> QuerySet[ReportRun]:
        return ReportRun.objects.filter(expires__gt=Now()).select_related("job")

    @row_action("Download", EVERYONE, reads=True, when=lambda run: run.status == "done")
    def download(self, call: ActionCall) -> HttpResponse:
        """The report, in the format asked for. Any warnings are in Report-Warnings."""
        run = call.row
        return with_warnings(download(content_of(run), run.filename, run.content_type), run.warnings)
