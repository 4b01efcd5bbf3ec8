from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from settlements.access import approvals, codes, custody, identities, users
from settlements.access.api.sessions import urlpatterns
from settlements.access.callers import APPROVER, SUPERUSER, Caller
from settlements.access.models import AuditEntry, Custody, Grant, Identity, Proposal, Role
from settlements.access.visibility import ForRoles
from settlements.kernel.errors import UserError
from settlements.markets.models import CounterParty
from settlements.web import fields
from settlements.web.actions import chosen_market
from settlements.web.declare import EVERYONE, ActionCall, Mine, Resource, StaffOnly, list_action, row_action
from settlements.web.finding import find

__all__ = ["urlpatterns"]

# The request of such a proposal holds a whole account number, which only its two people need.
CONFIDENTIAL = {"action": "bank-accounts/create"}
MOST_SUBJECTS = 200  # of one kind, whose references begin alike
NOTE = {"note": fields.Text(required=False, default="", allow_blank=True, max_length=2000)}
SECRET: dict[str, Any] = {
    "write_only": True,
    "trim_whitespace": False,
    "max_length": 500,
    "style": {"input_type": "password"},
}
PASSWORD = fields.Text(**SECRET)
FIRST_PASSWORD = fields.Text(
    **SECRET, default="", help_text="Leave it out for someone who signs in through the provider."
)
ROLES = {
    "roles": fields.List(child=fields.Choice(Role), default=list),
    "counter_party": fields.Text(required=False, help_text="For a participant: its Counter-Party's code."),
    "market": fields.Text(required=False, help_text="For a participant, where there are several markets."),
}


def _is_pending(proposal: Proposal) -> bool:
    return proposal.status == Proposal.Status.PENDING


def _party(call: ActionCall, counter_party: str = "", market: str = "") -> CounterParty | None:
    if not counter_party:
        return None
    return users.counter_party_named(chosen_market(call.caller, {"market": market}), counter_party)


class Proposals(Resource):
    """Acts that wait, or waited, for a second person. `acts` is exactly what an approval allows."""

    model = Proposal
    visible = StaffOnly(~Q(request__contains=CONFIDENTIAL)) | ForRoles(APPROVER) | Mine("proposed_by")
    columns = ("id", "title", "market", "status", "proposed_by", "proposed", "decided_by")
    search = ("title",)
    hidden = ("kind", "act_keys")

    @row_action("Approve", APPROVER, NOTE, when=_is_pending, confirms="acts")
    def approve(self, call: ActionCall, note: str) -> Proposal:
        """Carries it out. If its amounts have moved since it was proposed, it ends as outdated instead."""
        return approvals.approve(call.row, call.user, note)

    @row_action("Reject", EVERYONE, NOTE, when=_is_pending, locks=False)
    def reject(self, call: ActionCall, note: str) -> Proposal:
        """An approver rejects a proposal, and its author withdraws it."""
        return approvals.reject(call.row, call.user, note)

    @list_action("End those that are outdated", APPROVER)
    def end_outdated(self, call: ActionCall) -> str:
        """Ends each pending proposal that could not be approved as the books stand. It approves nothing."""
        ended = approvals.end_outdated(Proposal.objects.filter(market=call.market), call.user)
        return f"Ended as outdated: {ended:,}." if ended else "No pending proposal is outdated."


class Users(Resource):
    model = User
    visible = StaffOnly() | Mine("pk")
    key = "username"
    columns = ("username", "roles", "email", "is_superuser", "is_active", "last_login")
    ordering = ("username",)
    hidden = ("password", "is_staff", "first_name", "last_name")
    extra = {"roles": fields.List(child=fields.Text())}
    inlines = ("grants", "identities", "custodies")

    def queryset(self) -> QuerySet[User]:
        return users.with_roles()

    @list_action(
        "Add a user",
        SUPERUSER,
        {"username": fields.Text(), "email": fields.Text(default=""), "password": FIRST_PASSWORD, **ROLES},
    )
    def create(
        self, call: ActionCall, username: str, email: str, password: str, roles: Any, **party: str
    ) -> User:
        """Until the account is confirmed, it does not count as a second person beside you."""
        if not password and not (email and settings.OIDC_ISSUER):
            raise UserError(
                "Give a password, unless the user signs in through the provider by e-mail address."
            )
        user = users.create_user(username, password or None, roles, _party(call, **party), email=email)
        custody.take_custody(user, call.user)
        return user

    @row_action("Set roles", SUPERUSER, ROLES, prefill=True)
    def set_roles(self, call: ActionCall, roles: list[str], **party: str) -> User:
        """Replaces the user's roles."""
        users.set_roles(call.row, roles, _party(call, **party))
        return call.row

    @row_action("Set password", SUPERUSER, {"password": PASSWORD})
    def set_password(self, call: ActionCall, password: str) -> User:
        """Also ends the user's sessions and tokens."""
        users.set_password(call.row, password)
        custody.take_custody(call.row, call.user)
        return call.row

    @row_action("Confirm the account", APPROVER, when=lambda user: len(custody.people_behind(user)) > 1)
    def confirm(self, call: ActionCall) -> User:
        """Says that you know its owner, and that they alone can now sign in to it."""
        custody.confirm(call.row, call.user)
        return call.row

    @row_action("Reset one-time codes", SUPERUSER, when=codes.has_key)
    def reset_codes(self, call: ActionCall) -> User:
        """For a lost device. The user can then set them up afresh."""
        codes.reset(call.row)
        return call.row

    @row_action(
        "Link a provider's account",
        SUPERUSER,
        {"subject": fields.Text(max_length=255, help_text="The provider's own name for the account.")},
        when=lambda user: bool(settings.OIDC_ISSUER),
    )
    def link(self, call: ActionCall, subject: str) -> User:
        identities.link(call.row, subject)
        custody.take_custody(call.row, call.user)
        return call.row

    @row_action("Disable", SUPERUSER, when=lambda user: user.is_active)
    def disable(self, call: ActionCall) -> User:
        if call.row == call.user:
            raise UserError("You cannot disable yourself.")
        users.set_active(call.row, False)
        return call.row

    @row_action("Enable", SUPERUSER, when=lambda user: not user.is_active)
    def enable(self, call: ActionCall) -> User:
        users.set_active(call.row, True)
        return call.row

    @row_action("Unlock", SUPERUSER, when=users.has_failed_logins)
    def unlock(self, call: ActionCall) -> User:
        """Lifts a lockout that came from failed logins."""
        users.unlock(call.row)
        return call.row

    @row_action("Revoke tokens", SUPERUSER, when=users.has_tokens)
    def revoke_tokens(self, call: ActionCall) -> User:
        users.revoke_tokens(call.row)
        return call.row


class Grants(Resource):
    model = Grant
    visible = StaffOnly() | Mine("user")
    columns = ("role", "user", "counter_party")


class Identities(Resource):
    model = Identity
    visible = StaffOnly() | Mine("user")
    columns = ("user", "issuer", "subject")


class Custodies(Resource):
    """While one lasts, the two users do not count as two people in an approval."""

    model = Custody
    visible = StaffOnly()
    columns = ("user", "custodian", "since", "until", "confirmed_by")


class AuditTrail(Resource):
    """Logins, actions and commands, and the rows that they and the workers changed."""

    model = AuditEntry
    visible = StaffOnly(~Q(after__contains={"request": CONFIDENTIAL})) | ForRoles(APPROVER)
    columns = ("at", "actor", "via", "event", "cause", "subject", "subject_id")
    search = ("actor", "cause", "subject")
    filters = ("actor", "event", "subject", "subject_id")

    def also_matching(self, caller: Caller, word: str) -> Q:
        """The entries about a record that has this reference, and the actions that were given it."""
        found = Q(event="action", after__contains={"reference": word})
        for resource, ids in find(caller, word, MOST_SUBJECTS).items():
            found |= Q(subject=resource.model._meta.db_table, subject_id__in=ids)
        return found
