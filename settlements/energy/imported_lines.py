"""The part of the `statements` import that concerns days whose statements are computed."""

import polars as pl

from settlements.energy.models import ImportedLine
from settlements.energy.services.beside import computed_on
from settlements.energy.services.determinants import mark_changed
from settlements.files.importing import Import, Table
from settlements.files.reading.formats.grid import ROW
from settlements.kernel.approvals import needs_approval
from settlements.kernel.money import dollars, total
from settlements.markets.ports import WAITING_JOBS
from settlements.store import insert_all

_DAY = ["participant_id", "stream", "operating_day"]
_LINE = [*_DAY, "run", "version", "charge_type"]
_THIS = "the {stream} statement of {participant} for {operating_day}"


def take_lines_beside(run: Import, table: Table) -> None:
    """Lines that join a computed statement are stored apart, and leave the table."""
    market, days = run.market, table.frame["operating_day"].unique().to_list()
    if not (days := list(market.determinant_days.filter(day__in=days).values_list("day", flat=True))):
        return
    computed = {(*key, day): one for day in days for key, one in computed_on(market, day).items()}
    keys = table.frame.select(*_DAY, "charge_type").rows()
    found = [computed.get(key[:3]) for key in keys]
    clashes = pl.Series([bool(one and one.clashes(key[3])) for one, key in zip(found, keys, strict=True)])
    certain = pl.Series([bool(one and one.is_certain) for one in found])
    for wrong, column, cause in (
        (pl.col("charge_type").is_null(), "amount", "so it cannot have an imported total"),
        (pl.col("charge_type").is_not_null(), "charge_type", "and so is its {charge_type}"),
    ):
        advice = "correct the determinants, or import the operator's statement as operator-figures"
        table.reject(
            wrong & clashes & certain, column, f"{_THIS} is computed from determinants, {cause}; {advice}"
        )
    whole = {key[:3] for key, clash in zip(keys, clashes, strict=True) if clash}
    stated = market.statements.filter(operating_day__in=days, withdrawn=None).values_list(*_DAY)
    whole |= {key for key in stated if key in computed and not computed[key].is_certain}
    joins = pl.Series([key[:3] in computed and key[:3] not in whole for key in keys])
    table.reject(
        pl.col("settled") & joins, "settled", f"{_THIS} is computed from determinants, and billed here"
    )
    rows, table.frame = table.frame.filter(joins), table.frame.filter(~joins)
    mark_changed(market, set(table.frame["operating_day"]))  # an imported total puts a day's rent in doubt
    if rows.height:
        _record(run, table, rows)


def _record(run: Import, table: Table, rows: pl.DataFrame) -> None:
    market, days = run.market, set(rows["operating_day"])
    standing = market.imported_lines.filter(operating_day__in=days, withdrawn=False)
    on_file = {line[:-1]: line[-1] for line in standing.values_list(*_LINE, "amount")}
    stored = pl.Series([on_file.get(key) for key in rows.select(_LINE).rows()], dtype=rows.schema["amount"])
    rows = rows.with_columns(stored=stored)
    table.reject_rows(
        rows.filter(pl.col("stored") != pl.col("amount")),
        "amount",
        f"{{charge_type}} of {_THIS} is already on file with {{stored}}; a correction comes as a later "
        "run or a higher version",
    )
    new = [
        ImportedLine(market=market, origin=f"{table.name[-255:]}, row {row.pop(ROW)}", **row)
        for row in rows.filter(pl.col("stored").is_null()).select(*_LINE, "amount", ROW).iter_rows(named=True)
    ]
    if repeated := rows.height - len(new):
        run.count("already on file", repeated)
    if not new:
        return
    run.made(ImportedLine, insert_all(new))
    run.count("lines recorded beside determinants", len(new))
    mark_changed(market, {line.operating_day for line in new})
    WAITING_JOBS.get().wake(market)
    if restating := [line.amount for line in new if line.version > 1 or line.run == "resettlement"]:
        words = (
            f"Restate {len(restating):,} lines of computed statements, at {dollars(total(restating))} in all"
        )
        needs_approval(words, "energy.restate_lines", count=len(restating), amount=total(restating))
