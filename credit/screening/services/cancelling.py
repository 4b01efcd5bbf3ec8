"""Cancelling accepted submissions, which may move what others count for."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import F

from credit.screening.models import Submission, Usage
from credit.screening.rules.bids import parse_curve
from credit.screening.rules.exposure import largest, relief
from credit.screening.services.limits import load_rooms, lock_parties, why_shut
from credit.screening.services.storing import ACCEPTED, CANCELLED
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, cents, dollars, total
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import CounterParty
from settlements.markets.services import rulebook_for
from settlements.store import update_all

_CHANGING = ("status", "reason", "counted", "matched")


@transaction.atomic
def cancel(
    party: CounterParty,
    day: date,
    ids: Collection[int] | None = None,
    reason: str = "",
    drop_bids: bool = False,
) -> list[Submission]:
    """Cancel those of these submissions that stand, or all the day's, and return what was cancelled.

    Cancelling an offer can take away room that bids have used. That is refused, unless `drop_bids` lets the
    newest of them be cancelled too.
    """
    market = party.market
    rules = rulebook_for(market)
    if shut := why_shut(market, day, rules):
        raise UserError(shut)
    lock_parties([party.pk])
    standing = Submission.objects.filter(participant__counter_party=party, operating_day=day, status=ACCEPTED)
    standing = standing.defer("explanation").order_by("pk")
    chosen = list(standing if ids is None else standing.filter(pk__in=ids))
    if not chosen:
        raise UserError(f"Nothing was cancelled: no such submission for {day} stands accepted.")
    tally = _Tally(rules)
    tally.know([*chosen, *standing.filter(pool__in={row.pool for row in chosen} - {""})])
    for row in chosen:
        tally.remove(row, reason)
    allowed = max(ZERO, load_rooms(market, [party.pk])[party.pk].left(day))
    if tally.change > allowed and not drop_bids:
        raise UserError(
            f"Other submissions rely on this: without it they would pass the DAM limit by "
            f"{dollars(tally.change - allowed)}. Cancel some first, or choose to drop the newest bids."
        )
    if tally.change > allowed:
        tally.know(list(standing.all()))
        # A configuration that counted for nothing can come to count, so look again until it fits.
        while tally.change > allowed and (bids := tally.costly()):
            for row in bids:
                if tally.change > allowed:
                    tally.remove(
                        row, f"Dropped to keep within the limit when {chosen[0].reference} was cancelled."
                    )
    tally.save(day)
    return tally.removed


class _Tally:
    """Standing submissions, changed in memory and then saved together."""

    def __init__(self, rules: Rulebook) -> None:
        self.rules = rules
        self.rows: dict[int, Submission] = {}
        self.pools: dict[str, list[Submission]] = defaultdict(list)
        self.changed: dict[int, Submission] = {}
        self.removed: list[Submission] = []
        self.moves: dict[int, Decimal] = defaultdict(
            Decimal
        )  # by the Counter-Party that each was screened for

    @property
    def change(self) -> Decimal:
        return total(self.moves.values())

    def know(self, rows: list[Submission]) -> None:
        for row in sorted(rows, key=lambda row: row.pk):
            if self.rows.setdefault(row.pk, row) is row and row.pool:
                self.pools[row.pool].append(row)

    def costly(self) -> list[Submission]:
        """Newest first."""
        return [row for _, row in sorted(self.rows.items(), reverse=True) if row.counted > 0]

    def remove(self, row: Submission, reason: str) -> None:
        freed, row.matched, row.status, row.reason = row.matched, ZERO, CANCELLED, reason
        self._count(row, ZERO)
        self.removed.append(row)
        if row.pool:
            others = self.pools[row.pool]
            others.remove(row)
            if row.configuration:
                self._recount_cycle(others)
            else:
                self._pass_on(freed, others)

    def _count(self, row: Submission, amount: Decimal) -> None:
        self.moves[row.counter_party_id] += amount - row.counted
        row.counted, self.changed[row.pk] = amount, row

    def _recount_cycle(self, rows: list[Submission]) -> None:
        configurations: dict[str, Decimal] = defaultdict(Decimal)
        for row in rows:
            before = largest(configurations.values())
            configurations[row.configuration] += cents(row.alone)
            self._count(row, largest(configurations.values()) - before)

    def _pass_on(self, freed: Decimal, rows: list[Submission]) -> None:
        """Freed CRR MW go to the earliest bids that lack some."""
        for row in rows:
            if more := min(freed, row.mw - row.matched):
                freed, row.matched = freed - more, row.matched + more
                [(_, price)] = parse_curve(row.curve)
                self._count(row, cents(row.alone - relief(price, row.matched, self.rules)))

    def save(self, day: date) -> None:
        update_all(list(self.changed.values()), _CHANGING)
        gone = Counter(row.counter_party_id for row in self.removed)
        for party, move in self.moves.items():
            Usage.objects.filter(counter_party=party, operating_day=day).update(
                used=F("used") + move,
                accepted=F("accepted") - gone[party],
                cancelled=F("cancelled") + gone[party],
            )
