"""The demo's made-up PJM market: one storm, mixed elections, a holdback, a revision and a defaulter."""

from datetime import date
from decimal import Decimal
from random import Random

from interest.rules.ferc import quarter_of
from interest.rules.schedule import standard_schedule
from interest.services import MemberEntry, record_event, record_rate
from settlements.billing.rules import invoice_date
from settlements.billing.services import record_collateral, record_payment, record_statement
from settlements.jobs.services import Day, run_through
from settlements.kernel.allocation import allocate
from settlements.kernel.money import ZERO, cents, total
from settlements.kernel.months import add_months, each_month, month_end
from settlements.markets.models import Market, Participant, Role
from settlements.markets.services import create_market, save_counter_party, save_participant

CODE = "DEMO-PJM"
EVENT = "MADE-UP-STORM"
TREES = (
    "Alder",
    "Aspen",
    "Beech",
    "Birch",
    "Cedar",
    "Elm",
    "Hazel",
    "Larch",
    "Maple",
    "Oak",
    "Rowan",
    "Willow",
)
CHARGED, WITH_BONUS = slice(0, 5), slice(4, None)
REVISED_TO = Decimal("0.683")
SETTINGS = {"performance.holdback": "0.25", "interest.late_payments": "true", "payments.assume_paid": "true"}


def build_pjm(rng: Random, last_day: date) -> Market:
    """Three monthly bills, with the market closed through `last_day`."""
    last_month = add_months(last_day, -1 if last_day.day >= 15 else -2)  # its bill has fallen due
    months = list(each_month(add_months(last_month, -2), last_month))
    name = "Made-up PJM market"
    market = create_market(CODE, "pjm", add_months(months[0], 1), settings=SETTINGS, name=name, made_up=True)
    members = [_member(market, number, tree) for number, tree in enumerate(TREES, 1)]
    defaulter, late_payer = members[:2]
    storm = add_months(months[0], -3).replace(day=23)
    for quarter in sorted({quarter_of(month) for month in each_month(storm, add_months(last_day, 24))}):
        record_rate(market, quarter, _between(rng, 6, 8))
    _record_storm(rng, market, members, storm, revised=months[2].replace(day=20))
    for month in months:
        _record_energy(rng, members, month)
    record_collateral(defaulter.counter_party, "PJM-COLLATERAL", market.start, Decimal(150_000))

    for number, month in enumerate(months):
        today = Day(market, market.business_date)
        run_through(market, invoice_date("PERFORMANCE", month_end(month), today.rules, today.calendars))
        bill = (late_payer if number == 0 else defaulter).invoices.latest("issued")
        paid, day = (bill.amount, today.calendars.bank.add(bill.due, 1)) if number == 0 else (ZERO, bill.due)
        record_payment(bill.participant, f"PJM-{bill.number}", day, paid, bill.number)
    run_through(market, last_day)
    market.refresh_from_db()
    return market


def _between(rng: Random, low: int, high: int) -> Decimal:
    return cents(low + (high - low) * rng.random())


def _member(market: Market, number: int, tree: str) -> Participant:
    code, name = tree.upper(), f"{tree} Power (made up)"
    party, _ = save_counter_party(market, code, name=name, unsecured_limit=Decimal(20_000_000))
    return save_participant(market, code, Role.MEMBER, party, name=name, customer_id=9000 + number)[0]


def _record_storm(rng: Random, market: Market, members: list[Participant], day: date, revised: date) -> None:
    charges = {member.code: _between(rng, 1_500_000, 6_000_000) for member in members[CHARGED]}
    weights = {member.code: _between(rng, 1, 10) for member in members[WITH_BONUS]}
    extended = standard_schedule(day).bills + 6
    for scale, effective in ((Decimal(1), None), (REVISED_TO, revised)):
        owed = {code: cents(charge * scale) for code, charge in charges.items()}
        bonuses = allocate(total(owed.values()), weights)
        entries = [
            MemberEntry(
                member, owed.get(member.code), bonuses.get(member.code), None if number % 2 else extended
            )
            for number, member in enumerate(members)
        ]
        record_event(market, EVENT, day, entries, revised=effective)


def _record_energy(rng: Random, members: list[Participant], month: date) -> None:
    """The charged members buy what the others sell."""
    bought = {member.code: _between(rng, 200_000, 600_000) for member in members[CHARGED]}
    sellers = {member.code: _between(rng, 1, 10) for member in members if member.code not in bought}
    amounts = bought | allocate(-total(bought.values()), sellers)
    for member in members:
        record_statement(member, "DAM", month.replace(day=15), amounts[member.code])
