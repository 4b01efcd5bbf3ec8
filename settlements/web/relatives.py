"""The rows that belong to a row, for its admin page."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from django.utils.safestring import SafeString
from django.utils.text import capfirst

from settlements.access.callers import Caller
from settlements.access.models import AuditEntry
from settlements.web import display
from settlements.web.filters import filters_for
from settlements.web.listing import column_names
from settlements.web.resources import Resource, resource_for, resources

INLINE_ROWS = 50


def table_of(resource: Resource, rows: Iterable[Any], names: Sequence[str]) -> SafeString:
    """Some columns of rows from `resource.rows`; the first links to each row's page."""

    def cells(row: Any) -> list[SafeString]:
        first = display.cell(resource, row, names[0], linked=False)
        rest = [display.cell(resource, row, name) for name in names[1:]]
        return [display.link(display.admin_url(resource.model, row.pk), first), *rest]

    return display.table([display.label(resource, name) for name in names], [cells(row) for row in rows])


def inlines(resource: Resource, caller: Caller, row: Any) -> Iterator[dict[str, Any]]:
    for name in resource.inlines:
        relation = resource.model._meta.get_field(name)
        child, back = resource_for(relation.related_model), relation.field.name
        if not child.open_to(caller) or not child.shows(caller, back):
            continue
        rows = child.rows(caller, detail=False).filter(**{back: row})
        found = list(rows.order_by(*child.ordering)[: INLINE_ROWS + 1])
        names = [each for each in column_names(child, caller) if each not in (back, "market")]
        if found:
            yield {
                "title": capfirst(child.model._meta.verbose_name_plural),
                "table": table_of(child, found[:INLINE_ROWS], names),
                "more": len(found) > INLINE_ROWS and f"{display.admin_url(child.model)}?{back}_id={row.pk}",
            }


@cache
def _referring(target: Resource) -> list[tuple[Resource, dict[str, str]]]:
    """Each resource that can be narrowed to a row of `target`, with the path of each such filter."""
    found = [
        (
            other,
            {
                name: spec.path
                for name, spec in filters_for(other).items()
                if name.endswith("_id")
                and name != "market_id"  # that would repeat the whole menu
                and other.field_at(spec.path) is target.model._meta.pk
            },
        )
        for other in resources().values()
    ]
    return [(other, paths) for other, paths in found if paths]


def related_lists(caller: Caller, row: Any) -> list[tuple[str, str]]:
    """The title and address of each list that can be narrowed to `row`."""
    links = []
    for other, paths in _referring(resource_for(type(row))):
        names = [name for name, path in paths.items() if other.shows(caller, path)]
        for name in names if other.open_to(caller) else ():
            title = str(capfirst(other.model._meta.verbose_name_plural))
            title += f" ({name[:-3].replace('_', ' ')})" if len(names) > 1 else ""
            links.append((title, f"{display.admin_url(other.model)}?{name}={row.pk}"))
    return sorted(links)


def history_url(caller: Caller, row: Any) -> str:
    """The audit trail of one row. Empty for a row that nobody can act on, whose changes are not recorded."""
    audited = any(trigger.name == "audited" for trigger in getattr(row._meta, "triggers", ()))
    acted_on = any(each.on_row and not each.reads for each in resource_for(type(row)).actions.values())
    if not (audited or acted_on) or not resource_for(AuditEntry).open_to(caller):
        return ""
    return f"{display.admin_url(AuditEntry)}?subject={row._meta.db_table}&subject_id={row.pk}"
