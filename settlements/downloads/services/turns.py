"""One fetch at a time, with no lock: its row is the claim, and lapses with its database session."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.db.models.expressions import RawSQL
from django.utils import timezone

from settlements.downloads.models import Fetch
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.store import fetch

SILENCE = timedelta(hours=1)  # after which a fetch counts as hung
KEPT = timedelta(days=30)
_OTHER_SESSIONS = "SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()"


def take_turn(market: Market, kinds: Sequence[str], since: date | None) -> Fetch | None:
    """None while another fetch is running."""
    now = timezone.now()
    running = Fetch.objects.filter(status=Fetch.Status.RUNNING)
    # Rows of this very moment may be of sessions that are newer than the list of them.
    dead = ~Q(session__in=RawSQL(_OTHER_SESSIONS, [])) | Q(seen__lt=now - SILENCE)
    running.filter(dead, started__lte=now).update(status=Fetch.Status.INTERRUPTED)
    market.fetches.filter(seen__lt=now - KEPT).delete()
    [(session,)] = fetch("SELECT pg_backend_pid()")
    if running.exists():
        return None
    try:
        with transaction.atomic():
            return market.fetches.create(kinds=", ".join(kinds), since=since, seen=now, session=session)
    except IntegrityError:
        return None


def keep_turn(turn: Fetch) -> None:
    if not Fetch.objects.filter(pk=turn.pk, status=Fetch.Status.RUNNING).update(seen=timezone.now()):
        raise UserError("This fetch was silent for so long that another has taken over.")


def follows_another(turn: Fetch, seconds: float) -> bool:
    """Whether another fetch was active so lately that the pause between requests is not yet over."""
    lately = timezone.now() - timedelta(seconds=seconds)
    return Fetch.objects.filter(seen__gt=lately).exclude(pk=turn.pk).exists()
