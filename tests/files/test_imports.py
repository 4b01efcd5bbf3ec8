import io
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from settlements.files.models import ImportLog
from settlements.files.problems import BadFile
from settlements.files.services import SourceFile, approve, confirm, refuse, run_import, submit_import
from settlements.jobs.models import Job
from settlements.jobs.registry import JOB_KINDS, JobKind
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from settlements.markets.services import set_holiday
from tests.support.files import imported
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db
HOLIDAYS = b"calendar,date\nbank,2025-08-01\nbank,2025-08-04\n"


@pytest.fixture
def market():
    return make_market()


@pytest.fixture
def users(django_user_model):
    return [django_user_model.objects.create(username=name) for name in ("first", "second")]


def finished(log):
    run_due(log.market)
    log.refresh_from_db()
    return log


def test_a_bad_second_file_undoes_the_first_and_the_refusal_is_logged(market):
    files = [SourceFile("a.csv", b"code\nA\n"), SourceFile("b.csv", b"code,unsecured_limit\nB,1\nC,-5\n")]
    with pytest.raises(BadFile, match=r"b\.csv, row 3, column unsecured_limit: '-5' is below 0"):
        run_import(market, "counter-parties", files)
    assert not market.counter_parties.exists()
    log = market.imports.get()
    assert (log.status, log.problem_list[0].row) == ("failed", 3)
    assert [(file.name, file.size) for file in log.files.all()] == [("a.csv", 7), ("b.csv", 30)]


def test_a_dry_run_counts_and_previews_but_keeps_nothing(market):
    log = imported(market, "counter-parties", 'code,unsecured_limit\nA,"$1,000"\n', dry_run=True)
    assert log.summary == "1 row read; 1 Counter-Parties created"
    assert log.preview[0]["cells"] == [["code", "A"], ["unsecured_limit", "1000.00"]]
    assert not market.counter_parties.exists()


def test_an_empty_cell_leaves_a_counter_partys_detail_as_it_is(market):
    imported(market, "counter-parties", "code,name,unsecured_limit,first_priority_lien\nA,Alpha,5,Y\n")
    imported(market, "counter-parties", "code,name,unsecured_limit\nA,,7\n")
    party = market.counter_parties.get()
    assert (party.name, party.unsecured_limit, party.first_priority_lien) == ("Alpha", Decimal(7), True)


def test_a_participant_with_no_counter_party_gets_its_own(market):
    text = "code,role,counter_party\nC1,crrah,Q1\nQ1,QSE,\nQ2,QSE,Q2\n"
    assert imported(market, "participants", text).counts == {
        "participants created": 3,
        "Counter-Parties created": 2,
    }
    assert imported(market, "participants", text).counts == {"already on file": 3}
    pairs = market.participants.order_by("code").values_list("code", "counter_party__code")
    assert list(pairs) == [("C1", "Q1"), ("Q1", "Q1"), ("Q2", "Q2")]


def test_every_refused_row_is_named_in_one_attempt(market):
    imported(market, "counter-parties", "code\nA\n")
    rows = [f"C{n},CRRAH,A" for n in range(4)] + ["Q,QSE,NOBODY"]
    with pytest.raises(BadFile) as refused:
        imported(market, "participants", "\n".join(["code,role,counter_party", *rows]))
    assert str(refused.value).splitlines() == [
        "participants.csv, row 5: Counter-Party A may have at most 3 CRRAHs.",
        "participants.csv, row 6, column counter_party: there is no Counter-Party 'NOBODY'",
    ]


@pytest.mark.parametrize(
    ("kind", "header", "row"),
    [
        ("payments", "reference,participant,date,amount", "P{0},{1},2025-07-0{0},{2}"),
        ("statements", "participant,stream,operating_day,amount", "{1},DAM,2025-07-0{0},{2}"),
        ("performance", "event,participant,date,charge", "E{0},{1},2025-07-0{0},{2}"),
    ],
)
def test_unreadable_cells_and_unknown_names_are_listed_together(market, kind, header, row):
    imported(market, "participants", "code,role\nQ,QSE\n")
    cells = [(1, "NOBODY", "1"), (2, "Q", "12O.50"), (3, "Q", "3"), (4, "NOBODY", "4")]
    with pytest.raises(BadFile) as refused:
        imported(market, kind, "\n".join([header, *(row.format(*each) for each in cells)]), dry_run=True)
    unknown = "there is no participant 'NOBODY'"
    assert [(problem.row, problem.cause) for problem in refused.value.problems] == [
        (2, unknown),
        (3, "'12O.50' is not a number"),
        (5, unknown),
    ]


def test_one_unreadable_row_keeps_the_sound_ones_out(market):
    imported(market, "participants", "code,role\nQ,QSE\n")
    text = "participant,stream,operating_day,amount\nQ,DAM,2025-07-01,1\nQ,DAM,2025-07-02,x\n"
    with pytest.raises(BadFile, match=r"^statements.csv, row 3, column amount: 'x' is not a number$"):
        imported(market, "statements", text)
    assert not market.statements.exists()


def test_an_import_wakes_a_waiting_job_and_a_dry_run_does_not(market):
    job = market.jobs.create(kind="x", key="1", status=Job.Status.WAITING)
    for dry_run, status in [(True, "waiting"), (False, "pending")]:
        imported(market, "counter-parties", "code\nA\n", dry_run=dry_run)
        job.refresh_from_db()
        assert job.status == status


def test_an_uploaded_dry_run_can_be_confirmed(market, users):
    files = [SourceFile("a.csv", b"code;unsecured_limit\nA;1.500\n")]
    preview = submit_import(
        market, "counter-parties", files, users[0], dry_run=True, options={"decimal": "comma"}
    )
    assert finished(preview).status == "done"
    assert not market.counter_parties.exists()
    assert finished(confirm(preview, users[0])).job.status == "done"
    assert market.counter_parties.get().unsecured_limit == 1500


def test_a_refused_upload_keeps_its_problems(market, users):
    log = finished(
        submit_import(market, "participants", [SourceFile("a.csv", b"code,role\nA,boss\n")], users[0])
    )
    assert (log.status, log.problems[0]["column"], log.job.result["status"]) == ("failed", "role", "failed")


def test_an_upload_that_needs_a_second_person_is_held_until_one_approves(market, users):
    log = finished(submit_import(market, "holidays", [SourceFile("h.csv", HOLIDAYS)], users[0]))
    assert (log.status, len(log.approvals), market.holidays.count()) == ("held", 2, 0)
    with pytest.raises(UserError, match="Someone other"):
        approve(log, users[0])
    assert finished(approve(log, users[1])).status == "done"
    assert market.holidays.count() == 2


def test_an_approval_is_only_for_what_was_shown(market, users):
    log = finished(submit_import(market, "holidays", [SourceFile("h.csv", HOLIDAYS)], users[0]))
    set_holiday(market, "bank", market.start.replace(month=8, day=1))
    assert finished(approve(log, users[1])).status == "held"
    assert (log.approvals, log.approved_by) == (["Close 2025-08-04 on the bank calendar"], None)
    assert refuse(log, "Not agreed.").status == "failed"
    assert market.holidays.count() == 1


def test_the_shell_needs_no_approval(market, tmp_path):
    (tmp_path / "h.csv").write_bytes(HOLIDAYS)
    out = io.StringIO()
    call_command("import", "holidays", str(tmp_path / "h.csv"), stdout=out)
    assert out.getvalue() == "holidays: 2 rows read; 2 days set.\n"
    assert ImportLog.objects.get().files.get().content is None


def test_with_no_worker_the_command_does_the_daily_work_that_it_woke(market, tmp_path, monkeypatch):
    monkeypatch.setitem(JOB_KINDS, "x", JobKind(lambda job: "did it", "daily", False))
    for queue in ("daily", "auctions"):
        market.jobs.create(kind="x", key=queue, queue=queue, status=Job.Status.WAITING)
    (tmp_path / "c.csv").write_text("code\nA\n")
    call_command("import", "counter-parties", str(tmp_path / "c.csv"), stdout=io.StringIO())
    assert dict(market.jobs.filter(kind="x").values_list("key", "status")) == {
        "daily": "done",
        "auctions": "pending",
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["participant", "x.csv"], "Did you mean participants"),
        (["participants", "absent.csv"], "absent.csv: cannot be read: No such file"),
        (["participants", "."], "cannot be read: Is a directory"),
        (["participants", "x.csv", "--dates", "lunar"], "--dates: 'lunar' is not one of"),
    ],
)
def test_a_mistake_on_the_command_line_gets_one_message(market, arguments, message):
    with pytest.raises(CommandError, match=message):
        call_command("import", *arguments)
