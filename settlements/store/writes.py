"""Whether a piece of work wrote anything, by whatever means: the ORM, COPY or a trigger."""

from settlements.store.queries import fetch

_WRITTEN = """
    SELECT sum(
        pg_stat_get_xact_tuples_inserted(oid) + pg_stat_get_xact_tuples_updated(oid)
        + pg_stat_get_xact_tuples_deleted(oid)
    )::bigint
    FROM pg_class
    WHERE relkind = 'r' AND relnamespace <> 'pg_catalog'::regnamespace
        AND current_setting('track_counts')::bool
"""


def rows_written() -> int | None:
    """A count to compare within one transaction. Undone writes count. None if the server keeps none."""
    written: int | None = fetch(_WRITTEN)[0][0]
    return written
