"""The two-person rule: work is tried, undone and proposed, and kept only when another person approves it."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from settlements.access.callers import APPROVER, caller_for
from settlements.access.custody import require_second_person
from settlements.access.models import Proposal
from settlements.kernel.approvals import act_keys, same_acts, watching
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock

Status = Proposal.Status
Performer = Callable[[Proposal, User], Any]

PERFORMERS: dict[str, Performer] = {}
ON_DROP: dict[str, Callable[[Proposal], None]] = {}
proposal_dropped = Signal()  # proposal: it was rejected, withdrawn or found outdated


class Unapproved(Exception):
    """The work would have done `acts`, which are not the ones approved. Nothing of it was kept."""

    def __init__(self, acts: list[str]) -> None:
        self.acts = acts


def performs(
    kind: str, on_drop: Callable[[Proposal], None] | None = None
) -> Callable[[Performer], Performer]:
    """Register how a kind of proposal is carried out, given the proposal and its approver.

    `on_drop` ends whatever waits for a proposal that is rejected, withdrawn or found outdated.
    """

    def register(performer: Performer) -> Performer:
        PERFORMERS[kind] = performer
        if on_drop:
            ON_DROP[kind] = on_drop
        return performer

    return register


def attempt(work: Callable[[], Any], approved: list[str]) -> Any:
    """Keep `work` only if what it does that needs a second person is exactly `approved`."""
    with transaction.atomic(), watching() as acts:
        result = work()
        if not same_acts(acts, approved):
            raise Unapproved(acts)
    return result


def propose(
    user: User, market: Market, title: str, acts: list[str], kind: str, request: dict[str, Any]
) -> Proposal:
    """Proposing the same thing again gives the proposal that is already waiting."""
    title = acts[0] if len(acts) == 1 else f"{title}: {len(acts)} acts"
    same = {"market": market, "proposed_by": user, "kind": kind, "request": request}
    for waiting in Proposal.objects.filter(status=Status.PENDING, **same).order_by("pk"):
        if same_acts(acts, waiting.proposed_acts):
            return waiting
    return Proposal.objects.create(title=title[:300], acts=acts, act_keys=act_keys(acts), **same)


@transaction.atomic
def approve(proposal: Proposal, user: User, note: str = "") -> Proposal:
    """Carry the proposal out. If its amounts have moved since, it ends as outdated and nothing is done."""
    require_second_person(proposal, user)
    if not caller_for(user).has(APPROVER):
        raise PermissionDenied("Only an approver can approve a proposal.")
    lock(proposal.market)
    _require_pending(proposal)
    if not caller_for(proposal.proposed_by).roles:
        raise UserError(f"{proposal.proposed_by} no longer has access, so this can only be rejected.")
    try:
        PERFORMERS[proposal.kind](proposal, user)
    except Unapproved as changed:
        now = "; ".join(changed.acts) or "nothing that needs approval"
        return _decide(proposal, Status.OUTDATED, user, f"Nothing was done, because it would now do: {now}")
    return _decide(proposal, Status.APPROVED, user, note)


@transaction.atomic
def reject(proposal: Proposal, user: User, note: str = "") -> Proposal:
    """An approver rejects a proposal; its author withdraws it."""
    own = user.pk == proposal.proposed_by_id
    if not own and not caller_for(user).has(APPROVER):
        raise PermissionDenied("Only an approver can reject someone else's proposal.")
    _require_pending(proposal)
    return _decide(proposal, Status.WITHDRAWN if own else Status.REJECTED, user, note)


def _require_pending(proposal: Proposal) -> None:
    status = Proposal.objects.select_for_update().get(pk=proposal.pk).status
    if status != Status.PENDING:
        raise UserError(f"Proposal {proposal.pk} is already {status}.")


def _decide(proposal: Proposal, status: str, user: User, note: str) -> Proposal:
    proposal.status, proposal.decided_by, proposal.decided, proposal.note = status, user, timezone.now(), note
    proposal.save(update_fields=["status", "decided_by", "decided", "note"])
    if status != Status.APPROVED:
        if on_drop := ON_DROP.get(proposal.kind):
            on_drop(proposal)
        proposal_dropped.send(Proposal, proposal=proposal)
    return proposal
