"""Operations that migrations use. Released migrations import them, so they must go on doing the same."""

from typing import Any

from django.db import migrations

_COMMENTS = """
    SELECT format(
        'COMMENT ON TRIGGER %%I ON %%s IS %%L', tgname, tgrelid::regclass, obj_description(oid, 'pg_trigger')
    )
    FROM pg_trigger WHERE tgrelid = %s::regclass AND NOT tgisinternal
"""


class AlterCollation(migrations.AlterField):
    """PostgreSQL refuses this on a column that a trigger names. pgtrigger steps in only for a new type."""

    def database_forwards(self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any) -> None:
        table = from_state.apps.get_model(app_label, self.model_name)._meta.db_table
        with schema_editor.connection.cursor() as cursor:
            # A trigger that is made again loses the comment by which pgtrigger knows it to be current.
            cursor.execute(_COMMENTS, [table])
            comments = cursor.fetchall()
            with schema_editor.alter_field_type():
                super().database_forwards(app_label, schema_editor, from_state, to_state)
            for (statement,) in comments:
                cursor.execute(statement)
