from collections.abc import Iterator

from django.db.models import CharField, F, Func

from settlements.downloads.models import Download
from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("downloads")
def originals_are_intact(market: Market) -> Iterator[str]:
    digest = Func(
        F("content"),
        template="coalesce(encode(sha256(%(expressions)s), 'hex'), '')",
        output_field=CharField(),
    )
    for row in market.downloads.exclude(sha256=digest):
        yield f"The kept copy of {row} is not the file that was downloaded."
    imported = market.downloads.filter(status=Download.Status.IMPORTED)
    for row in imported.exclude(log__status="done"):
        yield f"{row} is said to be imported, but has no finished import."
