"""PostgreSQL and a broker that the command starts, for whichever of DATABASE_URL and REDIS_URL is not set."""

import os
from pathlib import Path

from config.runtime.embedded.postgres import Postgres
from config.runtime.embedded.server import Server
from config.runtime.embedded.valkey import Valkey

KINDS: dict[str, type[Server]] = {kind.name: kind for kind in (Postgres, Valkey)}


def needed(home: Path) -> list[Server]:
    return [kind(home) for kind in KINDS.values() if not os.environ.get(kind.variable)]
