"""A fetch: list, download what is missing, import. No transaction is open while it is on the network."""

import hashlib
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta

from django.db import Error
from django.utils import timezone

from settlements.downloads.client import Client, NotFetched
from settlements.downloads.models import Download, Fetch
from settlements.downloads.rules import FEEDS, REAL_TIME, Document
from settlements.downloads.services import turns
from settlements.downloads.services.importing import Importer
from settlements.downloads.services.listing import Lister
from settlements.downloads.services.outcome import Outcome
from settlements.downloads.services.requests import chosen_kinds
from settlements.kernel.errors import Busy
from settlements.markets.models import Market
from settlements.markets.rules.hours import CLOCK

Status = Download.Status
Say = Callable[[str], None]
LAST_POSTING = timedelta(minutes=30)  # after midnight, by when a day's last real-time file is expected


def list_missing(
    market: Market, kinds: Sequence[str], since: date | None, client: Client, say: Say
) -> Outcome:
    """Reads the listings, and stores nothing."""
    outcome = Outcome()
    lister = Lister(market, client, outcome, say)
    outcome.wanted = [(kind, each) for kind in kinds for each in lister.missing(FEEDS[kind], since)]
    return outcome


def fetch_files(
    market: Market,
    kinds: Sequence[str] = (),
    since: date | None = None,
    *,
    scheduled: bool = False,
    seconds: float | None = None,
    client: Client | None = None,
    say: Say = lambda note: None,
) -> Outcome | None:
    """None if another fetch is running. After `seconds` of downloading, the rest is left for the next one.

    A `scheduled` fetch tries no refused file again, and leaves a day's real-time files until it has ended.
    """
    kinds, client = chosen_kinds(market, kinds), client or Client()
    if (turn := turns.take_turn(market, kinds, since)) is None:
        return None

    def step(note: str) -> None:
        turns.keep_turn(turn)
        say(note)

    own = Fetch.objects.filter(pk=turn.pk, status=Fetch.Status.RUNNING)
    try:
        if turns.follows_another(turn, client.pause):
            client.last_request = time.monotonic()
        outcome = list_missing(market, kinds, since, client, step)
        _download(market, client, outcome, seconds, step)
        _import(market, kinds, since, scheduled, outcome, step)
    except BaseException:
        with suppress(Error):  # with the session gone, the next fetch sees to it
            own.update(status=Fetch.Status.INTERRUPTED, seen=timezone.now())
        raise
    own.update(
        status=Fetch.Status.INCOMPLETE if outcome.problems or outcome.left else Fetch.Status.DONE,
        summary=" ".join(map(outcome.line, kinds)),
        problems=outcome.problems,
        notes=outcome.notes,
        seen=timezone.now(),
    )
    return outcome


def _download(market: Market, client: Client, outcome: Outcome, seconds: float | None, say: Say) -> None:
    failed = set(market.downloads.filter(status=Status.MISSING).values_list("document", flat=True))
    # Neither files that keep failing nor the many real-time ones may hold up the prices that a day awaits.
    queue = sorted(outcome.wanted, key=lambda pair: (pair[1].number in failed, pair[1].report == REAL_TIME))
    started, fresh = time.monotonic(), sum(document.number not in failed for _, document in queue)
    for at, (kind, document) in enumerate(queue):
        late = at > 0 and seconds is not None and time.monotonic() - started > seconds
        if late or client.has_given_up:
            outcome.left, outcome.out_of_time = queue[at:], not client.has_given_up and at < fresh
            break
        say(f"Downloading {at + 1:,} of {len(queue):,}: {document.name}")
        _download_one(market, kind, document, client, outcome)
    for kind, _ in outcome.left:
        outcome.counts[kind]["left for the next fetch"] += 1
    if outcome.left and client.has_given_up:
        outcome.problems.append(
            f"The server is failing or wants no more requests, so {len(outcome.left):,} of the files"
            " were not asked for."
        )


def _download_one(market: Market, kind: str, document: Document, client: Client, outcome: Outcome) -> None:
    fields: dict[str, object] = {
        name: getattr(document, name) for name in ("report", "name", "published", "day", "interval")
    }
    # Another market, or another kind of import, may have it already.
    same = Download.objects.filter(document=document.number, report=document.report, name=document.name)
    held = same.exclude(downloaded=None).first()
    try:
        data = held.original() if held else client.download(document)
    except NotFetched as error:
        fields |= {"status": Status.MISSING, "error": f"It could not be downloaded: {error}."}
        outcome.counts[kind]["not downloaded"] += 1
        outcome.problems.append(
            f"{document.name} (document {document.number}) could not be downloaded: {error}."
        )
    else:
        fields |= {"status": Status.KEPT, "error": "", "content": data, "size": len(data)}
        fields["sha256"] = hashlib.sha256(data).hexdigest()
        fields["downloaded"] = held.downloaded if held else timezone.now()
        outcome.counts[kind]["already downloaded" if held else "downloaded"] += 1
    market.downloads.update_or_create(kind=kind, document=document.number, defaults=fields)


def _import(
    market: Market, kinds: Sequence[str], since: date | None, scheduled: bool, outcome: Outcome, say: Say
) -> None:
    unfinished = {each.day for _, each in outcome.left if each.report == REAL_TIME and outcome.out_of_time}
    if scheduled:
        now = timezone.now()
        unfinished |= {moment.astimezone(CLOCK).date() for moment in (now, now - LAST_POSTING)}
    try:
        for kind in kinds:
            again = not (scheduled or outcome.out_of_time)
            Importer(market, FEEDS[kind], outcome, say).run(since, again, unfinished)
    except Busy as error:
        outcome.books_busy = True
        outcome.problems.append(f"The files are kept, and the next fetch will import the rest. {error}")
    if scheduled and (refused := market.downloads.filter(kind__in=kinds, status=Status.REFUSED).count()):
        outcome.notes.append(f"Files that could not be imported, now or earlier: {refused:,}.")
