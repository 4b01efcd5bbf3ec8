"""The `gridsettle` command: Django's commands, with servers started for them and plain error messages."""

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NoReturn

from config.runtime import embedded, home
from settlements.kernel.errors import UserError

HELP = """\
usage: {program} [--demo] COMMAND [options]

Settlement, credit and default backend for a wholesale electricity market.

Start here
  demo                  start everything on made-up markets, and print the address and login
  up                    start web, workers and beat on your own data

Keep the books
  market create CODE    start a market: --rulebook NAME --start DATE (also: list, settings, set)
  import KIND FILE...   load prices, CRRs, statements, payments and more
  fetch [KIND]...       download ERCOT's public files and import them
  run --through DATE    close each business date up to and including DATE
  plan                  list the phases and steps of a day's close
  report NAME           write a report as a table, CSV, JSON or XLSX
  correct KIND TARGET   reverse a payment, write off a debt, undo an import and more
  check                 verify the books
  dispute ACTION ID     work on a dispute: start, grant, deny and more
  resettle              resettle days with errors, or approve held prices
  auction               set credit limits, withdraw bids, clear an auction
  forecast              see the coming days' exposure, calls and cash, under any scenario
  cost FILE             see what CRRs or bids would do to a party's credit
  risk                  measure losses on past prices against collateral
  backtest              test FCE against what CRRs went on to lose
  drill PARTY...        try a default, and change nothing

Operate
  user                  add users, and give them roles and API tokens
  backup FILE           write the whole database to one file
  restore FILE          load a backup into an empty database
  web, worker, beat     run one service, for a process manager or a container
  health                say whether the services are working

`{program} COMMAND --help` explains a command, and `{program} help --all` lists the rest, Django's among them.
--demo points a command at the demo's books.

Data is kept in {home} (GRIDSETTLE_HOME),
unless DATABASE_URL and REDIS_URL name servers of your own."""

# Django's commands that need no database, and those that must find it as it is. Ours say so by `needs`.
_DJANGO_NEEDS = dict.fromkeys(
    ["collectstatic", "diffsettings", "findstatic", "sendtestemail", "spectacular", "startapp"], "nothing"
) | dict.fromkeys(["dbshell", "makemigrations", "migrate", "showmigrations", "sqlmigrate"], "database")
_OUR_PACKAGES = ("config", "credit", "crr", "interest", "settlements")
_DJANGO_OPTIONS = {
    *("--version", "--verbosity", "--settings", "--pythonpath"),
    *("--traceback", "--no-color", "--force-color"),
}
_READERS = ("check", "health", "report")


def main(program: str = "gridsettle") -> NoReturn:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    for signum in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(signum) == signal.SIG_DFL:  # `nohup` has its way
            signal.signal(signum, lambda number, _: sys.exit(128 + number))
    try:
        _dispatch(program, sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        sys.exit(128 + signal.SIGPIPE)
    except Exception as error:
        from config.runtime.errors import explain

        message = explain(error)
        if message is None or "--traceback" in sys.argv:
            raise
        print(f"{program}: {message}", file=sys.stderr)
        sys.exit(getattr(error, "returncode", 1))
    sys.exit(0)


def _dispatch(program: str, words: list[str]) -> None:
    demo = words[:1] == ["--demo"]
    match words[demo:]:
        case [] | ["help" | "--help" | "-h"]:
            print(HELP.format(program=program, home=home.current()))
        case ["version" | "--version"]:
            from importlib.metadata import version

            print(f"gridsettle {version('gridsettle')}")
        case ["help", "--all" | "--commands"]:
            from django.core.management import ManagementUtility

            _load_django([])
            print(ManagementUtility([program]).main_help_text())
        case ["help", name, *subject]:
            _run(program, name, [*subject, "--help"])
        case [name, *arguments]:
            if demo and name != "demo" and not (home.current() / "demo").exists():
                raise UserError(f"There is no demo yet. Run `{program} demo` first.")
            if demo or name == "demo":
                home.enter_demo()
            _run(program, name, arguments)


def _load_django(arguments: list[str]) -> None:
    import argparse

    import django

    early = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    early.add_argument("--settings", default=os.environ["DJANGO_SETTINGS_MODULE"])
    early.add_argument("--pythonpath", action="append", default=[])
    options = early.parse_known_args(arguments)[0]
    os.environ["DJANGO_SETTINGS_MODULE"] = options.settings
    sys.path[:0] = options.pythonpath
    try:
        with loading_without_gc():
            django.setup()
    except ModuleNotFoundError as error:
        if not f"{options.settings}.".startswith(f"{error.name}."):
            raise
        raise UserError(
            f"There are no settings {options.settings!r}. Unset DJANGO_SETTINGS_MODULE, "
            "or choose config.settings.production."
        ) from error


@contextmanager
def loading_without_gc() -> Iterator[None]:
    """What is loaded within lives as long as the process, so the garbage collector need never search it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(50_000)  # a close makes rows by the thousand, and almost no cycles
        gc.enable()


def _run(program: str, name: str, arguments: list[str]) -> None:
    from difflib import get_close_matches

    from django.core.management import get_commands, load_command_class

    _load_django(arguments)
    commands = get_commands()
    if name not in commands:
        close = "".join(f" Did you mean {match}?" for match in get_close_matches(name, commands, n=1))
        raise UserError(f"There is no command {name!r}.{close} See `{program} --help`.")
    command: Any = load_command_class(commands[name], name)
    command._called_from_command_line = True
    # Options are read first, so that help and typing mistakes wait for no server.
    if commands[name].partition(".")[0] in _OUR_PACKAGES:
        command.suppressed_base_arguments = _DJANGO_OPTIONS  # they work, but would bury a command's own
    options = vars(command.create_parser(program, name).parse_args(arguments))
    needs = command.needs(options) if hasattr(command, "needs") else _DJANGO_NEEDS.get(name, "books")
    with servers_for(needs):
        if name == "dbshell" or (needs == "books" and name not in _READERS):
            _audit([name, *arguments])
        command.execute(*options.pop("args", ()), **options)


def _audit(words: list[str]) -> None:
    from config.runtime import schema
    from settlements.access.audit import record_command

    if schema.shipped() <= schema.applied():  # dbshell also opens a database that has no trail yet
        record_command(words)


@contextmanager
def servers_for(needs: str) -> Iterator[None]:
    """Provide "nothing", the "database" as it is, up-to-date "books", or "everything": books and a broker.

    Books need no broker of their own: messages are sent only while a worker is alive, and it has one.
    """
    from django.db import connections

    from config.runtime import schema

    wanted = {"nothing": (), "everything": ("postgres", "valkey")}.get(needs, ("postgres",))
    stack, owner = ExitStack(), os.getpid()
    try:
        for server in embedded.needed(home.current()):
            if server.name in wanted:
                stack.enter_context(server.held())
        stack.callback(connections.close_all)
        if needs in ("books", "everything"):
            schema.require_current()
        yield
    finally:
        if os.getpid() == owner:  # gunicorn's forked workers leave through here too
            stack.close()
        else:
            sys.stderr.flush()
            os._exit(getattr(sys.exception(), "code", None) or 0)


# Names from 0.1.0.
provided = servers_for
