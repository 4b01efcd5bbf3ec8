"""Loading what the liability formulas need, for many Counter-Parties in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from credit import rulebook as rb
from credit.rules.accounts import (
    UNBILLED_CRR,
    UNBILLED_DAM,
    UNBILLED_OTHER,
    UNBILLED_RESETTLEMENTS,
    CreditAccount,
    Invoiced,
    StatementTotal,
    line_name,
)
from credit.rules.eal_2026 import longest_lookback
from credit.rules.inputs import market_wide
from credit.services import queries
from credit.services.computed import load_computed
from credit.services.moment import Moment
from crr.auctions.models import Auction
from crr.auctions.services.limits import auction_limits
from crr.congestion.services.rent import ITEM_KIND as SHORTFALL_LINE
from settlements.billing.models import Item, SettlementRun, Source, Stream
from settlements.billing.rulebook import RTM_STATEMENT_DAYS
from settlements.billing.rules import RUNS
from settlements.billing.services import collateral_by_kind
from settlements.kernel.money import ZERO
from settlements.kernel.months import each_day
from settlements.markets.models import CounterParty
from settlements.store import has_rows

_NETTED = [Stream.SETTLEMENT.value, Stream.MONTHLY.value]


class CreditAccounts:
    """`by_party` holds each account by Counter-Party id; `owners` gives each participant's party."""

    def __init__(self, moment: Moment, parties: Sequence[CounterParty]) -> None:
        self.moment, self.market, self.rules = moment, moment.market, moment.rules
        self.by_party = {
            party.pk: CreditAccount(
                party.code,
                party.unsecured_limit,
                party.initial_liability,
                party.first_priority_lien,
                first_invoice=party.first_invoice,
                first_activity=party.first_activity,
                terminated=party.is_terminated(moment.date),
                released=party.is_released(moment.date),
            )
            for party in parties
        }
        self.owners: dict[int, int] = {}
        self._codes: dict[int, str] = {}
        self._load_participants()
        self._load_unpaid()
        self._load_unbilled()
        held = collateral_by_kind(self.market, [party.code for party in parties], through=moment.date)
        for account in self.by_party.values():
            account.collateral = {
                kind: amount for kind, amount in held.get(account.code, {}).items() if amount
            }
        if has_rows(Auction, self.market):
            self._load_limits()
        if self.rules[rb.IEL_FROM] == rb.FIRST_ACTIVITY:
            self._load_first_activity()
        if self.rules[rb.METHOD] == rb.CLASSIC:
            self._load_invoices()
        elif self.rules[rb.METHOD] == rb.CURRENT:
            self._load_statements()
            self._load_inputs()
            load_computed(moment, {pk: self._of(pk) for pk in self.owners}, self._codes)

    def _of(self, participant: int) -> CreditAccount:
        return self.by_party[self.owners[participant]]

    def _load_participants(self) -> None:
        for pk, party, code, role, issued in self._rows(queries.PARTICIPANTS):
            self.owners[pk], self._codes[pk], account = party, code, self.by_party[party]
            account.roles |= {role}
            if issued:
                account.first_invoice = min(issued, account.first_invoice or issued)

    def _load_first_activity(self) -> None:
        for participant, first in self._rows(queries.FIRST_ACTIVITY):
            if first:
                account = self._of(participant)
                account.first_activity = min(first, account.first_activity or first)

    def _load_unpaid(self) -> None:
        """An invoice counts through the day on which it is paid, so that day's payments are added back."""
        for participant, number, amount in self._rows(queries.UNPAID):
            self._of(participant).unpaid[number] = amount
        if not self.moment.closing and self.rules[rb.SAME_DAY_PAYMENTS]:
            return
        for participant, number, amount in self._rows(queries.PAID_TODAY):
            account = self._of(participant)
            account.unpaid[number] = account.unpaid.get(number, ZERO) + amount
            account.paid_today += amount

    def _load_unbilled(self) -> None:
        method = self.rules[rb.METHOD]
        rows = self._rows(queries.UNBILLED, every=method == rb.BALANCES, later_runs=method == rb.CLASSIC)
        for participant, source, kind, run, corrects, day, amount in rows:
            account = self._of(participant)
            if source == Source.DAM and kind == Item.STATEMENT:
                account.unbilled_dam += amount
                figure = UNBILLED_DAM
            elif source == Source.DAM:
                account.unbilled_crr += amount
                account.unbilled_shortfalls += amount if kind == SHORTFALL_LINE else ZERO
                figure = "" if kind == SHORTFALL_LINE and method == rb.CURRENT else UNBILLED_CRR
            elif (
                source == Source.RTM and kind == Item.STATEMENT and (corrects or run != SettlementRun.INITIAL)
            ):
                account.unbilled_resettlements += amount
                figure = UNBILLED_RESETTLEMENTS
            else:
                account.unbilled_other += amount
                figure = UNBILLED_OTHER
            if figure and day and amount:
                lines = account.unbilled_lines.setdefault(figure, {})
                name = line_name(self._codes[participant], source, kind, run, corrects, day)
                lines[name] = lines.get(name, ZERO) + amount
        for party, reference, amount in self._rows(queries.ESTIMATES):
            self.by_party[party].estimates[reference] = amount

    def _load_limits(self) -> None:
        for party_id, limits in auction_limits(self.market, self.moment.date, self.by_party).items():
            account = self.by_party[party_id]
            account.auction_requested, account.auction_assigned = limits.requested, limits.assigned

    def _rows(self, query: str, **params: Any) -> list[tuple[Any, ...]]:
        when = {"market": self.market.pk, "day": self.moment.date, "valued": self.moment.valued}
        ids = {"parties": [*self.by_party], "participants": [*self.owners], "owners": [*self.owners.values()]}
        # As array literals, which cost far less than adapting each id.
        who = {name: f"{{{','.join(map(str, own))}}}" for name, own in ids.items() if f"%({name})s" in query}
        return queries.fetch(query, **when, **who, **params)

    def _before(self, days: int) -> date:
        return self.moment.valued - timedelta(days=days)

    def _load_invoices(self) -> None:
        for name, source, runs, back, count in (
            ("rtm_invoices", "RTM", ["initial"], self.rules[rb.ADTE_LOOKBACK] - 1, rb.ADTE_INVOICES),
            ("dam_invoices", "DAM", list(RUNS), 0, rb.DALE_INVOICES),
        ):
            since = self.moment.timetable.first_of_latest(source, self._before(back), self.rules[count])
            wanted = {"source": source, "streams": [source, *_NETTED], "runs": runs}
            elsewhere = self._rows(queries.SETTLED_INVOICES, since=since, **wanted)
            for participant, *invoice in elsewhere + self._rows(queries.INVOICES, since=since, **wanted):
                getattr(self._of(participant), name).setdefault(self._codes[participant], []).append(
                    Invoiced(*invoice)
                )

    def _load_statements(self) -> None:
        rules, (_, final, true_up) = self.rules, self.rules[RTM_STATEMENT_DAYS]
        timetable, day = self.moment.timetable, self.moment.valued
        recent = each_day(self._before(max(longest_lookback(rules), rules[rb.RTLF_DAYS])), day)
        initial, dam = min(map(timetable.latest_initial_day, recent)), timetable.latest_dam_day(day)
        for name, stream, runs, last, days in (
            ("initial", "RTM", ["initial"], initial, rb.RTLE_DAYS),
            ("final", "RTM", ["final"], self._before(final), rb.RESETTLEMENT_DAYS),
            ("true_up", "RTM", ["true_up"], self._before(true_up), rb.RESETTLEMENT_DAYS),
            ("dam", "DAM", list(RUNS), dam, rb.DALE_STATEMENT_DAYS),
        ):
            since = last - timedelta(days=rules[days] - 1)
            for party, *stated in self._rows(queries.STATEMENTS, stream=stream, runs=runs, since=since):
                getattr(self.by_party[party], name).append(StatementTotal(*stated))

    def _load_inputs(self) -> None:
        since = self._before(max(longest_lookback(self.rules), self.rules[rb.RTLF_DAYS]))
        found: dict[int | None, dict[str, dict[date, Any]]] = defaultdict(lambda: defaultdict(dict))
        for party, term, day, value in self._rows(queries.INPUTS, since=since):
            # Between closes, what is dated on the open day already holds.
            day = day if term == "RTL" else min(day, self.moment.valued)
            found[party][term if party else market_wide(term)][day] = value
        for party, account in self.by_party.items():
            account.inputs = {} if account.released else found[party] | found[None]


# The first release's name.
Accounts = CreditAccounts
