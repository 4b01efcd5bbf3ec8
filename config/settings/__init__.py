"""Settings for one machine, served on loopback. `config.settings.production` tightens them for a network."""

from functools import cache, partial

import django_stubs_ext
import environ
from django.utils.functional import lazy

from config.runtime import home
from config.settings import servers
from config.settings.numbers import seconds, seconds_by_name, timeout, whole
from config.settings.web import *  # noqa: F403
from config.settings.web import MIDDLEWARE as WEB_MIDDLEWARE
from config.settings.web import WEB_APPS

django_stubs_ext.monkeypatch()
env = environ.Env()

HOME = home.current()
# Lazy, so that only a command which signs something writes the key's file.
SECRET_KEY = env.str("SECRET_KEY", default="") or lazy(cache(partial(home.secret_key, HOME)), str)()
DEBUG = False
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=[]) or ["127.0.0.1", "localhost", "[::1]"]

INSTALLED_APPS = [
    "config",
    "config.runtime",
    "config.console",
    *WEB_APPS,
    "pgtrigger",
    "settlements.markets",
    "settlements.jobs",
    "settlements.files",
    "settlements.notices",
    "settlements.ledger",
    "settlements.billing",
    "settlements.collateral",
    "settlements.energy",
    "settlements.defaults",
    "settlements.banking",
    "settlements.moving",
    "settlements.disputes",
    "settlements.downloads",
    "crr",
    "crr.auctions",
    "crr.congestion",
    "crr.liquidation",
    "credit",
    "credit.drill",
    "credit.risk",
    "credit.forecast",
    "credit.screening",
    "interest",
]
MIDDLEWARE = [
    "config.runtime.monitoring.health.answer_healthz",
    "config.runtime.monitoring.logs.identify_requests",
    *WEB_MIDDLEWARE,
    "config.runtime.busy.BusyMiddleware",
]

DAY_PLAN = "config.plan.PLAN"

DATABASES = {"default": servers.database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTO_MIGRATE = True
CELERY_BROKER_URL = servers.broker(HOME)

SEND_NOTICES = bool(env.str("EMAIL_URL", default=""))
globals().update(servers.mail())
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", default="") or "gridsettle@localhost"
WEBHOOK_HOSTS = [host.strip() for host in env.list("GRIDSETTLE_WEBHOOK_HOSTS", default=[])]
WEBHOOK_SECONDS = timeout("GRIDSETTLE_WEBHOOK_SECONDS", default=15, may_be_zero=False)
PDF_FONTS = env.list("PDF_FONTS", default=[])

ERCOT_URL = env.str("GRIDSETTLE_ERCOT_URL", default="") or "https://www.ercot.com"
FETCH_PAUSE_SECONDS = seconds("GRIDSETTLE_FETCH_PAUSE_SECONDS", default=2)
FETCH_TIMEOUT_SECONDS = timeout("GRIDSETTLE_FETCH_TIMEOUT_SECONDS", default=120, may_be_zero=False)

LOCK_WAIT_SECONDS = timeout("GRIDSETTLE_LOCK_WAIT_SECONDS", default=60, may_be_zero=False)
WEB_LOCK_WAIT_SECONDS = timeout("GRIDSETTLE_WEB_LOCK_WAIT_SECONDS", default=10, may_be_zero=False)
STATEMENT_SECONDS = timeout("GRIDSETTLE_STATEMENT_SECONDS", default=600)
IDLE_TRANSACTION_SECONDS = timeout("GRIDSETTLE_IDLE_TRANSACTION_SECONDS", default=300)
JOB_TIME_LIMITS = seconds_by_name("GRIDSETTLE_JOB_TIME_LIMITS")

TICK_SECONDS = seconds("GRIDSETTLE_TICK_SECONDS", default=2, may_be_zero=False)
HEARTBEAT_SECONDS = seconds("GRIDSETTLE_HEARTBEAT_SECONDS", default=3, may_be_zero=False)
JOB_MAX_ATTEMPTS = whole("GRIDSETTLE_JOB_MAX_ATTEMPTS", default=5)
# The unit of every retry schedule.
JOB_RETRY_SECONDS = seconds("GRIDSETTLE_JOB_RETRY_SECONDS", default=1)
# A running job also holds a lock, so it may outlive its lease, up to its time limit.
JOB_LEASE_SECONDS = seconds("GRIDSETTLE_JOB_LEASE_SECONDS", default=15)
# A message unanswered for so long may be lost.
JOB_RESEND_SECONDS = seconds("GRIDSETTLE_JOB_RESEND_SECONDS", default=15)
# A waiting job checks again even if nothing woke it.
JOB_RECHECK_SECONDS = seconds("GRIDSETTLE_JOB_RECHECK_SECONDS", default=60)
JOB_STALL_SECONDS = seconds("GRIDSETTLE_JOB_STALL_SECONDS", default=120)

# Scratch books copy every table of a market but these, which are large. Work that writes one must name it.
BULK_MODELS = {
    *("risk.RiskRun", "risk.RiskResult", "risk.RiskWindow", "risk.Backtest", "risk.BacktestResult"),
    "banking.Accrual",
    "screening.Submission",
    "notices.Event",
    "congestion.ConstraintDay",
    "energy.Determinant",
    "disputes.OperatorStatement",
    *("energy.ComputedStatement", "energy.ImportedLine"),
    *("crr.Crr", "crr.Pack", "crr.Reduction", "crr.Settlement", "crr.PriceDay", "crr.AuctionPriceSheet"),
    *("auctions.Bid", "auctions.BidResult", "auctions.ClearingRun", "auctions.ShiftFactors"),
    *("billing.StatementLine", "credit.Result", "credit.PostedAdder", "credit.DailyMeans"),
    *("downloads.Download", "downloads.Fetch"),
    *("forecast.Forecast", "forecast.ForecastDay", "forecast.ScenarioFile"),
    *("drill.Drill", "drill.Defaulter", "drill.Share", "drill.Impact"),
    *("files.ImportLog", "files.ImportFile", "files.ReportRun", "disputes.Evidence"),
}

LOGGING_CONFIG = "config.runtime.monitoring.logs.configure"
LOGGING = {
    "format": env.str("GRIDSETTLE_LOG_FORMAT", default="text"),
    "level": env.str("GRIDSETTLE_LOG_LEVEL", default="WARNING"),
}

TIME_ZONE = "UTC"
USE_TZ = True
