from collections.abc import Iterator
from typing import Any

from settlements.files import columns as c
from settlements.files.importing import kinds
from settlements.files.reporting import STAFF, Request, report


@report(
    "imports", columns=[c.Integer("import"), "kind", "files", "status", "summary", "undoable"], scope=STAFF
)
def imports(request: Request) -> Iterator[tuple[Any, ...]]:
    """Imports other than dry runs and sealed ones, with the number by which `undo_import` names each."""
    unsealed = [name for name, kind in kinds().items() if not kind.sealed]
    found = request.market.imports.filter(dry_run=False, kind__in=unsealed).prefetch_related("files")
    for log in found.order_by("pk"):
        names = ", ".join(file.name for file in log.files.all())
        yield log.pk, log.kind, names, log.status, log.summary, log.can_be_undone
