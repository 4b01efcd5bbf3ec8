from config.demo.cast import CODE
from settlements.jobs.plan import step
from settlements.jobs.services import Day
from settlements.store.snapshot import in_snapshot


def _is_the_demo(day: Day) -> bool:
    """A forecast or a drill must not learn what the made-up parties will do."""
    return day.market.made_up and day.market.code == CODE and not in_snapshot()


@step("play_demo", after=["make_calls", "make_payment_run"], only_if=_is_the_demo)
def play_demo(day: Day) -> None:
    """In the demo alone: make up the files that a real market would receive overnight."""
    from config.demo.overnight import receive_files

    receive_files(day)
