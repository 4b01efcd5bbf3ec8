"""Finding which of ERCOT's files a market lacks."""

from collections.abc import Callable
from datetime import date

from django.utils import timezone

from settlements.downloads import rules
from settlements.downloads.client import Client, NotFetched
from settlements.downloads.models import Download
from settlements.downloads.rules import TITLES, Document, Feed
from settlements.downloads.services.outcome import Outcome
from settlements.kernel.months import ONE_DAY, each_day
from settlements.markets.models import Market
from settlements.markets.rules.hours import CLOCK
from settlements.markets.services.prices import outage_days


class Lister:
    def __init__(self, market: Market, client: Client, outcome: Outcome, say: Callable[[str], None]) -> None:
        self.market, self.client, self.outcome, self.say = market, client, outcome, say
        self.listings: dict[int, list[Document] | None] = {}

    def missing(self, feed: Feed, since: date | None) -> list[Document]:
        if feed.auctions:
            listed = [each for report in feed.auctions for each in self._list(feed, report) or ()]
        else:
            listed = self._prices(feed, since)
        wanted = [each for each in listed if not since or each.day >= since]
        rows = self.market.downloads.filter(kind=feed.kind, document__in=[each.number for each in wanted])
        held = set(rows.exclude(status=Download.Status.MISSING).values_list("document", flat=True))
        return [each for each in wanted if each.number not in held]

    def _prices(self, feed: Feed, since: date | None) -> list[Document]:
        daily = self._list(feed, feed.daily)
        if daily is None:
            return []  # corrections alone would make days of a few prices
        if not daily:
            self.outcome.notes.append(f"{TITLES[feed.daily]}: nothing is listed yet.")
        first = since or self.market.start
        on_file = set(self.market.price_days.filter(kind=feed.price_kind).values_list("day", flat=True))
        reach = rules.first_whole_day(daily, timezone.now().astimezone(CLOCK).date())
        lacking = set(each_day(first, reach - ONE_DAY)) - on_file
        if feed.daily != rules.REAL_TIME:
            lacking -= outage_days(self.market, first, reach)
        wanted = daily + self._yearly(feed, lacking)
        if feed.corrections:
            earliest = min([first, *on_file, *(each.day for each in daily)])
            corrections = self._list(feed, feed.corrections) or []
            wanted += [
                each for each in corrections if feed.marker in each.names.upper() and each.day >= earliest
            ]
        return wanted

    def _yearly(self, feed: Feed, lacking: set[date]) -> list[Document]:
        listed = self._list(feed, feed.yearly) if lacking and feed.yearly else []
        found = rules.latest_of_years(listed or [], (day.year for day in lacking))
        used = self.market.downloads.filter(report=feed.yearly, status=Download.Status.IMPORTED)
        imported = set(used.values_list("document", flat=True))
        through = {each.year: each.day for each in found if each.number not in imported}
        beyond = sorted(day for day in lacking if day > through.get(day.year, date.min))
        if beyond and listed is not None:
            self.outcome.notes.append(
                f"{TITLES[feed.daily]}: no listed file gives {len(beyond):,} of the days"
                f" from {beyond[0]} to {beyond[-1]}."
            )
        return found

    def _list(self, feed: Feed, report: int) -> list[Document] | None:
        if report not in self.listings:
            self.listings[report] = self._ask(report)
        if self.listings[report] is None:
            self.outcome.unlisted.add(feed.kind)
        return self.listings[report]

    def _ask(self, report: int) -> list[Document] | None:
        title, problems = TITLES[report], self.outcome.problems
        if self.client.has_given_up:
            problems.append(f"{title} were not listed, as the server is failing or wants no more requests.")
            return None
        self.say(f"Listing: {title}")
        try:
            documents, unread = self.client.listing(report)
        except NotFetched as error:
            problems.append(f"{title} could not be listed: {error}.")
            return None
        if unread:
            problems.append(f"{title}: {unread:,} of the listing's entries could not be read.")
        return rules.without_twins(documents)
