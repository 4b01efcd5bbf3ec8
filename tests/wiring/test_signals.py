"""Signals only announce. Whatever answers, refuses or changes the books is bound to a port."""

import inspect
import subprocess
import sys
import weakref
from importlib import import_module

import pytest
from django.dispatch import Signal
from django.urls import get_resolver

from config.legacy import OutsideReceivers
from settlements.billing import ports
from settlements.kernel.ports import PORTS
from tests.compat.store_names import PACKAGES, ROOT, source_files

# Each of these only queues a job or a notice. Anything else needs a port.
RECEIVERS = {
    "collateral_moved": ["credit.receivers.money_moved"],
    "counter_party_changed": ["credit.receivers.party_changed"],
    "crrs_changed": ["credit.receivers.book_changed"],
    "determinants_changed": ["credit.receivers.readings_changed"],
    "invoices_issued": [
        "settlements.billing.events.announce_invoices",
        "settlements.billing.mail.mail_invoices",
    ],
    "invoices_paid": ["settlements.billing.events.announce_payouts"],
    "limits_changed": ["credit.receivers.party_changed"],
    "payment_arrived": ["credit.receivers.money_moved"],
    "payments_booked": ["settlements.billing.events.announce_payments"],
    "setting_changed": ["credit.receivers.rules_changed"],
    "statements_corrected": ["credit.receivers.money_moved"],
}
QUESTIONS = {
    *("participant_moving", "withdrawing", "paying_out", "setting_apart", "crr_activity"),
    *("credit_for_auctions", "obligation_exposure", "portfolio_credit", "collecting_offers"),
}


def is_ours(path):
    return path.partition(".")[0] in PACKAGES


@pytest.fixture(scope="module")
def connected():
    """By name, each signal that the project defines, with the project's receivers of it."""
    assert get_resolver().url_patterns  # a view's module may connect a receiver too
    found = {}
    for file in source_files():
        if "Signal()" not in file.read_text():
            continue
        module = import_module(".".join(file.relative_to(ROOT).with_suffix("").parts))
        for name, signal in inspect.getmembers(module, lambda value: isinstance(value, Signal)):
            held = [entry[1] for entry in signal.receivers]
            live = filter(None, (each() if isinstance(each, weakref.ref) else each for each in held))
            found[name] = list(filter(is_ours, (f"{each.__module__}.{each.__name__}" for each in live)))
    return found


def test_no_receiver_of_ours_answers_a_question(connected):
    assert {name: connected[name] for name in QUESTIONS} == {name: [] for name in QUESTIONS}


def test_the_receivers_of_announcements_are_these_few(connected):
    assert {name: receivers for name, receivers in connected.items() if receivers} == RECEIVERS


def test_nothing_but_the_legacy_module_sends_a_question_or_reads_an_answer():
    offenders = []
    for file in source_files():
        for line in file.read_text().splitlines():
            before, sends, _ = line.strip().partition(".send(")
            if sends and (before in QUESTIONS or not before.replace(".", "_").isidentifier()):
                offenders.append(file.relative_to(ROOT).as_posix())
    assert set(offenders) == {"config/legacy.py"}


def test_every_port_is_declared_in_a_ports_module():
    modules = [module for path, module in sys.modules.items() if is_ours(path) and path.endswith(".ports")]
    declared = {id(value) for module in modules for value in vars(module).values()}
    assert [port.name for port in PORTS if id(port) not in declared] == []


def test_a_debt_refuses_a_withdrawal_before_credit_does_and_outside_code_comes_last():
    *ours, last = ports.WITHDRAWAL_GUARDS.get()
    assert [each.__name__ for each in ours] == ["settlements.defaults.adapters", "credit.adapters"]
    assert isinstance(last, OutsideReceivers)


@pytest.mark.slow
def test_binding_the_ports_loads_no_slow_library():
    script = "import sys, django; django.setup(); print(*{'polars', 'scipy', 'fpdf'} & set(sys.modules))"
    loaded = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, check=True, capture_output=True, text=True
    )
    assert loaded.stdout.split() == []
