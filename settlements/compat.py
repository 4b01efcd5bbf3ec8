"""Keeps the import paths of earlier releases working after a module has moved.

An old path gives the very same module object as the new one, so classes compare equal and patches take
effect. Nothing is imported until somebody asks for it. A name that changes within a module is not listed
here: it stays in that module as an alias.
"""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

# Old path: new path. A package's row covers every module in it. If a module is renamed while its package
# moves, give it a row under the package's new path.
MOVED = {
    "config.backups": "config.runtime.backups",
    "config.cli": "config.runtime.cli",
    "config.embedded": "config.runtime.embedded",
    "config.home": "config.runtime.home",
    "config.lanes": "config.runtime.web",
    "config.management": "config.runtime.management",
    "config.messages": "config.runtime.errors",
    "config.monitoring": "config.runtime.monitoring",
    "config.processes": "config.runtime.processes",
    "config.schema": "config.runtime.schema",
    "config.services": "config.runtime.supervisor",
    "crr.auctions.receivers": "config.legacy",
    "crr.imports.hours": "settlements.markets.imports.hours",
    "crr.imports.moments": "settlements.markets.imports.moments",
    "crr.imports.prices": "settlements.markets.imports.prices",
    "crr.liquidation.receivers": "config.legacy",
    "crr.receivers": "config.legacy",
    "crr.services.binary": "settlements.store.binary",
    "crr.services.corrections": "settlements.markets.services.price_corrections",
    "crr.services.grids": "settlements.markets.services.grids",
    "crr.services.listing": "settlements.markets.services.price_listing",
    "crr.services.points": "settlements.markets.services.points",
    "interest.receivers": "config.legacy",
    "settlements.access.sessions": "settlements.access.api.sessions",
    "settlements.defaults.receivers": "config.legacy",
    "settlements.defaults.services.looks": "settlements.defaults.services.queries",
    "settlements.jobs.services.performing": "settlements.jobs.services.execution",
    "settlements.jobs.services.presence": "settlements.jobs.services.heartbeats",
    "settlements.notices.receivers": "settlements.billing.mail",
}


def current_path(path: str) -> str:
    """Where the module `path` is now, however many times it has moved."""
    old = path
    while old and old not in MOVED:
        old = old.rpartition(".")[0]
    return current_path(MOVED[old] + path.removeprefix(old)) if old else path


def legacy_names(module: str, *names: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module whose released `names` are now kept in `config.legacy`."""

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module("config.legacy"), name)

    return find


class MovedModules:
    """The finder and loader of old paths."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if (new := current_path(name)) == name:
            return None
        from importlib.util import find_spec

        if (found := find_spec(new)) is None:
            return None
        is_package = found.submodule_search_locations is not None
        return ModuleSpec(name, self, origin=found.origin, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        # Imported before Python registers a blank module under the old path, which a cycle would be given.
        import_module(current_path(spec.name))

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = sys.modules[current_path(module.__name__)]

    def get_code(self, name: str) -> CodeType:
        """For `python -m OLD_PATH`."""
        from importlib.util import find_spec

        new = current_path(name)
        return find_spec(new).loader.get_code(new)  # type: ignore[union-attr]


# First, or Python's own finder would load a moved package's modules a second time under their old names.
sys.meta_path.insert(0, MovedModules())
