"""Importing kept files. An import that is repeated after a crash changes nothing."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from datetime import date

from settlements.downloads import rules
from settlements.downloads.models import Download
from settlements.downloads.services.outcome import Outcome
from settlements.files.problems import BadFile
from settlements.files.reading.archives import unpack
from settlements.files.services import SourceFile, run_import
from settlements.kernel.errors import Busy, UserError
from settlements.markets.models import Market

Status = Download.Status


class Importer:
    def __init__(
        self, market: Market, feed: rules.Feed, outcome: Outcome, say: Callable[[str], None]
    ) -> None:
        self.market, self.feed, self.outcome, self.say = market, feed, outcome, say
        self.downloads, self.counts = market.downloads.filter(kind=feed.kind), outcome.counts[feed.kind]

    def run(self, since: date | None, again: bool, unfinished: Collection[date]) -> None:
        """With `again`, refused files get another try. Real-time files of `unfinished` days wait."""
        due = self.downloads.filter(status__in=[Status.KEPT, Status.REFUSED] if again else [Status.KEPT])
        due = due.filter(day__gte=since or date.min).order_by("published", "pk")
        for reports in [self.feed.auctions] if self.feed.auctions else [(one,) for one in self.feed.reports]:
            rows = list(due.filter(report__in=reports))
            if rules.REAL_TIME in reports:
                self.counts["kept until their day is whole"] += sum(row.day in unfinished for row in rows)
                for batch in self._batches([row for row in rows if row.day not in unfinished]):
                    self._import_together(batch)
            else:
                for row in rows:
                    self._import_alone(row)

    def _batches(self, rows: Sequence[Download]) -> list[list[Download]]:
        """One for each day, and then one for the intervals that were posted a second time, and so on."""
        done = self.downloads.filter(status=Status.IMPORTED, interval__in={r.interval for r in rows} - {""})
        latest = dict(done.order_by("published").values_list("interval", "published"))
        batches, postings = defaultdict(list), Counter[str]()
        for row in rows:
            if row.published < latest.get(row.interval, row.published):
                self._mark(
                    [row], Status.SET_ASIDE, error="A later posting of its interval has been imported."
                )
                self.counts["set aside for a later posting"] += 1
            else:
                postings[row.interval] += bool(row.interval)
                batches[row.day, postings[row.interval]].append(row)
        return [batches[key] for key in sorted(batches)]

    def _import_together(self, rows: list[Download]) -> None:
        """Each table makes a version of its day, so the files go in as one. A faulty one goes alone."""
        tables = {row: lines for row in rows if (lines := _csv_lines(row))}
        headers = Counter(lines[0] for lines in tables.values())
        header = max(headers, key=headers.__getitem__, default=b"")
        batch = [row for row, lines in tables.items() if lines[0] == header]
        while len(batch) > 1:
            lines, starts = [header], []
            for row in batch:
                starts.append(len(lines) + 1)
                lines += tables[row][1:]
            name = f"{len(batch)} real-time files of {batch[0].day}.csv"
            error = self._import(batch, SourceFile(name, b"\n".join(lines)))
            if error is None:
                break
            problems = error.problems if isinstance(error, BadFile) else []
            faulty = {bisect_right(starts, problem.row or 0) - 1 for problem in problems} - {-1}
            batch = [row for at, row in enumerate(batch) if faulty and at not in faulty]
        for row in rows:
            if row.status != Status.IMPORTED:
                self._import_alone(row)

    def _import_alone(self, row: Download) -> None:
        if error := self._import([row], SourceFile(row.name, row.original())):
            self._mark([row], Status.REFUSED, error=str(error).replace("\0", ""))
            self.counts["not imported"] += 1
            cause = row.error.partition("\n")[0].removeprefix(row.name).lstrip("/:, ")
            self.outcome.problems.append(
                f"{row.name} (document {row.document}) is kept, but could not be imported: {cause}"
            )

    def _import(self, rows: Sequence[Download], source: SourceFile) -> UserError | None:
        self.say(f"Importing {source.name}")
        options = {"first_posting": "Y"} if rows[0].report == rules.DAM else {}
        try:
            log = run_import(self.market, self.feed.kind, [source], options=options)
        except Busy:
            raise
        except UserError as error:
            return error
        self._mark(rows, Status.IMPORTED, log=log, error="")
        self.counts["imported"] += len(rows)
        self.outcome.notes += log.warnings
        return None

    def _mark(self, rows: Sequence[Download], status: str, **fields: object) -> None:
        self.downloads.filter(pk__in=[row.pk for row in rows]).update(status=status, **fields)
        for row in rows:
            row.status, row.error = status, str(fields["error"])


def _csv_lines(row: Download) -> list[bytes]:
    """Empty unless the file is one CSV table under a header."""
    with suppress(BadFile):
        files = list(unpack(SourceFile(row.name, row.original()), lambda warning: None))
        lines = [line for line in files[0].data.splitlines() if line.strip()]
        if len(files) == 1 and len(lines) > 1 and lines[0].lstrip(b'\xef\xbb\xbf"')[:1].isalpha():
            return lines
    return []
