from collections.abc import Iterable, Mapping

from django.conf import settings
from django.db import models
from django.db.models.functions import Now

from settlements.files.problems import Problem
from settlements.jobs.models import Job
from settlements.kernel.approvals import stored_acts
from settlements.markets.models import CounterParty, Market


class ImportLog(models.Model):
    """One attempt to import some files, and how it ended."""

    JOB_FAILED = "Its job failed, so nothing was imported. Retry the job, or upload the files again."

    class Status(models.TextChoices):
        QUEUED = "queued"
        HELD = "held", "Waiting for approval"
        DONE = "done"
        FAILED = "failed"

    market = models.ForeignKey(Market, models.PROTECT, related_name="imports")
    kind = models.CharField(max_length=64)
    options = models.JSONField(default=dict, blank=True)
    dry_run = models.BooleanField(default=False)
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+")

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    rows = models.PositiveBigIntegerField(default=0, help_text="How many were read.")
    counts = models.JSONField(default=dict, blank=True, help_text="What it did, or in a dry run would do.")
    preview = models.JSONField(default=list, blank=True, help_text="A dry run's first rows, as understood.")
    warnings = models.JSONField(default=list, blank=True)
    approvals = models.JSONField(default=list, blank=True, help_text="What needs a second person.")
    act_keys = models.JSONField(default=list, blank=True, help_text="The id and the values of each act.")
    error = models.TextField(blank=True)
    problems = models.JSONField(default=list, blank=True, help_text="File, sheet, row, column and cause.")
    made = models.JSONField(
        default=list, db_default=[], blank=True, help_text="For each model, the runs of ids that it added."
    )
    created = models.DateTimeField(auto_now_add=True)
    finished = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "import"

    def __str__(self) -> str:
        return f"Import {self.pk} ({self.kind})"

    @property
    def summary(self) -> str:
        read = f"{self.rows:,} {'row' if self.rows == 1 else 'rows'} read"
        return "; ".join([read, *(f"{number:,} {what}" for what, number in self.counts.items())])

    @property
    def proposed_acts(self) -> list[str]:
        return stored_acts(self.approvals, self.act_keys)

    @property
    def can_be_undone(self) -> bool:
        return any(runs for _, runs in self.made)

    def imported_as(self) -> "ImportLog | None":
        """For a dry run: the latest import of the same files since, unless that failed."""
        later = self.market.imports.filter(
            kind=self.kind, options=self.options, dry_run=False, pk__gt=self.pk
        )
        hashes = list(self.files.values_list("sha256", flat=True))
        alike = later.filter(files__sha256__in=hashes[:1]).exclude(status=self.Status.FAILED).order_by("-pk")
        return next(
            (log for log in alike if list(log.files.values_list("sha256", flat=True)) == hashes), None
        )

    def note_rows_made(self, made: Mapping[str, Iterable[int]]) -> None:
        self.made = []
        for label, ids in made.items():
            runs: list[list[int]] = []
            for pk in sorted(set(ids)):
                if runs and runs[-1][1] == pk - 1:
                    runs[-1][1] = pk
                else:
                    runs.append([pk, pk])
            self.made.append([label, runs])

    def rows_made(self) -> dict[str, list[int]]:
        """The ids of the rows that it added, by model."""
        return {
            label: [pk for first, last in runs for pk in range(first, last + 1)] for label, runs in self.made
        }

    @property
    def problem_list(self) -> list[Problem]:
        return [Problem(**problem) for problem in self.problems]


class ImportFileManager(models.Manager["ImportFile"]):
    def get_queryset(self) -> models.QuerySet["ImportFile"]:
        return super().get_queryset().defer("content")


class ImportFile(models.Model):
    log = models.ForeignKey(ImportLog, models.PROTECT, related_name="files")
    name = models.TextField()
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField("SHA-256", max_length=64)
    content = models.BinaryField(
        null=True, help_text="Kept for uploads; a file from the shell stays on disk."
    )

    objects = ImportFileManager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class ReportRunManager(models.Manager["ReportRun"]):
    def get_queryset(self) -> models.QuerySet["ReportRun"]:
        return super().get_queryset().defer("uploads", "content")

    def remove_expired(self) -> None:
        self.filter(expires__lte=Now()).delete()


class ReportRun(models.Model):
    """A report that was asked for as a job, and its result."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="report_runs")
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    counter_party = models.ForeignKey(
        CounterParty, models.PROTECT, null=True, blank=True, related_name="+", help_text="Whose view it is."
    )
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    name = models.CharField(max_length=64)
    format = models.CharField(max_length=16)
    date = models.DateField(null=True, blank=True, help_text="The date asked for, if any.")
    options = models.JSONField(default=dict, blank=True)
    uploads = models.BinaryField(
        null=True, help_text="A zip of the options that are files, until it has run."
    )

    business_date = models.DateField(null=True, blank=True, help_text="The open day when it was built.")
    rows = models.PositiveBigIntegerField(null=True, blank=True)
    warnings = models.JSONField(default=list, blank=True)
    error = models.TextField(blank=True)
    filename = models.TextField(blank=True)
    content_type = models.TextField(blank=True)
    size = models.PositiveBigIntegerField(null=True, blank=True, help_text="Of the download, in bytes.")
    content = models.BinaryField(null=True, help_text="Compressed with zlib.")
    created = models.DateTimeField(auto_now_add=True)
    finished = models.DateTimeField(null=True, blank=True)
    expires = models.DateTimeField(db_index=True, help_text="When it is removed.")

    objects = ReportRunManager()

    def __str__(self) -> str:
        return f"Report run {self.pk} ({self.name})"

    @property
    def status(self) -> str:
        if self.finished:
            return "failed" if self.error else "done"
        if self.job and self.job.status in (Job.Status.RUNNING, Job.Status.FAILED):
            return self.job.status
        return "queued"
