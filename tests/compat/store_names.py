"""`python -m tests.compat.store_names`: list this release's public names, which later ones must keep."""

import inspect
import json
import os
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Protocol

import django

ROOT = Path(__file__).parents[2]
STORED = Path(__file__).parent / "stored"
PACKAGES = ("config", "credit", "crr", "interest", "settlements")
# Enough for the production settings to be imported.
ENVIRONMENT = dict.fromkeys(("SECRET_KEY", "ALLOWED_HOSTS", "DATABASE_URL", "REDIS_URL"), "x" * 50)


def source_files():
    return [file for package in PACKAGES for file in sorted((ROOT / package).rglob("*.py"))]


def parameters(function):
    """As in a `def`, with `=` after those that have a default: "market, *, shared=". Empty if unknown."""
    if Protocol in getattr(function, "__mro__", ()):  # its constructor is a stand-in until it is first called
        return ""
    try:
        declared = inspect.signature(function).parameters.values()
    except ValueError:  # a class that keeps a built-in constructor
        return ""
    bare = [
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else ...)
        for each in declared
    ]
    return str(inspect.Signature(bare))[1:-1].replace("Ellipsis", "")


def public_names(module):
    """The functions and classes that a module defines, or that a package offers."""
    offered = getattr(module, "__all__", ())
    return {
        name: parameters(value)
        for name in sorted({*vars(module), *offered})
        if not name.startswith("_")
        and (inspect.isclass(value := getattr(module, name)) or inspect.isfunction(inspect.unwrap(value)))
        and (name in offered or value.__module__ == module.__name__)
    }


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    os.environ.update(ENVIRONMENT)
    target = STORED / f"{version('gridsettle')}.json"
    if target.exists():
        sys.exit(f"{target} exists, and a release's list is never rewritten.")
    paths = [file.relative_to(ROOT).with_suffix("").parts for file in source_files()]
    modules = [
        ".".join(parts).removesuffix(".__init__")
        for parts in paths
        if not {"migrations", "__main__"} & {*parts}
    ]
    STORED.mkdir(exist_ok=True)
    target.write_text(
        json.dumps({name: public_names(import_module(name)) for name in modules}, indent=1) + "\n"
    )


if __name__ == "__main__":
    main()
