"""One attempt at an import, in two stages: `prepare` takes no lock, and `complete` writes the books."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from typing import Any

from django.db import DataError, InterfaceError, OperationalError, transaction
from django.utils import timezone
from polars.exceptions import PanicException

from settlements.files.columns import Date, Money, Month
from settlements.files.importing import Import, find_kind, other_layouts
from settlements.files.models import ImportLog
from settlements.files.parameters import parse_parameters
from settlements.files.problems import BadFile, Problem
from settlements.files.reading.reader import Hints, read_tables
from settlements.files.services.spool import Spool
from settlements.files.sources import SourceFile
from settlements.files.table import Table
from settlements.files.writers import as_text
from settlements.jobs.services import wake
from settlements.kernel.approvals import act_keys, same_acts, watching
from settlements.kernel.errors import Busy, UserError
from settlements.kernel.money import LARGEST, dollars
from settlements.kernel.unlikely import collecting_doubts, doubt_date
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store.snapshot import WriteRefused, scratch_books

logger = logging.getLogger(__name__)
Progress = Callable[[float, str], None]
Status = ImportLog.Status
PREVIEW_ROWS = 20


class Attempt:
    def __init__(self, log: ImportLog, progress: Progress) -> None:
        self.kind, self.progress = find_kind(log.kind), progress
        self.run = run = Import(log.market, {}, log.requested_by, log.dry_run)
        run.options = parse_parameters(f"Import {log.kind}", self.kind.options, log.options, run.warn)
        self.given = log.options
        self.tables = Spool()
        self.rows = 0
        self.preview: list[dict[str, Any]] = []
        self.acts: list[str] = []
        self.failure: UserError | None = None

    @property
    def has_work(self) -> bool:
        """Whether, once prepared, it has anything to write to the books."""
        return not (self.run.dry_run or self.failure)

    @property
    def needs_lock(self) -> bool:
        return self.has_work and self.kind.locks

    def prepare(self, sources: Iterable[SourceFile], count: int) -> None:
        """Read and validate every file. A dry run, or an import that is sure to be refused, ends here."""
        with self._noting_failure():
            unreadable = self._read(sources, count)
            if self.run.dry_run or unreadable:
                self._try_out()  # which lists the other rows' mistakes along with the unreadable ones
            if unreadable:
                raise BadFile(unreadable)

    def complete(self, log: ImportLog) -> UserError | None:
        """Load the tables, keep them unless they await approval, and write the outcome into `log`."""
        held = False
        with closing(self.tables):
            if self.needs_lock:
                self.progress(0.4, "waiting for the market's books")
                lock(log.market)
            if self.has_work:
                market, self.run.approver = log.market, log.approved_by
                with self._noting_failure(), transaction.atomic():
                    self._load(market)
                    approved = log.approved_by and same_acts(self.acts, log.proposed_acts)
                    if held := bool(self.acts and self.run.user and not approved):
                        transaction.set_rollback(True)
                    else:
                        log.note_rows_made(self.run.rows_made)
                        if self.kind.locks:
                            wake(market)
        log.rows, log.preview, log.error, log.problems = self.rows, self.preview, "", []
        if error := self.failure:
            problems = error.problems if isinstance(error, BadFile) else [Problem("", str(error))]
            log.status, log.counts, log.error = Status.FAILED, {}, storable(str(error))
            log.made = []
            log.problems = [{key: storable(value) for key, value in asdict(p).items()} for p in problems]
        else:
            log.status = Status.HELD if held else Status.DONE
            log.counts, log.approvals, log.act_keys = dict(self.run.counts), self.acts, act_keys(self.acts)
        log.warnings, log.finished = [storable(warning) for warning in self.run.warnings], timezone.now()
        log.save()
        return self.failure

    def _read(self, sources: Iterable[SourceFile], count: int) -> list[Problem]:
        """Spool the tables, up to the first that has unreadable rows. Returns what is wrong with those."""
        kind, run = self.kind, self.run
        hints = Hints(run.options["encoding"], run.options["decimal"], run.options["dates"])
        others = other_layouts(kind)
        for number, source in enumerate(sources):
            self.progress(0.4 * number / count, f"reading {source.name}")
            if count == 1 and self._counted_as_repeat(source):
                break
            for table in read_tables(source, kind.layouts, run.warn, hints, partly=True, others=others):
                self.rows += len(table)
                table.problems += table.false_repeats
                if run.dry_run and not table.problems:
                    self.preview += _preview(table, PREVIEW_ROWS - len(self.preview))
                if not len(table) and table.content is None:
                    run.warn(f"{table.name}: has a header and no rows")
                    continue
                self._validate(table)
                self.tables.add(table)
                if table.problems:
                    return table.problems
        return []

    def _counted_as_repeat(self, source: SourceFile) -> bool:
        if not self.kind.repeated or self.run.dry_run:
            return False
        done = self.run.market.imports.filter(
            kind=self.kind.name, options=self.given, dry_run=False, status=Status.DONE
        )
        earlier = done.filter(files__name=storable(source.name), files__sha256=source.sha256).last()
        if earlier is None or earlier.files.count() > 1:
            return False
        self.rows = earlier.rows
        self.run.counts.update(self.kind.repeated(earlier.counts))
        return True

    def _validate(self, table: Table) -> None:
        for name in (one.name for one in table.layout.columns if isinstance(one, Money) and len(table)):
            cause = f"{{{name}}} is too large; the most is {dollars(LARGEST)}"
            table.reject(table.frame[name].abs() > LARGEST, name, cause)
        with _naming_the_file(table):
            if self.kind.validate:
                self.kind.validate(self.run, table)
            if self.kind.unique:
                table.distinct(*self.kind.unique)

    def _try_out(self) -> None:
        validated = replace(self.run, counts=Counter(self.run.counts))
        try:
            with scratch_books(self.run.market, *self.kind.writes) as market:
                self._load(market)
        except WriteRefused:
            logger.warning("Import %s writes a bulk table that it does not declare", self.kind.name)
            self.run = validated
            with transaction.atomic():
                self._load(lock(validated.market))
                transaction.set_rollback(True)

    def _load(self, market: Market) -> None:
        self.run.market, self.run.rows_made = market, {}
        with watching() as self.acts, collecting_doubts() as doubts:
            for number, table in enumerate(self.tables):
                note = f"storing {len(table):,} rows of {table.name}"
                self.progress(0.4 + 0.6 * number / len(self.tables), note)
                with _naming_the_file(table):
                    self.kind.load(self.run, table)
                table.check()
                _doubt_dates(table, market)
        for warning in doubts.warnings:
            self.run.warn(warning)

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            with _faults_as_refusals():
                yield
        except UserError as error:
            self.failure = error


@contextmanager
def _faults_as_refusals() -> Iterator[None]:
    """Whatever goes wrong ends the import, but an absent or busy database is worth another try."""
    try:
        yield
    except (UserError, Busy, OperationalError, InterfaceError):
        raise
    except (Exception, PanicException) as error:
        cause = f"{type(error).__name__}: {error}".splitlines()[0][:500]
        raise UserError(
            f"The import stopped on an unexpected error, and nothing was kept. {cause}"
        ) from error


@contextmanager
def _naming_the_file(table: Table) -> Iterator[None]:
    """Name the file in a refusal that does not."""
    try:
        yield
    except BadFile:
        raise
    except UserError as error:
        table.fail(str(error))
    except DataError as error:
        table.fail(f"holds a value that cannot be stored: {error}".splitlines()[0])


def _doubt_dates(table: Table, market: Market) -> None:
    for column in table.layout.columns:
        if isinstance(column, Date | Month) and table.has(column.name):
            dated = table.frame.select("_row", column.name).drop_nulls()
            dates = dated[column.name]
            for place in {dates.arg_min(), dates.arg_max()} - {None}:
                row, day = dated.row(place or 0)
                doubt_date(f"{table.name}, row {row}: {column.name}", day, market.business_date)


def _preview(table: Table, count: int) -> list[dict[str, Any]]:
    columns = [column for column in table.layout.columns if table.has(column.name)]
    return [
        {
            "file": storable(table.name),
            "row": row["_row"],
            "cells": [[c.name, "" if row[c.name] is None else as_text(c.show(row[c.name]))] for c in columns],
        }
        for row in table.frame.head(count).iter_rows(named=True)
    ]


def storable(value: Any) -> Any:
    return value.replace("\0", "").encode(errors="replace").decode() if isinstance(value, str) else value
