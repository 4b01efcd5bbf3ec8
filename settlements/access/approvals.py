"""The two-person rule: work is tried, undone and proposed, and kept only when another person approves it."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils import timezone

from settlements.access.callers import APPROVER, caller_for
from settlements.access.custody import require_second_person
from settlements.access.models import Proposal
from settlements.kernel.approvals import act_keys, same_acts, watching
from settlements.kernel.errors import Busy, UserError
from settlements.kernel.unlikely import collecting_doubts
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.markets.services.locks import BRIEFLY, lock_wait

Status = Proposal.Status
Performer = Callable[[Proposal, Any], Any]  # the approver is None in a rehearsal

PERFORMERS: dict[str, Performer] = {}
REHEARSED = ("action",)  # an approved import is only queued, and is held again if it has changed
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
    _decide(proposal, Status.APPROVED, user, note)
    twins = Proposal.objects.filter(market=proposal.market, acts=proposal.acts)
    end_outdated(twins, user)
    return proposal


def why_not_approvable(proposal: Proposal) -> str:
    """Why a pending proposal could not be carried out now. Empty if it could, or if the books are busy.

    Its work is tried with no approver and undone, as when it was proposed.
    """
    if not caller_for(proposal.proposed_by).roles:
        return f"{proposal.proposed_by} no longer has access."
    if proposal.kind not in REHEARSED:
        return ""
    try:
        with transaction.atomic(), lock_wait(BRIEFLY), collecting_doubts():
            PERFORMERS[proposal.kind](proposal, None)
            transaction.set_rollback(True)
    except Busy:
        return ""
    except Unapproved as changed:
        return f"It would now do: {'; '.join(changed.acts) or 'nothing that needs approval'}"
    except UserError as refusal:
        return str(refusal)
    return ""


@transaction.atomic
def end_outdated(proposals: QuerySet[Proposal], user: User) -> int:
    """End those that are pending and could not be approved now. The caller holds their market's lock."""
    ended = 0
    for proposal in proposals.filter(status=Status.PENDING).select_for_update().order_by("pk"):
        if cause := why_not_approvable(proposal):
            _decide(proposal, Status.OUTDATED, user, f"Nothing was done. {cause}")
            ended += 1
    return ended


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
