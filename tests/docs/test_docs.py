"""The manual's examples run as they stand, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from config.runtime.embedded import Postgres
from config.runtime.processes import python
from tests.support.crr import real_files
from tests.support.processes import environment, temporary_home

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
# The curl walk-through needs a server, and has a test of its own. A `shell` block needs six years of prices.
RUNNABLE = [
    page
    for page in PAGES
    if page.parent.name in ("concepts", "recipes")
    and any(kind == "sh" and "market create" in text for kind, text in BLOCK.findall(page.read_text()))
    and page.stem != "api-walk-through"
]


@pytest.mark.example
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.stem)
def test_a_pages_commands_succeed_and_print_what_it_shows(page, home, tmp_path):
    blocks = BLOCK.findall(page.read_text())
    script = "".join(text for language, text in blocks if language == "sh")
    for name in set(re.findall(r"\brt-\d{4}-[\w-]+\.csv", script)):  # ERCOT's own prices
        shutil.copy(*real_files(f"data/prices/{name}"), tmp_path)
    printed = run(f"{script}\ngridsettle check", home, tmp_path)
    for language, shown in blocks:
        if language in ("", "text"):
            assert shown in printed


@pytest.mark.example
def test_the_operators_commands_succeed(home, tmp_path):
    (tmp_path / "parties.csv").write_text("code\nCP1\n")
    with temporary_home() as second:  # the page's own folder would be closed to a root's PostgreSQL
        script = [
            first_block("reference/commands.md", "sh"),
            "gridsettle import counter-parties parties.csv",
            first_block("operating/monitoring.md", "sh"),
            first_block("operating/access.md", "sh"),
            first_block("operating/backup.md", "sh").replace("=restored", f"={second}"),
        ]
        printed = run("\n".join(script), home, tmp_path)
    assert re.search(r"^desk +viewer\nprometheus +viewer\nrisk +participant of CP1", printed, re.MULTILINE)
    assert printed.count("SHADOW: the books are in order") == 2


@pytest.mark.example
def test_the_recipes_import_kind_and_report_work(home, tmp_path):
    blocks = BLOCK.findall((ROOT / "docs/recipes/add-an-import-or-report.md").read_text())
    (tmp_path / "extra").mkdir()
    for room, (_, code) in zip(("imports", "reports"), blocks, strict=True):
        (tmp_path / "extra" / f"{room}.py").write_text(code)
    (tmp_path / "own.py").write_text("from config.settings import *\nINSTALLED_APPS += ['extra']")
    script = """
        export PYTHONPATH=$PWD DJANGO_SETTINGS_MODULE=own
        gridsettle market create M --rulebook ercot-classic --start 2025-06-02
        printf 'code\\nCP1\\n' > parties.csv
        printf 'counter_party,limit\\nCP1,250.5\\n' > limits.csv
        gridsettle import counter-parties parties.csv
        gridsettle import limits limits.csv
        gridsettle report limits --format csv
    """
    assert run(script, home, tmp_path).endswith("counter_party,limit\nCP1,250.50\n")


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            if not path.exists() or (anchor and anchor not in anchors(path)):
                broken.append(f"{page.name}: {target}#{anchor}")
    assert broken == []


def test_the_readmes_forecast_is_the_recipes():
    """The recipe's commands are run above."""
    recipe = (ROOT / "docs/recipes/predict-a-collateral-call.md").read_text()
    _, *example = BLOCK.findall(PAGES[0].read_text())
    assert [language for language, _ in example] == ["sh", "text"]
    assert [line for _, text in example for line in text.splitlines() if line not in recipe] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


def run(script, home, folder):
    command = f'set -e; gridsettle() {{ {shlex.join(python("config"))} "$@"; }}\n{script}'
    with Postgres(home).held():
        ran = subprocess.run(
            ["bash", "-c", command], env=environment(home), cwd=folder, capture_output=True, text=True
        )
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def first_block(page, language):
    return next(text for kind, text in BLOCK.findall((ROOT / "docs" / page).read_text()) if kind == language)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
