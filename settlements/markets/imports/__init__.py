import polars as pl

from settlements.files import columns as c
from settlements.files.importing import ANALYSTS, CREDIT, SETTLEMENT, Import, Layout, Table, import_kind
from settlements.kernel.approvals import needs_approval
from settlements.markets.imports import energy_prices, prices  # noqa: F401 (importing it declares them)
from settlements.markets.models import Holiday, MarketTotal, Role
from settlements.markets.rulebook import OWN, SCOPE, TOTALS_READ
from settlements.markets.services import (
    departures,
    limits,
    rulebook_for,
    save_counter_party,
    save_participant,
    set_holiday,
    totals,
)

COUNTER_PARTIES = Layout(
    c.Code("code"),
    c.Text("name", optional=True),
    c.Money("unsecured_limit", optional=True, minimum=0),
    c.Money("initial_liability", optional=True, minimum=0),
    c.Flag("first_priority_lien", optional=True),
    c.Text("email", optional=True, max_length=254),
    c.Date("terminated", optional=True, help="From this day it takes no new positions."),
    c.Date(
        "released", optional=True, help="When it had its last collateral back, if before the books began."
    ),
    c.Date("first_activity", optional=True, help="If earlier than the history that is brought in."),
    c.Date("first_invoice", optional=True, help="If earlier than the history that is brought in."),
    ignore=["merged_into"],
)
LIMITS = Layout(
    c.Code("counter_party"),
    c.Date("effective", aliases=["date"]),
    c.Money("amount", aliases=["unsecured_limit"], minimum=0),
    c.Text("reason", default="", max_length=2000),
)
PARTICIPANTS = Layout(
    c.Code("code"),
    c.Choice("role", Role.values),
    c.Code("counter_party", optional=True),
    c.Text("name", optional=True),
    c.Integer("customer_id", optional=True, minimum=0),
)
HOLIDAYS = Layout(
    c.Choice("calendar", Holiday.Calendar.values),
    c.Date("date"),
    c.Text("name", default=""),
    c.Flag("open", default=False),
)
MARKET_TOTALS = Layout(
    c.Code("name"),
    c.Date("operating_day"),
    c.Number("value", places=6),
    c.Hour("hour_ending", optional=True),
    c.Integer("interval", optional=True, minimum=1, maximum=4),
    c.Flag("repeated_hour", default=False),
    c.Choice("run", MarketTotal.Run.values, default=MarketTotal.Run.INITIAL.value),
)


@import_kind("counter-parties", COUNTER_PARTIES, roles=CREDIT, sealed=False, unique=["code"])
def counter_parties(run: Import, table: Table) -> None:
    """Counter-Parties, new or changed. An empty cell leaves a detail as it is."""
    details = [column.name for column in COUNTER_PARTIES.columns[1:]]
    stored = {party["code"]: party for party in run.market.counter_parties.values()}
    for row in table.rows():
        if row.filled("code", *details).items() <= stored.get(row.code, {}).items():
            run.count("already on file")
            continue
        with row.checked():
            given = row.filled(*(name for name in details if name not in ("terminated", "released")))
            party, created = save_counter_party(run.market, row.code, **given)
            if row.terminated:
                departures.terminate(party, row.terminated)
            if row.released:
                departures.note_earlier_release(party, row.released)
            run.count("Counter-Parties created" if created else "changed")


@import_kind("unsecured-limits", LIMITS, roles=CREDIT, sealed=False, unique=["counter_party", "effective"])
def unsecured_limits(run: Import, table: Table) -> None:
    """Counter-Parties' unsecured limits, each from its date."""
    parties = {party.code: party for party in run.market.counter_parties.all()}
    table.frame = table.frame.sort("effective", maintain_order=True)
    for row in table.rows():
        with row.checked():
            party = row.find("counter_party", parties)
            _, new = limits.set_unsecured_limit(party, row.amount, row.effective, row.reason)
            run.count("limits recorded" if new else "already on file")


@import_kind("participants", PARTICIPANTS, roles=ANALYSTS, sealed=False, unique=["code"])
def participants(run: Import, table: Table) -> None:
    """Participants, new or changed. One with no Counter-Party named gets one with the same code."""
    parties = {party.code: party for party in run.market.counter_parties.all()}
    before = len(parties)
    # A participant's own Counter-Party is made first, so that the order of the rows does not matter.
    owns = pl.col("counter_party").is_null() | (pl.col("counter_party") == pl.col("code"))
    table.frame = table.frame.sort(~owns, maintain_order=True)
    names = [column.name for column in PARTICIPANTS.columns]
    on_file = run.market.participants.values_list(
        "code", "role", "counter_party__code", "name", "customer_id"
    )
    stored = {values[0]: dict(zip(names, values, strict=True)) for values in on_file}
    for row in table.rows():
        if row.filled(*names).items() <= stored.get(row.code, {}).items():
            run.count("already on file")
            continue
        with row.checked():
            if row.counter_party == row.code and row.code not in parties:
                parties[row.code], _ = save_counter_party(run.market, row.code)
            party = row.find("counter_party", parties)
            details = row.filled("name", "customer_id")
            participant, created = save_participant(run.market, row.code, row.role, party, **details)
            parties[participant.counter_party.code] = participant.counter_party
            run.count("participants created" if created else "changed")
    if len(parties) > before:
        run.count("Counter-Parties created", len(parties) - before)


@import_kind("holidays", HOLIDAYS, roles=ANALYSTS, sealed=False, unique=["calendar", "date"])
def holidays(run: Import, table: Table) -> None:
    """Further closed days on the business or bank calendar, and usual holidays that are open."""
    held = set(run.market.holidays.values_list("calendar", "date", "is_open", "name"))
    for row in table.rows():
        if (row.calendar, row.date, row.open, row.name) in held:
            run.count("already on file")
            continue
        with row.checked("date"):
            set_holiday(run.market, row.calendar, row.date, row.open, row.name)
            needs_approval(
                f"{'Open' if row.open else 'Close'} {row.date} on the {row.calendar} calendar",
                "markets.import_holiday",
                calendar=row.calendar,
                day=row.date,
                is_open=row.open,
            )
            run.count("days set")


@import_kind(
    "market-totals",
    MARKET_TOTALS,
    options=[c.Flag("correct", optional=True, help="Replace rows on file that differ.")],
    roles=SETTLEMENT,
    sealed=False,
)
def market_totals(run: Import, table: Table) -> None:
    """The whole market's totals, by which books that hold only their own part work out their shares."""
    table.frame = table.frame.with_columns(pl.col("name").str.to_uppercase())
    columns = [column.name for column in MARKET_TOTALS.columns]
    table.distinct(*(name for name in columns if name != "value"))
    book = totals.TotalsBook(run.market, table.frame["operating_day"].unique())
    for row in table.rows():
        with row.checked():
            _, outcome = book.add(MarketTotal(**row.filled(*columns)), bool(run.options.get("correct")))
            run.count(f"totals {outcome}")
    book.save()
    for name in sorted(set(table.frame["name"]) - TOTALS_READ):
        run.warn(
            f"{name} is stored, but no calculation uses it. Shares use {', '.join(sorted(TOTALS_READ))}."
        )
    if rulebook_for(run.market)[SCOPE] != OWN:
        run.warn(f"Market totals are used only while {SCOPE.key} is {OWN}.")
