"""Whatever a release offered for import is still there, and can be called as before."""

import ast
import inspect
import json
import subprocess
import sys
from importlib import import_module

import pytest

from settlements import compat
from tests.compat.store_names import ENVIRONMENT, PACKAGES, ROOT, STORED, source_files


def refusal(function, released):
    """Why a call that fitted the `released` parameters would no longer fit, or None."""
    if not released:
        try:
            inspect.signature(function)
        except ValueError:
            return None
    before = inspect.signature(eval(f"lambda {released.replace('=', '=None')}: None")).parameters.values()
    now = inspect.signature(function)
    if lost := {each.kind for each in before if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)} - {
        each.kind for each in now.parameters.values()
    }:
        return f"takes no {min(lost).description} parameters"
    named = [each for each in before if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    required = [each for each in named if each.default is each.empty]
    # Each argument's value is its name, so that one which lands on another parameter shows.
    for given in (named, required):
        for last_positional in (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD):
            positional = [each.name for each in given if each.kind <= last_positional]
            keywords = {each.name: each.name for each in given if each.kind > last_positional}
            try:
                bound = now.bind(*positional, **keywords).arguments
            except TypeError as error:
                return str(error)
            if moved := [value for name, value in bound.items() if isinstance(value, str) and value != name]:
                return f"{moved[0]} has changed its place"
    return None


@pytest.mark.parametrize("stored", sorted(STORED.glob("*.json")), ids=lambda file: file.stem)
def test_every_released_module_function_and_class_still_imports_and_takes_its_parameters(stored, monkeypatch):
    for name, value in ENVIRONMENT.items():
        monkeypatch.setenv(name, value)
    broken = []
    for path, names in json.loads(stored.read_text()).items():
        parent, _, child = path.rpartition(".")
        try:
            module = import_module(path)
            if parent:
                assert hasattr(__import__(parent, fromlist=[child]), child), f"from {parent} import {child}"
        except ImportError as error:
            broken.append(f"{path}: {error}")
            continue
        assert module is import_module(compat.current_path(path))
        for name, released in names.items():
            if why := refusal(getattr(module, name), released) if hasattr(module, name) else "is gone":
                broken.append(f"{path}.{name}: {why}")
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    ("function", "fits"),
    [
        (lambda a, b=1, more=2, *, c=3: None, True),
        (lambda a, renamed=1, *, c=3: None, False),
        (lambda a, more=2, b=1, *, c=3: None, False),
        (lambda a, b, *, c=3: None, False),
        (lambda a, *, b=1, c=3: None, False),
        (lambda a, b=1, *, c=3, needed: None, False),
    ],
)
def test_the_check_tells_an_addition_from_a_break(function, fits):
    assert (refusal(function, "a, b=, *, c=") is None) == fits


@pytest.mark.parametrize("package", PACKAGES)
@pytest.mark.slow
def test_importing_any_package_serves_old_paths_and_loads_nothing_for_them(package):
    script = f"""
import sys, {package}
ours = {{name for name in sys.modules if name.partition(".")[0] in {PACKAGES}}}
assert ours == {{"{package}", "settlements", "settlements.compat"}}, ours
assert any(type(finder).__name__ == "MovedModules" for finder in sys.meta_path)
from config.embedded.postgres import Postgres
import config.runtime.embedded.postgres as new
assert Postgres is new.Postgres and new.__spec__.name == new.__name__ == "config.runtime.embedded.postgres"
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


@pytest.mark.slow
def test_a_moved_package_still_runs_as_a_program(tmp_path):
    subprocess.run([sys.executable, "-m", "config.embedded", "valkey", tmp_path], cwd=ROOT, check=True)


def test_a_module_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError, match=r"config\.embedded\.nothing"):
        import_module("config.embedded.nothing")


@pytest.mark.slow
def test_the_source_uses_no_old_path():
    """Neither mypy nor import-linter can follow one."""
    used = []
    for file in source_files():
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom) and "migrations" not in file.parts:
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                paths = [start + each.name for each in node.names]
                used += [
                    f"{file.relative_to(ROOT)}: {path}" for path in paths if compat.current_path(path) != path
                ]
    assert not used, "\n".join(used)
