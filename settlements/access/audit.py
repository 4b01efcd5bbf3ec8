"""Entries of the audit trail that are not row changes."""

import getpass
import os
import shlex
from collections.abc import Sequence
from typing import Any

from django.db import models

from settlements.access.models import AuditEntry, Via
from settlements.store.audit import acting


def record(
    actor: str, via: str, event: str, cause: str = "", row: models.Model | None = None, detail: Any = None
) -> None:
    AuditEntry.objects.create(
        actor=actor,
        via=via,
        event=event,
        cause=cause,
        subject=row._meta.db_table if row else "",
        subject_id=row.pk if row and isinstance(row.pk, int) else None,
        after=detail,
    )


def record_command(arguments: Sequence[str]) -> None:
    """Record a shell command, and attribute what this process then changes to its user."""
    try:
        actor = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        actor = f"uid {os.getuid()}"
    command = shlex.join(arguments).encode(errors="replace").decode()
    acting(actor, Via.SHELL, command[:200], whole_session=True)
    record(actor, Via.SHELL, "command", command)
