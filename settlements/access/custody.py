"""Who else could sign in as a user. Two accounts that one person could use are not two people."""

from datetime import datetime

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.utils import timezone

from settlements.access.models import Custody, Proposal
from settlements.kernel.errors import UserError


def people_behind(user: User, at: datetime | None = None) -> set[int]:
    """The ids of the user and of its custodians, now or at an earlier moment."""
    held = Q(since__lte=at) & (Q(until=None) | Q(until__gte=at)) if at else Q(until=None)
    return {user.pk, *Custody.objects.filter(held, user=user).values_list("custodian", flat=True)}


def take_custody(user: User, by: User) -> None:
    """`by` has chosen how `user` signs in, and so has anyone who could have been signed in as `by`."""
    for custodian in sorted(people_behind(by) - people_behind(user)):
        Custody.objects.create(user=user, custodian_id=custodian, since=timezone.now())


def confirm(user: User, by: User | None = None) -> None:
    """Record that the account is in its owner's hands alone. `by` is None from the shell."""
    if by and people_behind(by) & people_behind(user):
        raise PermissionDenied(f"Someone who had no part in setting up {user} must confirm it.")
    if not end_custody(user, by):
        raise UserError(f"Nobody else is known to be able to sign in as {user}, so it needs no confirming.")


def end_custody(user: User, by: User | None = None) -> int:
    return Custody.objects.filter(user=user, until=None).update(until=timezone.now(), confirmed_by=by)


def require_second_person(proposal: Proposal, approver: User) -> None:
    author = proposal.proposed_by
    if approver == author:
        raise PermissionDenied("You made this proposal, so someone else must approve it.")
    if both := people_behind(approver) & people_behind(author, proposal.proposed):
        name = User.objects.get(pk=min(both)).username
        raise PermissionDenied(
            f"{name} could have signed in as both {author} and {approver}, having set up an account or its"
            " password. An approver who had no part in that must approve this, or confirm the account."
        )
