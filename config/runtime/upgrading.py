"""Applying migrations in a time that grows with their number, and not with its square.

After each operation Django rebuilds every model that is related to the one it changed. Nearly all of ours
lead to a market, so each new trigger or index would rebuild them all.
"""

from typing import Any

from django.core.management.sql import emit_pre_migrate_signal
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState


class _State(ProjectState):
    def clone(self) -> ProjectState:
        copy = super().clone()
        copy.__class__ = _State
        return copy

    def reload_model(self, app_label: str, model_name: str, delay: bool = False) -> None:
        """Django sets `delay` where no relation changes, and a new model changes none of the others."""
        if "apps" not in vars(self):
            return
        model, apps = self.models[app_label, model_name], self.apps
        alone = delay or model_name not in apps.all_models[app_label]
        if not alone or any(field.many_to_many for field in model.fields.values()):
            del self.apps  # it is built afresh when next used
            return
        self.is_delayed = True  # so that a data migration is given a whole new set of models
        apps.unregister_model(app_label, model_name)
        apps.render_multiple([model])


def apply_migrations(progress: Any = None) -> bool:
    """Whether there were any to apply. The caller sends `post_migrate`, if it wants its rows."""
    executor = MigrationExecutor(connection, progress)
    loader = executor.loader
    loader.check_consistent_history(connection)
    targets = loader.graph.leaf_nodes()
    if loader.detect_conflicts() or not (plan := executor.migration_plan(targets)):
        return False  # Django's own command names a conflict
    applied = [key for key in loader.applied_migrations if key in loader.graph.nodes]
    before = loader.project_state(applied) if applied else ProjectState(real_apps=loader.unmigrated_apps)
    state = _State(before.models, before.real_apps)
    emit_pre_migrate_signal(0, False, connection.alias, apps=state.apps, plan=plan)
    executor.migrate(targets, plan, state)
    return True
