import polars as pl

from settlements.energy.models import MeterCoverage
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind

MOST_METERS = 10**9


@import_kind(
    "meter-coverage",
    Layout(
        c.Date("operating_day"),
        c.Code("reader", help="The company that reads the meters."),
        c.Integer("meters", minimum=0, maximum=MOST_METERS),
        c.Integer("received", minimum=0, maximum=MOST_METERS, help="How many of them have sent data."),
    ),
    roles=SETTLEMENT,
    sealed=False,
    unique=["operating_day", "reader"],
)
def meter_coverage(run: Import, table: Table) -> None:
    """How many of each reader's interval meters have data for a day. A row replaces the one on file."""
    table.reject(pl.col("received") > pl.col("meters"), "received", "{received} is more than {meters} meters")
    names = ["operating_day", "reader", "meters", "received"]
    days = table.frame["operating_day"].unique().to_list()
    on_file = set(run.market.meter_coverage.filter(operating_day__in=days).values_list(*names))
    new = [row for row in table.frame.select(names).rows() if row not in on_file]
    MeterCoverage.objects.bulk_create(
        [MeterCoverage(market=run.market, **dict(zip(names, row, strict=True))) for row in new],
        update_conflicts=True,
        unique_fields=["market", *names[:2]],
        update_fields=names[2:],
    )
    run.count("counts recorded", len(new))
    if repeated := len(table) - len(new):
        run.count("already on file", repeated)
