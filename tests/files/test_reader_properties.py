import csv
import io
import zipfile
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from settlements.files import columns as c
from settlements.files.layouts import Layout
from settlements.files.problems import BadFile
from settlements.files.reading.reader import read_tables
from settlements.files.sources import SourceFile
from tests.files.test_forms import FORMS, HEADER
from tests.support.effort import examples
from tests.support.files import PAYMENTS, cells, read, workbook, zipped

remarks = st.text("abcé ,;|\"'=<{€", max_size=12).map(lambda text: text.strip() or None)
rows = st.lists(
    st.tuples(
        st.from_regex(r"[A-Z0-9]{1,8}", fullmatch=True),
        st.dates(date(1990, 1, 1), date(2069, 12, 31)),
        st.integers(-(10**14), 10**14).map(lambda cents: Decimal(cents).scaleb(-2)),
        remarks,
    ),
    min_size=1,
    max_size=6,
)
EUROPEAN = str.maketrans(",.", ".,")
AMOUNTS = [
    lambda amount: f"{amount}",
    lambda amount: f"{amount:,}",
    lambda amount: f"${amount:,}" if amount >= 0 else f"(${-amount:,})",
    lambda amount: f"{amount}".translate(EUROPEAN),
    lambda amount: f"{amount:,}".translate(EUROPEAN),
    lambda amount: f"{amount:,}".replace(",", "\u00a0").replace(".", ","),
]


@pytest.mark.slow
@given(
    rows,
    st.sampled_from(AMOUNTS),
    st.sampled_from(
        ["%Y-%m-%d", "%m/%d/%Y", "%m/%d/%y", "%d-%b-%Y", "%B %d, %Y", "%Y%m%d", "%Y-%m-%d 00:00:00"]
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be"]),
    st.permutations(range(4)),
    st.booleans(),
)
@settings(max_examples=examples(150))
def test_any_mix_of_forms_gives_back_the_rows_written(
    rows, spell, dates, delimiter, quoting, newline, encoding, order, untidy
):
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, quoting=quoting, lineterminator=newline)
    writer.writerows([["A title"], []] * untidy)
    for line in [
        HEADER,
        *([ref, day.strftime(dates), spell(amount), text] for ref, day, amount, text in rows),
    ]:
        writer.writerows([[line[n] for n in order]] + [[]] * untidy)
    data = out.getvalue().encode(encoding)
    assert cells(read(zipped({"x.csv": data}) if untidy else data)) == rows


@given(rows)
@settings(max_examples=examples(25))
def test_a_workbooks_floats_give_back_every_cent(rows):
    assert cells(read(workbook({"S": [HEADER, *map(list, rows)]}))) == rows


@given(st.lists(st.integers(-(10**7), 10**7), min_size=1, max_size=3), st.booleans(), st.sampled_from([0, 3]))
def test_a_semicolon_files_numbers_are_read_right_or_not_at_all(numbers, european, places):
    meant = [Decimal(number).scaleb(-places) for number in numbers]
    lines = [f"1;{value:,}".translate(EUROPEAN if european else {}) for value in meant]
    try:
        assert read("\n".join(["id;x", *lines]), Layout(c.Number("x"))).frame["x"].to_list() == meant
    except BadFile as error:
        assert "--decimal" in str(error)


@pytest.mark.slow
@given(st.sampled_from(sorted(FORMS)), st.floats(0, 1), st.integers(0, 8), st.binary(max_size=4) | remarks)
@settings(max_examples=examples(300))
def test_a_damaged_file_is_read_or_refused_and_never_crashes_the_reader(form, where, cut, patch):
    data, patch = (part.encode() if isinstance(part, str) else part or b"" for part in (FORMS[form], patch))
    at = int(where * len(data))
    with suppress(BadFile):
        for table in read_tables(
            SourceFile("f", data[:at] + patch + data[at + cut :]), [PAYMENTS], lambda _: None
        ):
            assert table.frame["amount"].null_count() == 0


@pytest.mark.slow
@given(st.data(), st.integers(0, 4), st.text('019AZsre"<>/-', max_size=3))
@settings(max_examples=examples(150))
def test_a_workbook_damaged_inside_is_read_or_refused(data, cut, patch):
    archive = zipfile.ZipFile(io.BytesIO(FORMS["two sheets"]))
    parts = {name: archive.read(name) for name in archive.namelist()}
    name = data.draw(st.sampled_from(["worksheets/sheet1", "sharedStrings", "workbook", "styles"]))
    part = parts[f"xl/{name}.xml"]
    at = data.draw(st.integers(0, len(part)))
    parts[f"xl/{name}.xml"] = part[:at] + patch.encode() + part[at + cut :]
    with suppress(BadFile):
        assert read(zipped(parts)).frame["amount"].null_count() == 0
