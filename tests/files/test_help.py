"""--help after the name of a kind or a report is about that one alone."""

import re

import pytest
from django.core.management import load_command_class

from settlements.files.importing import kinds
from settlements.files.parameters import flag
from settlements.files.reporting import reports


@pytest.fixture
def help_of(capsys):
    def run(command, *words):
        parser = load_command_class("settlements.files", command).create_parser("gridsettle", command)
        with pytest.raises(SystemExit, match="0"):
            parser.parse_args([*words, "--help"])
        return capsys.readouterr().out

    return run


def flags_in(text):
    return set(re.findall(r"^  (--[\w-]+)", text, re.MULTILINE))


def test_each_kind_shows_its_own_options_and_columns(help_of):
    common = flags_in(help_of("import"))
    assert {"--dry-run", "--market"} <= common
    for name, kind in kinds().items():
        text = help_of("import", name)
        assert flags_in(text) - common == {flag(option.name) for option in kind.options}
        for column in (column for layout in kind.layouts for column in layout.columns):
            assert f"\n  {column.name} " in text


def test_each_report_shows_its_own_options(help_of):
    common = flags_in(help_of("report")) - {"--date"}
    for name, report in reports().items():
        own = {flag(option.name) for option in report.parameters} | ({"--date"} if report.date else set())
        assert flags_in(help_of("report", name)) - common == own


def test_a_kinds_help_says_which_columns_are_needed_and_names_no_other_kind(help_of):
    text = help_of("import", "collateral", "a.csv")
    assert re.search(r"reference +\(required\)", text)
    assert re.search(r"kind +\(default: cash\).*letter_of_credit", text)
    assert "dam-prices" not in text and "--first-posting" not in text


def test_a_reports_help_has_its_formats_and_names_no_other_report(help_of):
    text = help_of("report", "invoices")
    assert "|pdf" in text and "trial-balance" not in text


@pytest.mark.parametrize("words", [(), ("nonsense",)])
def test_without_a_known_name_all_are_listed(help_of, words):
    assert all(f"\n  {name}\n" in help_of("import", *words) for name in ("payments", "dam-prices"))
    assert all(f"\n  {name}\n" in help_of("report", *words) for name in ("invoices", "credit"))
