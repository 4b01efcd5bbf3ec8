"""Work on a second connection, done while the first is in the middle of something."""

from concurrent.futures import ThreadPoolExecutor

from django.db import connection


def elsewhere(work):
    """Do `work` on a connection of its own, which gives up on any lock that it does not get at once."""

    def run():
        try:
            with connection.cursor() as cursor:
                cursor.execute("SET lock_timeout = '2s'")
            return work()
        finally:
            connection.close()

    pool = ThreadPoolExecutor(1)
    try:
        return pool.submit(run).result(30)
    finally:
        pool.shutdown(wait=False)


def locks_that_block_writers():
    """This session's market locks, and its locks on real tables that are stronger than a reader's."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT locktype, relname, mode FROM pg_locks LEFT JOIN pg_class c ON c.oid = relation"
            " WHERE pid = pg_backend_pid() AND (locktype = 'advisory' AND objsubid = 2 AND classid = 1"
            " OR relnamespace = 'public'::regnamespace AND mode <> 'AccessShareLock')"
        )
        return cursor.fetchall()
