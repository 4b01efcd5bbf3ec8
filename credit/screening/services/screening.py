"""Screening submissions in order. One at a time and a whole file take the same road."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db import transaction

from credit.screening import rulebook as rb
from credit.screening.models import Review, Submission
from credit.screening.rules.bids import KINDS, LINKED_PTP, Bid, curve_text, validate
from credit.screening.rules.exposure import Factors, Working, largest, relief
from credit.screening.services import storing
from credit.screening.services.history import Holdings, load_history
from credit.screening.services.limits import load_rooms, lock_parties, why_shut
from credit.screening.services.reviews import reviews_in_force
from credit.screening.services.storing import ACCEPTED, REJECTED, Outcome
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, cents, dollars
from settlements.markets.models import CounterParty, Market, Participant, Role
from settlements.markets.services import rulebook_for
from settlements.store import fetch, insert_all

_OWNERS = "SELECT id, counter_party_id FROM markets_participant WHERE counter_party_id = ANY(%(parties)s)"
_NEWEST = """
    SELECT * FROM screening_submission WHERE participant_id = %s AND operating_day = %s AND reference = %s
    ORDER BY id + 0 DESC LIMIT 1  -- the sum keeps PostgreSQL from walking the primary key
"""
_QSE = Role.QSE.value
_as_json = json.JSONEncoder(check_circular=False).encode


class Malformed(UserError):
    """Some submissions cannot be screened at all, so none was. `causes` is by place in the list."""

    def __init__(self, causes: dict[int, str]) -> None:
        super().__init__(next(iter(causes.values())))
        self.causes = causes


class _Share(NamedTuple):
    exposure: Decimal
    matched: Decimal = ZERO
    objection: str = ""


@transaction.atomic
def screen(
    market: Market,
    bids: Sequence[Bid],
    origins: Sequence[str] | None = None,
    *,
    dry_run: bool = False,
    only: CounterParty | None = None,
) -> list[Outcome]:
    """Each bid's outcome. A dry run locks and stores nothing. With `only`, others' QSEs are unknown."""
    desk = _Desk(market, bids, only, dry_run)
    taken = desk.take_all(bids, origins or [""] * len(bids))
    if dry_run:
        return list(taken)
    insert_all([review for review in desk.reviews.values() if review.pk is None])
    return storing.store(market, taken)


@transaction.atomic
def submit(market: Market, bid: Bid, origin: str = "") -> Submission:
    [outcome] = screen(market, [bid], [origin])
    row: Submission = Submission.objects.raw(
        _NEWEST, [outcome.participant, bid.operating_day, bid.reference]
    )[0]
    return row


class _Desk:
    """All that screening these bids reads, kept up to date as each is taken. Taking one runs no query."""

    def __init__(self, market: Market, bids: Sequence[Bid], only: CounterParty | None, dry_run: bool) -> None:
        self.market, self.rules = market, rulebook_for(market)
        named = (only or market).participants.filter(code__in={bid.participant for bid in bids})
        self.senders = {one.code: one for one in named.select_related("counter_party")}
        parties, days = (
            {one.counter_party_id for one in self.senders.values()},
            {bid.operating_day for bid in bids},
        )
        shut = {day: why_shut(market, day, self.rules) for day in days}
        self.barred = {
            (one.counter_party_id, day): shut[day] or _why_not_trading(one.counter_party, day)
            for one in self.senders.values()
            for day in days
        }
        self.histories = {day: load_history(market, day, self.rules[rb.DAYS]) for day in days}
        if not dry_run:
            lock_parties(parties)
        self.rooms = load_rooms(market, parties)
        self.reviews: dict[int, Review] = reviews_in_force(market, parties, self.rules)
        self.factors = {pk: Factors(one.e1, one.e2, one.e3) for pk, one in self.reviews.items()}
        self.latest = storing.latest_attempts(self.senders, bids)
        self.holdings: dict[date, Holdings] = {}
        self.matched: dict[tuple[int, date, str], Decimal] = {}
        self.linked: dict[tuple[int, date, str], Decimal] = defaultdict(Decimal)  # a part of `matched`
        self.cycles: dict[tuple[int, date, str], dict[str, Decimal]] = defaultdict(dict)
        if sharing := [bid for bid in bids if bid.sink or bid.configuration]:
            owners = dict(fetch(_OWNERS, parties=list(parties)))
            self._load_pools(owners, sharing)
            self._load_holdings(owners, sharing)

    def _load_holdings(self, owners: dict[int, int], bids: Sequence[Bid]) -> None:
        sources = defaultdict(set)
        for bid in bids:
            if bid.sink:
                sources[bid.operating_day].add(bid.point)
        for day, codes in sources.items():
            numbers = self.histories[day].energy.places
            known = [numbers[code] for code in codes if code in numbers]
            self.holdings[day] = Holdings(self.market, day, owners, known)

    def _load_pools(self, owners: dict[int, int], bids: Sequence[Bid]) -> None:
        for who, day, pool, kind, configuration, alone, matched in storing.pooled(owners, bids):
            key = (owners[who], day, pool)
            if configuration:
                self.cycles[key][configuration] = self.cycles[key].get(configuration, ZERO) + cents(alone)
            else:
                self._match(key, kind, matched)

    def _match(self, pool: tuple[int, date, str], kind: str, mw: Decimal) -> None:
        self.matched[pool] = self.matched.get(pool, ZERO) + mw
        if kind == LINKED_PTP:
            self.linked[pool] += mw

    def take_all(self, bids: Sequence[Bid], origins: Sequence[str]) -> Iterator[Outcome]:
        causes = {}
        for place, (bid, origin) in enumerate(zip(bids, origins, strict=True)):
            try:
                outcome = self.take(bid, origin)
            except UserError as error:
                causes[place] = str(error)
            if not causes:
                yield outcome
        if causes:
            raise Malformed(causes)

    def take(self, bid: Bid, origin: str) -> Outcome:
        sender = self._sender(bid)
        party, day, curve = sender.counter_party_id, bid.operating_day, curve_text(bid.steps)
        before = self.latest.get(key := (sender.pk, day, bid.reference))
        same = before is not None and before.bid == bid
        if before and same and before.status != REJECTED:
            return before._replace(new=False)
        if before and before.status == ACCEPTED:
            raise UserError(
                f"{bid.reference} is already accepted for {day} with other terms. Cancel it first."
            )

        room, pool = self.rooms[party], bid.pool
        working = Working(bid, self.histories[day], self.factors[party], self.rules)
        exposure, matched, objection = self._share(working, (party, day, pool))
        left = room.left(day)
        reason = self._objection(sender.counter_party, day, exposure, left) or objection
        if not reason:
            room.add(day, exposure)
            left -= exposure
            if bid.configuration:
                own = self.cycles[party, day, pool]
                own[bid.configuration] = own.get(bid.configuration, ZERO) + cents(working.value)
            elif matched:
                self._match((party, day, pool), bid.kind, matched)
        elif before and same and (before.exposure, before.limit) == (exposure, room.limit):
            return before._replace(new=False, left=left, reason=reason)
        self.latest[key] = outcome = Outcome(
            *(bid, sender.pk, party, REJECTED if reason else ACCEPTED, reason, exposure, room.limit, left),
            *(
                working.short,
                True,
                curve,
                pool,
                working.value,
                matched,
                _explanation(working, exposure),
                origin,
            ),
        )
        return outcome

    def _sender(self, bid: Bid) -> Participant:
        validate(bid)
        if (sender := self.senders.get(bid.participant)) is None:
            raise UserError(f"There is no participant {bid.participant}.")
        if sender.role != _QSE:
            raise UserError(f"{sender} is not a QSE, and only a QSE takes part in the DAM.")
        history = self.histories[bid.operating_day]
        for code in (bid.point, bid.sink):
            if code and code not in history.energy.places:
                raise UserError(f"There is no settlement point {code}.")
        if bid.service and bid.service not in history.reserves.places:
            raise UserError(f"There is no service {bid.service}. Use {', '.join(history.reserves.places)}.")
        return sender

    def _share(self, working: Working, pool: tuple[int, date, str]) -> _Share:
        """What the bid adds, given those that are accepted already."""
        bid, (party, day, _) = working.bid, pool
        if bid.configuration:
            own, alone = self.cycles[pool], cents(working.value)
            before = largest(own.values())
            after = largest((own | {bid.configuration: own.get(bid.configuration, ZERO) + alone}).values())
            working.inputs |= {
                "alone": str(alone),
                "largest before": str(before),
                "largest after": str(after),
            }
            working.formula = f"the change in the largest configuration, each being {working.formula}"
            return _Share(after - before)
        if not bid.sink:
            return _Share(cents(working.value))
        numbers, [(mw, price)] = working.history.energy.places, bid.steps
        holdings, path = self.holdings[day], (party, numbers[bid.point], numbers[bid.sink], bid.hour_ending)
        held = holdings.mw(*path)
        matched = min(mw, max(ZERO, held - self.matched.get(pool, ZERO)))
        if bid.kind == LINKED_PTP:
            options = holdings.mw(*path, options=True)
            working.inputs["MW of options held"] = str(options)
            free = min(matched, max(ZERO, options - self.linked[pool]))
            lacking = f"Only {free.normalize():f} MW of options on this path and hour are held and unused."
            return _Share(cents(working.value), mw, lacking if free < mw else "")
        working.inputs |= {"MW of CRRs held": str(held), "MW matched": f"{matched.normalize():f}"}
        return _Share(cents(working.value - relief(price, matched, self.rules)), matched)

    def _objection(self, party: CounterParty, day: date, exposure: Decimal, left: Decimal) -> str:
        if barred := self.barred[party.pk, day]:
            return barred
        if exposure <= 0 or exposure <= left:
            return ""
        if self.rooms[party.pk].calculated is None:
            return f"The credit of {party} has not been calculated yet, so it has no DAM limit."
        return f"Its exposure of {dollars(exposure)} is {dollars(exposure - left)} more than the limit left."


def _why_not_trading(party: CounterParty, day: date) -> str:
    try:
        party.require_trading(day)
    except UserError as error:
        return str(error)
    return ""


def _explanation(working: Working, exposure: Decimal) -> str:
    """A Figure as JSON text, written directly since a file may need a hundred thousand."""
    tree: dict[str, Any] = {"name": KINDS[working.bid.kind].label, "value": str(exposure)}
    tree["formula"], tree["inputs"] = working.formula, working.inputs
    if working.settings:
        tree["settings"] = working.settings
    if note := working.note:
        tree["note"] = note
    return _as_json(tree)
