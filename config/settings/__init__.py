"""Settings for one machine, served on loopback. `config.settings.production` tightens them for a network."""

from functools import cache, partial

import django_stubs_ext
import environ
from django.utils.functional import lazy

from config import home
from config.settings import servers
from config.settings.numbers import seconds, whole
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
    "config.console",
    *WEB_APPS,
    "pgtrigger",
    "settlements.markets",
    "settlements.jobs",
    "settlements.files",
    "settlements.notices",
    "settlements.ledger",
    "settlements.billing",
    "settlements.defaults",
    "crr",
    "crr.auctions",
    "crr.liquidation",
    "credit",
    "credit.drill",
    "interest",
]
MIDDLEWARE = [
    "config.monitoring.health.answer_healthz",
    "config.monitoring.logs.identify_requests",
    *WEB_MIDDLEWARE,
]

DATABASES = {"default": servers.database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTO_MIGRATE = True
CELERY_BROKER_URL = servers.broker(HOME)

SEND_NOTICES = bool(env.str("EMAIL_URL", default=""))
globals().update(servers.mail())
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", default="") or "gridsettle@localhost"
PDF_FONTS = env.list("PDF_FONTS", default=[])

TICK_SECONDS = seconds("GRIDSETTLE_TICK_SECONDS", default=2, may_be_zero=False)
HEARTBEAT_SECONDS = seconds("GRIDSETTLE_HEARTBEAT_SECONDS", default=3, may_be_zero=False)
JOB_MAX_ATTEMPTS = whole("GRIDSETTLE_JOB_MAX_ATTEMPTS", default=5)
# Doubles with each failed attempt.
JOB_RETRY_SECONDS = seconds("GRIDSETTLE_JOB_RETRY_SECONDS", default=1)
# A running job also holds a lock, so it may outlive its lease.
JOB_LEASE_SECONDS = seconds("GRIDSETTLE_JOB_LEASE_SECONDS", default=15)
# A message unanswered for so long is taken as lost.
JOB_RESEND_SECONDS = seconds("GRIDSETTLE_JOB_RESEND_SECONDS", default=15)
# A waiting job looks again even if nothing woke it.
JOB_RECHECK_SECONDS = seconds("GRIDSETTLE_JOB_RECHECK_SECONDS", default=60)
JOB_STALL_SECONDS = seconds("GRIDSETTLE_JOB_STALL_SECONDS", default=120)

LOGGING_CONFIG = "config.monitoring.logs.configure"
LOGGING = {
    "format": env.str("GRIDSETTLE_LOG_FORMAT", default="text"),
    "level": env.str("GRIDSETTLE_LOG_LEVEL", default="WARNING"),
}

TIME_ZONE = "UTC"
USE_TZ = True
