"""The queries of every credit run."""

from settlements.store import fetch as fetch

PARTICIPANTS = """
    SELECT id, counter_party_id, code, role,
           (SELECT min(issued) FROM billing_invoice WHERE participant_id = p.id)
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
UNBILLED = """
    SELECT participant_id, source, kind, run, sum(amount) FROM billing_item
    WHERE market_id = %(market)s AND invoice_id IS NULL AND date <= %(day)s
      AND participant_id = ANY(%(participants)s::bigint[])
    GROUP BY 1, 2, 3, 4
"""
ESTIMATES = """
    SELECT counter_party_id, reference, amount FROM credit_estimate
    WHERE counter_party_id = ANY(%(parties)s::bigint[]) AND date <= %(day)s
      AND (invoiced IS NULL OR invoiced > %(day)s)
"""
# Each participant's invoices after `since`, and the `count` before those, however old.
INVOICES = """
    SELECT p.id, i.number, i.issued, coalesce(s.net, 0), s.count
    FROM unnest(%(participants)s::bigint[]) AS p (id), unnest(%(streams)s::text[]) AS k (stream),
    LATERAL (
        (SELECT id, number, issued FROM billing_invoice
         WHERE participant_id = p.id AND stream = k.stream AND issued > %(since)s AND issued <= %(valued)s)
        UNION ALL
        (SELECT id, number, issued FROM billing_invoice
         WHERE participant_id = p.id AND stream = k.stream AND issued <= %(since)s
         ORDER BY issued DESC LIMIT %(count)s)
    ) AS i,
    LATERAL (
        SELECT sum(amount) AS net, count(*) FROM billing_item
        WHERE invoice_id = i.id AND kind = 'statement' AND source = %(source)s AND run = ANY(%(runs)s)
    ) AS s
    ORDER BY i.issued, i.id
"""
# Likewise its statements, by operating day. A DAM statement is dated as its invoice.
STATEMENTS = """
    SELECT p.party, s.operating_day, CASE WHEN %(stream)s = 'DAM' THEN v.issued ELSE i.date END, sum(i.amount)
    FROM unnest(%(participants)s::bigint[], %(owners)s::bigint[]) AS p (id, party)
    CROSS JOIN LATERAL (
        (SELECT operating_day, item_id FROM billing_statement
         WHERE participant_id = p.id AND stream = %(stream)s AND run = ANY(%(runs)s)
           AND operating_day > %(since)s AND operating_day <= %(valued)s)
        UNION ALL
        (SELECT operating_day, item_id FROM billing_statement
         WHERE participant_id = p.id AND stream = %(stream)s AND run = ANY(%(runs)s)
           AND operating_day <= %(since)s
         ORDER BY operating_day DESC LIMIT %(count)s)
    ) AS s
    CROSS JOIN LATERAL (SELECT date, amount, invoice_id FROM billing_item WHERE id = s.item_id OFFSET 0) AS i
    LEFT JOIN LATERAL (
        SELECT issued FROM billing_invoice WHERE id = i.invoice_id AND %(stream)s = 'DAM' OFFSET 0
    ) AS v ON true
    WHERE %(stream)s <> 'DAM' OR v.issued IS NOT NULL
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
          AND s.stream = 'RTM' AND s.run = 'initial' AND s.item_id IS NOT NULL
    )
    ORDER BY date
"""
PACKED_BYTES = """
    SELECT p.counter_party_id, sum(length(k.records))
    FROM crr_pack k JOIN markets_participant p ON p.id = k.owner_id
    WHERE p.counter_party_id = ANY(%(parties)s::bigint[]) AND k.last > %(day)s GROUP BY 1
"""
# The results of a close that are near or over their limit, or were at the close before. A Counter-Party for
# which something arrived during the close has a second result, which holds.
CONCERNING = """
    SELECT id FROM (
        SELECT DISTINCT ON (counter_party_id) id, counter_party_id, standing FROM credit_result
        WHERE market_id = %(market)s AND date = %(day)s AND closing ORDER BY counter_party_id, id DESC
    ) AS newest
    WHERE standing <> 'ok' OR counter_party_id IN (
        SELECT counter_party_id FROM credit_creditwarning WHERE market_id = %(market)s AND ended IS NULL
    )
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
