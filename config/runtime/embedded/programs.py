"""Finding the machine's own build of a server, which gets its vendor's updates, where a wheel's does not."""

import os
import re
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path


def installed(name: str, fits: Callable[[int], bool], also: Iterable[str] = ()) -> Path | None:
    """The first such program whose major version fits, on PATH or in the folders of `also`."""
    for folder in map(Path, (*os.get_exec_path(), *also)):
        program = folder / name
        # A relative folder would run whatever lies where the command was typed.
        if folder.is_absolute() and os.access(program, os.X_OK) and fits(_major_version(program)):
            return program
    return None


def _major_version(program: Path) -> int:
    """0, if it does not run."""
    try:
        said = subprocess.run(
            [program, "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env={"PATH": os.defpath, "LC_ALL": "C"},  # as the server will have it
            timeout=10,
        ).stdout
    except (OSError, subprocess.TimeoutExpired):
        return 0
    found = re.search(rb"(\d+)\.\d", said)
    return int(found[1]) if found else 0
