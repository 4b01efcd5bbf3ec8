"""Each running total is held to its submissions, and each acceptance to the limit of its time."""

from collections.abc import Iterator

from settlements.kernel.money import dollars
from settlements.markets.checks import books_check
from settlements.markets.models import Market
from settlements.store import fetch

_TOTALS = """
    SELECT p.code, operating_day, coalesce(u.used, 0), coalesce(s.used, 0)
    FROM (SELECT * FROM screening_usage WHERE market_id = %(market)s) u FULL JOIN (
        SELECT counter_party_id, operating_day, sum(counted) AS used,
            count(*) FILTER (WHERE status = 'accepted') AS accepted,
            count(*) FILTER (WHERE status = 'rejected') AS rejected,
            count(*) FILTER (WHERE status = 'cancelled') AS cancelled
        FROM screening_submission WHERE market_id = %(market)s GROUP BY 1, 2
    ) s USING (counter_party_id, operating_day)
    LEFT JOIN markets_counterparty p ON p.id = counter_party_id
    WHERE (u.used, u.accepted, u.rejected, u.cancelled)
        IS DISTINCT FROM (s.used, s.accepted, s.rejected, s.cancelled)
"""
_FAULTS = """
    SELECT * FROM (
        SELECT reference, operating_day, CASE
            WHEN p.id IS NULL THEN 'names no participant of this market'
            WHEN status <> 'rejected' AND exposure > 0 AND "left" < 0 THEN 'was accepted beyond the limit'
            WHEN status <> 'accepted' AND (counted <> 0 OR matched <> 0) THEN 'does not stand, yet counts'
            WHEN status = 'accepted' AND pool = '' AND counted <> exposure THEN 'counts for another amount'
        END AS fault
        FROM screening_submission s
        LEFT JOIN markets_participant p ON p.id = s.participant_id AND p.market_id = s.market_id
        WHERE s.market_id = %(market)s
    ) judged WHERE fault IS NOT NULL LIMIT 100
"""


@books_check("DAM screening")
def limits_used_agree_with_submissions(market: Market) -> Iterator[str]:
    for party, day, used, counted in fetch(_TOTALS, market=market.pk):
        yield (
            f"The DAM limit use of {party} for {day} differs from its submissions in amount or number: "
            f"it shows {dollars(used)}, and they come to {dollars(counted)}."
        )
    for reference, day, fault in fetch(_FAULTS, market=market.pk):
        yield f"DAM submission {reference} for {day} {fault}."
