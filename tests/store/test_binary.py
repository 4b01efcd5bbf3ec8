from settlements.store import fetch
from settlements.store.binary import binary_rows


def test_rows_that_are_left_unread_do_not_abort_the_transaction(db):
    # The first rows overflow the server's buffer, so they arrive while it is still at work on the last.
    query = "SELECT n, repeat('x', 50000), pg_sleep(n / 3 * 0.5)::text FROM generate_series(1, 3) n"
    assert next(binary_rows(query, {}))[0] == 1
    assert fetch("SELECT 2") == [(2,)]
