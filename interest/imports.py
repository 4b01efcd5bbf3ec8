from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from interest.models import AREA_LENGTH, WHOLE_MARKET
from interest.rules.ferc import parse_quarter, quarter_of
from interest.services.events import MOST_INSTALMENTS, EventRefused, MemberEntry, record_event
from interest.services.rates import record_rate
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Row, Table, import_kind
from settlements.markets.models import Participant

ENTRY_COLUMNS = ("charge", "bonus", "instalments", "annual_rate", "elected")


class Quarter(c.Date):
    """Written 2025-Q3, or as its first month or day. Any other day may have its day and month swapped."""

    def parse(self, text: str, style: c.Style) -> date:
        day = parse_quarter(text)
        for kind in (c.Date, c.Month):
            with suppress(ValueError):
                day = day or kind(self.name).parse(text, style)
        if day and day == quarter_of(day):
            return day
        raise ValueError("is not a quarter; write 2025-Q3, or its first day as 2025-07-01")


@import_kind(
    "performance",
    Layout(
        c.Code("event"),
        c.Date("date", help="The day of the event."),
        c.Code("participant"),
        c.Money("charge", optional=True, minimum=0, digits=13),
        c.Money("bonus", optional=True, minimum=0, digits=13, help="The total potential bonus."),
        c.Text("area", optional=True, max_length=AREA_LENGTH),
        c.Integer(
            "instalments", aliases=("installments",), optional=True, minimum=1, maximum=MOST_INSTALMENTS
        ),
        c.Percent("annual_rate", optional=True, minimum=0, maximum=100),
        c.Date("elected", optional=True, help="When the member chose; it picks the FERC rate."),
        c.Date("revised", optional=True, help="When these totals replace the ones on file."),
    ),
    roles=SETTLEMENT,
    sealed=False,
)
def performance(run: Import, table: Table) -> None:
    """Members' total non-performance charges and potential bonuses, their elections, and revised totals."""
    if not any(table.has(column) for column in ENTRY_COLUMNS):
        table.fail("has no charge, bonus or instalments column")
    members = {participant.code: participant for participant in run.market.participants.all()}
    rows = [Row(table, cells) for cells in table.frame.iter_rows(named=True)]
    by_area = {row.event.casefold() for row in rows if row.area}
    groups: dict[tuple[date, str, str], list[Row]] = defaultdict(list)
    for row in rows:
        area = row.area or (WHOLE_MARKET if row.event.casefold() in by_area else "")
        groups[row.revised or date.min, row.event.casefold(), area.casefold()].append(row)
    entries = {key: _entries(group, members) for key, group in groups.items()}
    table.check()
    for key in sorted(groups):
        first = groups[key][0]
        area = first.area or (WHOLE_MARKET if key[2] else None)
        try:
            recorded = record_event(
                run.market, first.event, first.date, entries[key], area=area, revised=first.revised
            )
        except EventRefused as error:
            row = next((row for row in groups[key] if row.participant == error.member), first)
            row.fail(error.field, str(error))
        for name, count in recorded.counts.items():
            run.count(name, count)
        for note in recorded.notes:
            run.warn(note)
    if any(0 < (row.annual_rate or 0) < 0.5 for row in rows):
        run.warn(f"{table.name} has an annual_rate under 0.5%. It is a percentage: 6.31% is written 6.31.")


def _entries(rows: list[Row], members: Mapping[str, Participant]) -> list[MemberEntry]:
    """One entry a member, whose charge and bonus may stand on separate rows."""
    cells: dict[Participant, dict[str, Any]] = defaultdict(dict)
    for row in rows:
        with row.checked():
            if row.date != rows[0].date:
                row.fail(
                    "date",
                    f"event {row.event} is dated {rows[0].date} in row {rows[0]['_row']}. Another day's "
                    "assessment needs an event code of its own; a revision's date goes in `revised`",
                )
            own = cells[row.find("participant", members)]
            for column, value in row.filled(*ENTRY_COLUMNS).items():
                if own.setdefault(column, value) != value:
                    row.fail(
                        column, f"{value} conflicts with {own[column]} above, for the same event and member"
                    )
    return [MemberEntry(participant, **own) for participant, own in cells.items()]


@import_kind(
    "ferc-rates",
    Layout(
        Quarter("quarter", aliases=("date", "month", "start")),
        c.Percent("annual_rate", aliases=("rate",), minimum=0, maximum=100),
    ),
    options=[c.Flag("correct", optional=True, help="Replace rates that are on file with other values.")],
    roles=SETTLEMENT,
    sealed=False,
    unique=["quarter"],
)
def ferc_rates(run: Import, table: Table) -> None:
    """FERC's annual interest rate for each calendar quarter, as a percentage."""
    for row in table.rows():
        with row.checked("annual_rate"):
            _, new = record_rate(
                run.market, row.quarter, row.annual_rate, correct=bool(run.options["correct"])
            )
            run.count("rates recorded" if new else "rates already on file")
            if new and 0 < row.annual_rate < 0.5:
                run.warn(f"{row.annual_rate.normalize():f} is read as a percentage: 7.5% is written 7.5.")
