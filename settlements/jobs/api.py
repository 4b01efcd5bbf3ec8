from datetime import date

from settlements.jobs import services
from settlements.jobs.models import DayClose, Heartbeat, InboxEntry, Job, StagedShard
from settlements.jobs.services.stopping import stop_closing
from settlements.kernel.errors import UserError
from settlements.web import fields
from settlements.web.declare import (
    ANALYSTS,
    SETTLEMENT,
    ActionCall,
    Mine,
    Own,
    Public,
    Resource,
    StaffOnly,
    list_action,
    row_action,
)


class Jobs(Resource):
    """Work for the workers. A participant sees the jobs that are about its own Counter-Party."""

    model = Job
    visible = Own("counter_party") | Mine("requested_by")
    columns = ("id", "kind", "key", "market", "status", "progress", "waiting_for", "attempts", "created")
    search = ("kind", "key", "error", "waiting_for")
    filters = ("kind", "key", "queue")
    hidden = ("sent_at", "claims", "rerun")
    staff_fields = ("args", "error", "waiting_for", "progress_note", "result")
    inlines = ("parts",)

    def is_busy(self, row: Job) -> bool:
        return row.status in (Job.Status.PENDING, Job.Status.RUNNING)

    @row_action("Retry", ANALYSTS, when=lambda job: job.status in ("failed", "waiting"), locks=False)
    def retry(self, call: ActionCall) -> Job:
        """Queues a failed or waiting job again."""
        return services.retry(call.row)


class DayCloses(Resource):
    """The closing of each business date, with the settings that it read."""

    model = DayClose
    visible = Public()
    columns = ("date", "market", "closed")
    ordering = ("-date",)
    detail_only = ("steps", "shards", "settings", "inputs")
    staff_fields = ("shards", "inputs")

    @list_action(
        "Close days", SETTLEMENT, {"through": fields.Date(help_text="The last day to close.")}, locks=False
    )
    def create(self, call: ActionCall, through: date) -> Job:
        """Closes each day up to `through`. The job is the open day's; watch the market's business date."""
        if (job := services.ask_to_close(call.market, through)) is None:
            raise UserError(f"{call.market} is already closed through {call.market.last_closed}.")
        services.wake(call.market)
        return job

    @list_action("Stop closing days", SETTLEMENT, locks=False)
    def stop(self, call: ActionCall) -> str:
        """Stops a run of closes between two days."""
        return stop_closing(call.market)


class StagedShards(Resource):
    """What the shards of a close in progress have computed."""

    model = StagedShard
    columns = ("close", "step", "number", "seal", "seconds")
    search = ("step",)
    hidden = ("result",)


class Inbox(Resource):
    """Writes that came while the books were busy. They are applied in order as soon as the books are free."""

    model = InboxEntry
    path = "inbox"
    visible = StaffOnly() | Mine("requested_by")
    columns = ("number", "market", "summary", "status", "accepted", "applied_on")
    search = ("summary",)
    hidden = ("request", "actor")  # it may be a sealed bid

    def is_busy(self, row: InboxEntry) -> bool:
        return row.status == InboxEntry.Status.PENDING


class Heartbeats(Resource):
    """The worker and beat processes that are running."""

    model = Heartbeat
    columns = ("name", "role", "queues", "seen")
