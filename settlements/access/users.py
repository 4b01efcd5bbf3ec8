"""Users, their roles and their tokens."""

from collections.abc import Collection
from datetime import timedelta
from typing import Any

from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.contrib.postgres.expressions import ArraySubquery
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone
from knox.models import AuthToken

from settlements.access.models import Grant, Role
from settlements.kernel.errors import UserError
from settlements.markets.models import CounterParty, Market


@transaction.atomic
def create_user(
    username: str,
    password: str | None = None,
    roles: Collection[str] = (),
    counter_party: CounterParty | None = None,
    *,
    email: str = "",
    superuser: bool = False,
) -> User:
    """With no password, the user can work only through a sign-in provider or a token from the shell."""
    if User.objects.filter(username__iexact=username).exists():
        raise UserError(f"There is already a user {username}.")
    user = User(username=username, email=email, is_superuser=superuser, is_staff=superuser)
    try:
        user.clean_fields(exclude=["password"])
    except ValidationError as error:
        raise UserError(" ".join(error.messages)) from None
    set_password(user, password)
    set_roles(user, roles, counter_party)
    return user


@transaction.atomic
def set_roles(user: User, roles: Collection[str], counter_party: CounterParty | None = None) -> None:
    wanted = set(roles)
    if unknown := wanted - set(Role.values):
        raise UserError(f"There is no role {min(unknown)!r}: choose from {', '.join(Role.values)}.")
    if (Role.PARTICIPANT in wanted) != (counter_party is not None):
        raise UserError("The participant role needs a Counter-Party, and no other role takes one.")
    if counter_party and (len(wanted) > 1 or user.is_superuser):
        raise UserError("A participant can hold no other role, and cannot be a superuser.")
    Grant.objects.filter(user=user).exclude(role__in=wanted, counter_party=counter_party).delete()
    for role in sorted(wanted):
        Grant.objects.get_or_create(user=user, role=role, counter_party=counter_party)


@transaction.atomic
def set_password(user: User, password: str | None) -> None:
    """Also ends the user's sessions and tokens, and lifts a lockout."""
    if password is not None:
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise UserError(" ".join(error.messages)) from None
    user.set_password(password)
    user.save()
    revoke_tokens(user)
    unlock(user)


@transaction.atomic
def set_active(user: User, active: bool) -> None:
    """Sessions and tokens end on enabling too, so that no earlier one becomes valid again."""
    if not (active and user.is_active):
        revoke_tokens(user)
        _end_sessions(user)
    user.is_active = active
    user.save(update_fields=["is_active"])


def _end_sessions(user: User) -> None:
    live = Session.objects.filter(expire_date__gt=timezone.now()).iterator()
    own = [session.pk for session in live if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()


def has_failed_logins(user: User) -> bool:
    return bool(AccessAttempt.objects.filter(username=user.username).exists())


def has_tokens(user: User) -> bool:
    return bool(AuthToken.objects.filter(user=user).exists())


def unlock(user: User) -> None:
    reset(username=user.username)


def issue_token(user: User, hours: int | None = None) -> tuple[AuthToken, str]:
    """The stored hash, and the token itself, which cannot be shown again."""
    hours = settings.TOKEN_HOURS if hours is None else hours
    if not 1 <= hours <= settings.TOKEN_HOURS_AT_MOST:
        raise UserError(f"A token lasts from 1 to {settings.TOKEN_HOURS_AT_MOST} hours.")
    if not user.is_active:
        raise UserError(f"{user} is disabled.")
    stored, token = AuthToken.objects.create(user, timedelta(hours=hours))
    return stored, token


def revoke_tokens(user: User) -> None:
    AuthToken.objects.filter(user=user).delete()


def with_roles() -> QuerySet[Any]:
    roles = Grant.objects.filter(user=OuterRef("pk")).order_by("role").values("role")
    own = Grant.objects.filter(user=OuterRef("pk")).exclude(counter_party=None)
    return User.objects.annotate(
        roles=ArraySubquery(roles),
        counter_party=Subquery(own.values("counter_party__code")),
        market=Subquery(own.values("counter_party__market__code")),
    )


def counter_party_named(market: Market, code: str) -> CounterParty:
    if (party := market.counter_parties.filter(code=code).first()) is None:
        raise UserError(f"There is no Counter-Party {code} in {market}.")
    return party
