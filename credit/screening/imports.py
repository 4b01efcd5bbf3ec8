from django.db.models import F

from credit.screening import files
from credit.screening.models import Submission
from credit.screening.services.storing import REJECTED
from settlements.files.importing import ANALYSTS, Import, Table, import_kind

_NAMED = 20


@import_kind(
    "dam-submissions",
    files.SUBMISSIONS,
    roles=ANALYSTS,
    writes=[Submission.objects.filter(operating_day__gt=F("market__business_date"))],
    locks=False,
)
def dam_submissions(run: Import, table: Table) -> None:
    """DAM bids and offers, screened in order against the DAM limit. To take them back, cancel them."""
    outcomes = files.screen_tables(run.market, [table], run.warn)
    for what, count in files.counts(outcomes).items():
        run.count(what, count)
    for one in [one for one in outcomes if one.status == REJECTED][:_NAMED]:
        run.warn(f"{one.bid.reference} of {one.bid.participant} is rejected. {one.reason}")
