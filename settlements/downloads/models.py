import pgtrigger
from django.db import models

from settlements.downloads.rules import FEEDS, TITLES
from settlements.files.models import ImportLog
from settlements.markets.models import Market
from settlements.store import KeyField


class Fetch(models.Model):
    """One visit to ERCOT's server. Only one runs at a time, whatever its market."""

    class Status(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        INCOMPLETE = "incomplete"
        INTERRUPTED = "interrupted"

    market = models.ForeignKey(Market, models.PROTECT, related_name="fetches")
    kinds = models.TextField()
    since = models.DateField(null=True, blank=True)
    status = models.CharField(max_length=12, choices=Status, default=Status.RUNNING)
    summary = models.TextField(blank=True)
    problems = models.JSONField(default=list, blank=True, help_text="What was not done, and why.")
    notes = models.JSONField(default=list, blank=True)
    started = models.DateTimeField(auto_now_add=True)
    seen = models.DateTimeField("last active", db_index=True)
    session = models.IntegerField(help_text="Its database session, whose end shows that it has died.")

    class Meta:
        verbose_name_plural = "fetches"
        constraints = [
            models.UniqueConstraint("status", condition=models.Q(status="running"), name="one_fetch_at_once")
        ]

    def __str__(self) -> str:
        return f"Fetch of {self.started:%Y-%m-%d %H:%M} UTC"


class DownloadManager(models.Manager["Download"]):
    def get_queryset(self) -> models.QuerySet["Download"]:
        return super().get_queryset().defer("content")


class Download(models.Model):
    """One of ERCOT's files, as it came, and what became of it as one kind of import."""

    class Status(models.TextChoices):
        MISSING = "missing", "Could not be downloaded"
        KEPT = "kept", "Waiting to be imported"
        IMPORTED = "imported"
        REFUSED = "refused", "Could not be imported"
        SET_ASIDE = "set_aside", "Set aside"

    market = models.ForeignKey(Market, models.PROTECT, related_name="downloads", db_index=False)
    kind = models.CharField(max_length=64, choices=[(kind, kind) for kind in FEEDS])
    report = models.PositiveIntegerField(choices=TITLES)
    document = KeyField(max_length=40, help_text="ERCOT's DocID.")
    name = models.TextField()
    published = models.DateTimeField()
    day = models.DateField(help_text="The last operating day that it is about, going by the listing.")
    interval = models.CharField(max_length=20, blank=True, help_text="When a real-time interval ends.")

    status = models.CharField(max_length=10, choices=Status)
    error = models.TextField(blank=True)
    downloaded = models.DateTimeField(null=True, blank=True)
    size = models.PositiveBigIntegerField(null=True, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    content = models.BinaryField(null=True)
    log = models.ForeignKey(
        ImportLog, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="import"
    )

    objects = DownloadManager()

    class Meta:
        constraints = [models.UniqueConstraint("document", "market", "kind", name="downloaded_once")]
        indexes = [models.Index("market", "kind", "status", name="download_status")]
        triggers = [
            pgtrigger.Protect(
                name="original_kept",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.content IS NOT NULL AND OLD.content IS DISTINCT FROM NEW.content"
                ),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def has_failed(self) -> bool:
        return self.status in (self.Status.MISSING, self.Status.REFUSED)

    def original(self) -> bytes:
        """Read afresh, so that a list of downloads never holds all their bytes."""
        return bytes(Download.objects.values_list("content", flat=True).get(pk=self.pk) or b"")
