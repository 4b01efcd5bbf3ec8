"""Asking for a fetch, by a person or by the schedule, and setting a file aside."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import Q
from django.utils import timezone

from settlements.downloads import rulebook
from settlements.downloads.models import Download
from settlements.downloads.rules import FEEDS
from settlements.files.problems import unknown_name
from settlements.jobs.models import Job
from settlements.jobs.services import enqueue
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import rulebook_for

FETCH, SCHEDULED = "fetch", "scheduled"  # the kind of job, and the key of the schedule's


def chosen_kinds(market: Market, named: Sequence[str]) -> list[str]:
    """Those named, or else the market's usual ones, in the order of import."""
    for name in named:
        if name not in FEEDS:
            raise unknown_name("kind of download", name, FEEDS)
    if not (wanted := named or rulebook_for(market)[rulebook.KINDS]):
        raise UserError(f"Name what to fetch, since the setting {rulebook.KINDS.key} is empty.")
    return [kind for kind in FEEDS if kind in wanted]


def request_fetch(market: Market, kinds: Sequence[str], since: date | None, user: Any) -> Job:
    """The same request, made again before it starts, shares its job."""
    kinds = chosen_kinds(market, kinds)
    key = ", ".join(kinds) + (f" since {since}" if since else "")
    return enqueue(market, FETCH, key, {"kinds": kinds, "since": since}, again=True, requested_by=user)


def minutes_between_fetches(market: Market) -> int:
    """0 unless the market is live and has asked for a schedule."""
    return rulebook_for(market)[rulebook.EVERY_MINUTES] if market.live else 0


def queue_if_due(market: Market) -> None:
    if minutes := minutes_between_fetches(market):
        lately = Q(finished=None) | Q(finished__gt=timezone.now() - timedelta(minutes=minutes))
        if not market.jobs.filter(lately, kind=FETCH, key=SCHEDULED).exists():
            enqueue(market, FETCH, SCHEDULED, again=True)


def set_aside(market: Market, document: str) -> int:
    """Stop trying a file that cannot be downloaded or imported. Says for how many kinds of import."""
    failed = (Download.Status.MISSING, Download.Status.REFUSED)
    rows = market.downloads.filter(document=document, status__in=failed)
    if not (count := rows.update(status=Download.Status.SET_ASIDE)):
        raise UserError(f"Document {document} is not one that {market} failed to download or import.")
    return count


def take_back(download: Download) -> Download:
    """Let the next fetch try a file that was set aside."""
    if download.status != Download.Status.SET_ASIDE:
        raise UserError(f"{download} has not been set aside.")
    download.status = Download.Status.KEPT if download.downloaded else Download.Status.MISSING
    download.save(update_fields=["status"])
    return download
