"""The documented curl session, against a real web server and worker."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from config.runtime.processes import python
from tests.support.cluster import QUICK
from tests.support.processes import PATIENCE, environment, finish, start

PAGE = Path(__file__).parents[2] / "docs/recipes/api-walk-through.md"


@pytest.mark.example
@pytest.mark.skipif(not all(map(shutil.which, ("bash", "curl", "jq"))), reason="needs bash, curl and jq")
def test_the_walk_through_prints_what_its_page_says(home, tmp_path):
    script = "".join(re.findall(r"```sh\n(.*?)```", PAGE.read_text(), re.DOTALL))
    expected = re.findall(r"^#> (.*)", script, re.MULTILINE)
    env = environment(home, **QUICK, no_proxy="127.0.0.1", PYTHONPATH=PAGE.parents[2])
    server = start(env, "up", "--port=0", "--workers=1")
    try:
        env["PORT"] = re.search(r":(\d+)/", server.stdout.readline())[1]
        command = f'set -e; gridsettle() {{ {shlex.join(python("config"))} "$@"; }}\n{script}'
        ran = subprocess.run(
            ["bash", "-c", command], env=env, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE
        )
    finally:
        server.terminate()
        finish(server)
    assert expected
    assert ran.stdout.splitlines() == expected, ran.stderr
