"""Many rows in one round trip."""

import json
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any, TypeVar

from django.db import connection, models

M = TypeVar("M", bound=models.Model)


def _field(model: type[models.Model], name: str) -> models.Field[Any, Any]:
    return next(field for field in model._meta.concrete_fields if name in (field.name, field.attname))


def _quoted(name: str | None) -> str:
    return connection.ops.quote_name(str(name))


def copy_rows(model: type[models.Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """COPY `rows` into the model's table. Defaults are not filled in, and JSON goes as text."""
    columns = ", ".join(_quoted(_field(model, name).column) for name in fields)
    statement = f"COPY {_quoted(model._meta.db_table)} ({columns}) FROM STDIN"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)


def insert_all(objects: Sequence[M]) -> Sequence[M]:
    """Like `bulk_create`, but through COPY. The objects get their ids, in order."""
    if not objects:
        return objects
    model = type(objects[0])
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass)) FROM generate_series(1, %s)",
            [model._meta.db_table, len(objects)],
        )
        alias = connection.alias
        for instance, (pk,) in zip(objects, cursor.fetchall(), strict=True):
            instance.pk = pk
            instance._state.adding, instance._state.db = False, alias
    fields = model._meta.concrete_fields
    columns = [_column(field, objects) for field in fields]
    copy_rows(model, [field.name for field in fields], zip(*columns, strict=True))
    return objects


def _column(field: models.Field[Any, Any], objects: Sequence[models.Model]) -> list[Any]:
    """Most fields store their attribute as it is, and that takes no call of ours for each row."""
    if isinstance(field, models.JSONField) or type(field).pre_save is not models.Field.pre_save:
        return [_stored(field, field.pre_save(instance, True)) for instance in objects]
    values = list(map(attrgetter(field.attname), objects))
    if isinstance(field, models.ForeignKey) and None in values:
        for place, instance in enumerate(objects):
            if values[place] is None and instance._state.fields_cache.get(field.name) is not None:
                # The related row had no id when it was assigned.
                instance._prepare_related_fields_for_save("insert_all", [field])  # type: ignore[attr-defined]
                values[place] = getattr(instance, field.attname)
    return values


def update_all(objects: Sequence[models.Model], names: Sequence[str]) -> None:
    """Like `bulk_update`, but as one join, which stays quick for thousands of rows."""
    if not objects:
        return
    model = type(objects[0])
    fields = [_field(model, name) for name in names]
    columns = [_quoted(field.column) for field in fields]
    arrays = ", ".join(f"%s::{field.db_type(connection)}[]" for field in fields)
    values = [[_stored(field, getattr(instance, field.attname)) for instance in objects] for field in fields]
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {_quoted(model._meta.db_table)} AS old"
            f" SET {', '.join(f'{column} = new.{column}' for column in columns)}"
            f" FROM unnest(%s::bigint[], {arrays}) AS new (id, {', '.join(columns)}) WHERE old.id = new.id",
            [[instance.pk for instance in objects], *values],
        )


def _stored(field: models.Field[Any, Any], value: Any) -> Any:
    if isinstance(field, models.JSONField) and value is not None:
        return json.dumps(value, cls=field.encoder)
    return value
