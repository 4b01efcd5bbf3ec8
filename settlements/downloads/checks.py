from collections.abc import Iterator
from datetime import timedelta

from django.db.models import CharField, F, Func, Q
from django.db.models.functions import Length
from django.utils import timezone

from settlements.downloads.models import Download
from settlements.markets.checks import books_check
from settlements.markets.models import Market

HASHED_FOR = timedelta(days=30)  # older originals are only measured, which does not read them


@books_check("downloads")
def originals_are_intact(market: Market) -> Iterator[str]:
    digest = Func(
        F("content"),
        template="coalesce(encode(sha256(%(expressions)s), 'hex'), '')",
        output_field=CharField(),
    )
    old = Q(downloaded__lt=timezone.now() - HASHED_FOR)
    altered = market.downloads.exclude(old).exclude(sha256=digest)
    cut = market.downloads.filter(old).filter(Q(content=None) | ~Q(size=Length("content")))
    for row in (*altered, *cut):
        yield f"The kept copy of {row} is not the file that was downloaded."
    imported = market.downloads.filter(status=Download.Status.IMPORTED)
    for row in imported.exclude(log__status="done"):
        yield f"{row} is said to be imported, but has no finished import."
