"""Settings for a network, behind a proxy that ends TLS. No secret has a default; nothing is embedded."""

import os

from django.core.exceptions import ImproperlyConfigured

from config.settings import *  # noqa: F403
from config.settings import env
from config.settings.numbers import whole

_REQUIRED = ("SECRET_KEY", "ALLOWED_HOSTS", "DATABASE_URL", "REDIS_URL")
if _missing := [name for name in _REQUIRED if not os.environ.get(name)]:
    raise ImproperlyConfigured(f"Production settings need {', '.join(_missing)} in the environment.")

SECRET_KEY = os.environ["SECRET_KEY"]
SECRET_KEY_FALLBACKS = env.list("SECRET_KEY_FALLBACKS", default=[])
if len(SECRET_KEY) < 50:
    raise ImproperlyConfigured("SECRET_KEY must be at least 50 random characters.")

AUTO_MIGRATE = False

CSRF_TRUSTED_ORIGINS = env.list("CSRF_TRUSTED_ORIGINS", default=[])
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
SECURE_SSL_REDIRECT = True
SECURE_HSTS_SECONDS = whole("SECURE_HSTS_SECONDS", default=365 * 24 * 3600, least=0)
SECURE_HSTS_INCLUDE_SUBDOMAINS = True
SECURE_HSTS_PRELOAD = True
SESSION_COOKIE_SECURE = True
CSRF_COOKIE_SECURE = True

LOGGING = {
    "format": env.str("GRIDSETTLE_LOG_FORMAT", default="json"),
    "level": env.str("GRIDSETTLE_LOG_LEVEL", default="INFO"),
}
