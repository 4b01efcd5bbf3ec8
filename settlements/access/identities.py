"""Which user an OpenID Connect provider's account is. Users and their roles are only ever made here."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from settlements.access.callers import caller_for
from settlements.access.models import Identity
from settlements.kernel.errors import UserError


@transaction.atomic
def link(user: User, subject: str) -> Identity:
    """It replaces the user's earlier link to the same provider."""
    if not (issuer := settings.OIDC_ISSUER):
        raise UserError("Set GRIDSETTLE_OIDC_ISSUER first.")
    if not 1 <= len(subject) <= 255:
        raise UserError("A provider's subject has 1 to 255 characters.")
    if other := Identity.objects.filter(issuer=issuer, subject=subject).exclude(user=user).first():
        raise UserError(f"That account already signs in as {other.user}.")
    return Identity.objects.update_or_create(user=user, issuer=issuer, defaults={"subject": subject})[0]


def user_for(claims: Mapping[str, Any]) -> User:
    """The first sign-in goes by a verified e-mail address, and later ones by the subject alone."""
    subject, linked = str(claims["sub"]), Identity.objects.filter(issuer=settings.OIDC_ISSUER)
    identity = linked.filter(subject=subject).first()
    user = identity.user if identity else _by_address(claims)
    if user is None or (not identity and linked.filter(user=user).exists()):
        raise UserError(f"No user is linked to your account. Give an administrator its subject, {subject}.")
    if not caller_for(user).roles:
        raise UserError(f"The user {user} is disabled, or has no role yet.")
    if not identity:
        link(user, subject)
    return user


def _by_address(claims: Mapping[str, Any]) -> User | None:
    if claims.get("email_verified") is not True or not claims.get("email"):
        return None
    found = list(User.objects.filter(email__iexact=str(claims["email"]), is_active=True))
    if not str(claims["email"]).isascii():  # in capitals, a dotless i would pass for an i
        found = [one for one in found if one.email == claims["email"]]
    return found[0] if len(found) == 1 else None
