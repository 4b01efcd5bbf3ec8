import os

from config.runtime.embedded import Postgres
from tests.support.processes import environment, gridsettle

# New enough for any server, but from before \restrict.
OLD_PSQL = """#!/bin/sh
case $1 in
  --version) echo 'psql (PostgreSQL) 99.0' ;;
  --help=commands) echo '  \\\\quit' ;;
  *) echo 'psql: error: invalid command' >&2; exit 3 ;;
esac
"""


def test_restore_passes_over_a_psql_that_cannot_read_the_script(home, tmp_path):
    (tmp_path / "psql").write_text(OLD_PSQL)
    (tmp_path / "psql").chmod(0o755)
    env = environment(home, PATH=f"{tmp_path}:{os.environ['PATH']}")
    with Postgres(home).held():
        gridsettle(env, "backup", tmp_path / "books.dump")
        assert "Restored" in gridsettle(env, "restore", tmp_path / "books.dump").stderr
