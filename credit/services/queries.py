"""The queries of every credit run."""

from settlements.store import fetch as fetch

PARTICIPANTS = """
    SELECT id, counter_party_id, code, role,
           least(
               (SELECT min(issued) FROM billing_invoice WHERE participant_id = p.id),
               (SELECT min(settled) FROM billing_item
                WHERE participant_id = p.id AND settled <= %(valued)s AND cancelled IS NULL)
           )
    FROM markets_participant p WHERE counter_party_id = ANY(%(parties)s::bigint[])
"""
UNPAID = """
    SELECT participant_id, number, amount - paid FROM billing_invoice
    WHERE market_id = %(market)s AND NOT (paid = amount) AND participant_id = ANY(%(participants)s::bigint[])
"""
PAID_TODAY = """
    SELECT i.participant_id, i.number, a.amount
    FROM billing_application a JOIN billing_invoice i ON i.id = a.invoice_id
    WHERE a.market_id = %(market)s AND a.date >= %(day)s
      AND i.participant_id = ANY(%(participants)s::bigint[])
"""
# By operating day only for the sources whose lines an explanation names.
UNBILLED = """
    SELECT participant_id, source, kind, run, corrects_id IS NOT NULL,
           CASE WHEN %(every)s OR source = 'DAM' OR (%(later_runs)s AND source = 'RTM' AND kind = 'statement'
               AND (corrects_id IS NOT NULL OR run <> 'initial')) THEN operating_day END,
           sum(amount)
    FROM billing_item
    WHERE market_id = %(market)s AND invoice_id IS NULL AND cancelled IS NULL AND settled IS NULL
      AND date <= %(day)s AND participant_id = ANY(%(participants)s::bigint[])
    GROUP BY 1, 2, 3, 4, 5, 6
"""
ESTIMATES = """
    SELECT coalesce(merged_into_id, c.id), reference, amount
    FROM credit_estimate e JOIN markets_counterparty c ON c.id = e.counter_party_id
    WHERE e.market_id = %(market)s AND date <= %(day)s
      AND coalesce(merged_into_id, c.id) = ANY(%(parties)s::bigint[])
      AND (invoiced IS NULL OR invoiced > %(day)s)
"""
FIRST_ACTIVITY = """
    SELECT id, least(
        (SELECT min(operating_day) FROM billing_statement
         WHERE participant_id = p.id AND operating_day <= %(valued)s AND withdrawn IS NULL),
        (SELECT min(operating_day) FROM billing_item
         WHERE participant_id = p.id AND source = 'DAM' AND operating_day <= %(valued)s AND cancelled IS NULL)
    )
    FROM unnest(%(participants)s::bigint[]) AS p (id)
"""
# Each participant's invoices from `since` on. A new version counts on the invoice of the one it replaces.
INVOICES = """
    SELECT p.id, i.number, i.issued, coalesce(s.net, 0), s.count
    FROM unnest(%(participants)s::bigint[]) AS p (id), unnest(%(streams)s::text[]) AS k (stream),
    LATERAL (
        SELECT id, number, issued FROM billing_invoice
        WHERE participant_id = p.id AND stream = k.stream AND issued BETWEEN %(since)s AND %(valued)s OFFSET 0
    ) AS i,
    LATERAL (
        SELECT count(*), sum(amount + (
            SELECT coalesce(sum(amount), 0) FROM billing_item WHERE corrects_id = l.id AND cancelled IS NULL
        )) AS net
        FROM billing_item l
        WHERE invoice_id = i.id AND kind = 'statement' AND source = %(source)s AND run = ANY(%(runs)s)
          AND corrects_id IS NULL
    ) AS s
    ORDER BY i.issued, i.id
"""
# Likewise the invoices that it had elsewhere, which are known by their dates alone.
SETTLED_INVOICES = """
    SELECT p.id, 'Invoiced elsewhere on ' || s.settled, s.settled, s.net, s.count
    FROM unnest(%(participants)s::bigint[]) AS p (id), LATERAL (
        SELECT settled, count(*), sum(amount + (
            SELECT coalesce(sum(amount), 0) FROM billing_item WHERE corrects_id = l.id AND cancelled IS NULL
        )) AS net
        FROM billing_item l
        WHERE participant_id = p.id AND settled BETWEEN %(since)s AND %(valued)s AND cancelled IS NULL
          AND kind = 'statement' AND source = %(source)s AND run = ANY(%(runs)s) AND corrects_id IS NULL
        GROUP BY settled
    ) AS s
    ORDER BY s.settled
"""
# Likewise its statements, by operating day. A DAM statement is dated as its invoice.
STATEMENTS = """
    SELECT p.party, s.operating_day,
           CASE WHEN %(stream)s = 'DAM' THEN coalesce(v.issued, i.settled) ELSE i.date END, sum(i.amount)
    FROM unnest(%(participants)s::bigint[], %(owners)s::bigint[]) AS p (id, party)
    CROSS JOIN LATERAL (
        SELECT operating_day, item_id FROM billing_statement
        WHERE participant_id = p.id AND stream = %(stream)s AND run = ANY(%(runs)s)
          AND operating_day BETWEEN %(since)s AND %(valued)s
          AND cancelled IS NULL AND withdrawn IS NULL OFFSET 0
    ) AS s
    CROSS JOIN LATERAL (
        SELECT date, amount, invoice_id, settled FROM billing_item WHERE id = s.item_id OFFSET 0
    ) AS i
    LEFT JOIN LATERAL (
        SELECT issued FROM billing_invoice WHERE id = i.invoice_id AND %(stream)s = 'DAM' OFFSET 0
    ) AS v ON true
    WHERE %(stream)s <> 'DAM' OR coalesce(v.issued, i.settled) IS NOT NULL
    GROUP BY 1, 2, 3
"""
# Those after `since`, the one in force on that day, and any older RTL whose day is still unsettled.
INPUTS = """
    WITH own AS NOT MATERIALIZED (
        SELECT counter_party_id, term, date, value FROM credit_input
        WHERE market_id = %(market)s
          AND (counter_party_id = ANY(%(parties)s::bigint[]) OR counter_party_id IS NULL)
    )
    SELECT * FROM own WHERE date > %(since)s AND date <= %(day)s
    UNION ALL
    (SELECT DISTINCT ON (counter_party_id, term) * FROM own WHERE date <= %(since)s AND term <> 'RTL'
     ORDER BY counter_party_id, term, date DESC)
    UNION ALL
    SELECT * FROM own WHERE date <= %(since)s AND term = 'RTL' AND NOT EXISTS (
        SELECT FROM billing_statement s JOIN markets_participant p ON p.id = s.participant_id
        WHERE p.counter_party_id = own.counter_party_id AND s.operating_day = own.date
          AND s.stream = 'RTM' AND s.run = 'initial' AND s.item_id IS NOT NULL AND s.withdrawn IS NULL
    )
    ORDER BY date
"""
PACKED_BYTES = """
    SELECT p.counter_party_id, sum(length(k.records))
    FROM crr_pack k JOIN markets_participant p ON p.id = k.owner_id
    WHERE p.counter_party_id = ANY(%(parties)s::bigint[]) AND k.last > %(day)s GROUP BY 1
"""
# The results of a close that are near or over their limit, or were at the close before; and the latest close
# of each Counter-Party with an unmet call, however old. A Counter-Party for which something arrived during
# the close has a second result, which holds.
CONCERNING = """
    SELECT id FROM (
        SELECT DISTINCT ON (counter_party_id) id, counter_party_id, standing FROM credit_result
        WHERE market_id = %(market)s AND date = %(day)s AND closing ORDER BY counter_party_id, id DESC
    ) AS newest
    WHERE standing <> 'ok' OR counter_party_id IN (
        SELECT counter_party_id FROM credit_creditwarning WHERE market_id = %(market)s AND ended IS NULL
    )
    UNION
    SELECT (
        SELECT id FROM credit_result WHERE counter_party_id = c.counter_party_id AND closing
        ORDER BY date DESC, id DESC LIMIT 1
    )
    FROM credit_call c WHERE market_id = %(market)s AND met IS NULL
"""
DEPOSITS = """
    SELECT counter_party_id, taken, kind, amount FROM billing_collateralmovement
    WHERE counter_party_id = ANY(%(parties)s::bigint[]) AND taken > %(since)s AND amount > 0
      AND reversed_by_id IS NULL AND refusal = '' AND (expires IS NULL OR expires > taken)
    UNION ALL
    SELECT i.counter_party_id, e.date, i.kind, e.amount
    FROM collateral_instrumententry e JOIN collateral_instrument i ON i.id = e.instrument_id
    JOIN collateral_amendment a ON a.id = e.amendment_id AND a.reversed_by_id IS NULL
    WHERE i.counter_party_id = ANY(%(parties)s::bigint[]) AND e.date > %(since)s AND e.kind = 'reinstated'
    UNION ALL
    SELECT p.counter_party_id, taken, 'cash', restored
    FROM billing_payment JOIN markets_participant p ON p.id = participant_id
    WHERE p.counter_party_id = ANY(%(parties)s::bigint[]) AND taken > %(since)s AND restored > 0
      AND reversed_by_id IS NULL
"""
# Ids alone would not do, since scratch books and a restored database give out the same ones again.
AWARD_BATCHES = """
    SELECT md5(string_agg(concat_ws(' ', id, effective, xmin, tableoid), ',' ORDER BY id))
    FROM crr_batch WHERE market_id = %(market)s AND kind IN ('awards', 'voiding')
      AND (effective IS NULL OR effective <= %(day)s)
"""
POSTED = """
    SELECT (
        SELECT adder::float8 FROM credit_postedadder a
        WHERE a.source_id = p.source AND a.sink_id = p.sink AND a.block = p.block
          AND a.target_date BETWEEN %(oldest)s AND %(day)s
        ORDER BY a.target_date DESC, a.month = p.month DESC, a.adder LIMIT 1
    )
    FROM unnest(%(month)s::date[], %(block)s::text[], %(source)s::bigint[], %(sink)s::bigint[])
        WITH ORDINALITY AS p (month, block, source, sink, n)
    ORDER BY n
"""
HAS_SOURCES = """
    SELECT EXISTS (SELECT FROM credit_futuresmark WHERE market_id = %(market)s),
           EXISTS (SELECT FROM energy_determinantday WHERE market_id = %(market)s)
"""
DAM_STATED = """
    SELECT participant_id, operating_day FROM billing_statement
    WHERE participant_id = ANY(%(participants)s::bigint[]) AND stream = 'DAM' AND withdrawn IS NULL
      AND operating_day BETWEEN %(since)s AND %(valued)s
"""
# A statement's item is its difference from the one before, so its make-whole lines count likewise.
UNBILLED_MAKE_WHOLE = """
    WITH unbilled AS (
        SELECT id, participant_id, operating_day FROM billing_item
        WHERE market_id = %(market)s AND invoice_id IS NULL AND cancelled IS NULL AND settled IS NULL
          AND source = 'DAM' AND kind = 'statement' AND date <= %(day)s
          AND participant_id = ANY(%(participants)s::bigint[])
    ), stated AS (
        SELECT participant_id, item_id, l.amount - lag(l.amount, 1, 0)
               OVER (PARTITION BY participant_id, operating_day ORDER BY id) AS change
        FROM billing_statement s, LATERAL (
            SELECT coalesce(sum(amount), 0) AS amount FROM billing_statementline
            WHERE statement_id = s.id AND charge_type = ANY(%(names)s)
        ) AS l
        WHERE (participant_id, operating_day) IN (SELECT participant_id, operating_day FROM unbilled)
          AND stream = 'DAM' AND item_id IS NOT NULL AND withdrawn IS NULL AND cancelled IS NULL
    )
    SELECT participant_id, sum(change) FROM stated WHERE item_id IN (SELECT id FROM unbilled) GROUP BY 1
"""
