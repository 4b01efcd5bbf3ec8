"""Pages for work that waits: on a second person, or on a worker."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from credit.drill.models import Drill
from credit.forecast.models import Forecast
from credit.risk.models import Backtest, RiskRun
from settlements.access.approvals import why_not_approvable
from settlements.access.callers import APPROVER, Caller, caller_of
from settlements.access.custody import people_behind, require_second_person
from settlements.access.models import Proposal
from settlements.files.models import ImportLog, ReportRun
from settlements.jobs.models import Job
from settlements.jobs.services.days import CLOSE_DAY, blockers, may_close
from settlements.web.admin import ResourceAdmin
from settlements.web.display import admin_url
from settlements.web.resources import visible

_WORKED_ON = (ImportLog, ReportRun, Forecast, Drill, RiskRun, Backtest)
_JOB_FACTS = ("market", "status", "requested_by", "attempts", "created", "started", "finished")


class ProposalAdmin(ResourceAdmin):
    model = Proposal
    row_template = "console/proposal.html"

    def row_context(self, request: HttpRequest, row: Proposal) -> dict[str, Any]:
        caller, upload = caller_of(request), row.request.get("import")
        is_own, is_approver = row.proposed_by_id == caller.user.pk, caller.has(APPROVER)
        pending = row.status == Proposal.Status.PENDING
        obstacle = why_not_approvable(row) if pending else ""
        barred = _why_barred(row, caller.user) if pending and is_approver and not is_own else ""
        return super().row_context(request, row) | {
            "obstacle": obstacle,
            "barred": barred,
            "facts": self.facts(row, ("market", "proposed_by", "proposed", "decided_by", "decided", "note")),
            "actions_detail": [],  # the decision is made on the page itself
            "inputs": row.request.get("inputs"),
            "upload": upload and admin_url(ImportLog, upload),
            "is_own": is_own,
            "may_approve": is_approver and not (is_own or obstacle or barred),
            "may_reject": is_approver or is_own,
        }


def _why_barred(proposal: Proposal, approver: User) -> str:
    try:
        require_second_person(proposal, approver)
    except PermissionDenied as refusal:
        return str(refusal)
    return ""


class UserAdmin(ResourceAdmin):
    model = User

    def buttons(self, caller: Caller, row: Any) -> list[dict[str, Any]]:
        """Nobody disables their own account, or confirms one that they had a part in."""
        barred = ["disable"] if row == caller.user else []
        if row and people_behind(row) & people_behind(caller.user):
            barred.append("confirm")
        paths = [self.action_url(self.resource.actions[name], row) for name in barred]
        return [each for each in super().buttons(caller, row) if each["path"] not in paths]


class JobAdmin(ResourceAdmin):
    model = Job
    row_template = "console/job.html"

    def row_context(self, request: HttpRequest, row: Job) -> dict[str, Any]:
        with_causes = self.resource.shows(caller_of(request), "error")
        context = super().row_context(request, row) | {"with_causes": with_causes}
        if made := _made_by(row, caller_of(request)):
            plain = [name for name in _JOB_FACTS if self.resource.shows(caller_of(request), name)]
            context |= {"made": made, "facts": self.facts(row, plain)}
        if row.kind == CLOSE_DAY and with_causes:
            context |= {"facts": self.facts(row, ("market", "started", "finished")), **_run_of_closes(row)}
        return context


def _made_by(job: Job, caller: Caller) -> Any:
    """The record whose own page has the job's result."""
    found = (visible(model, caller).filter(job=job).first() for model in _WORKED_ON)
    return next(filter(None, found), None) if job.kind != CLOSE_DAY else None


def _run_of_closes(job: Job) -> dict[str, Any]:
    """Each day has a job of its own, so the page of one follows the market to the last day asked for."""
    market = job.market
    if not may_close(market):
        return {"closing": {"market": market}}
    current = market.jobs.filter(kind=CLOSE_DAY, key=market.business_date).first()
    moving = (Job.Status.PENDING, Job.Status.RUNNING)
    held_by = list(blockers(current)) if current and current.status == Job.Status.WAITING else []
    busy = not current or current.status in moving or any(one.status in moving for one in held_by)
    through = max(market.close_through or market.business_date, market.business_date)
    left = (through - market.business_date).days + 1
    return {"busy": busy, "closing": {"market": market, "job": current, "through": through, "left": left}}
