"""Settings of the admin and the API."""

from datetime import timedelta

from config.settings import signing_in
from config.settings.numbers import whole

WEB_APPS = [
    "settlements.web",
    "unfold.apps.BasicAppConfig",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "axes",
    "settlements.access",
]

MIDDLEWARE = [
    "settlements.web.proxies.client_address",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "settlements.web.bodies.bounded_body",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "config.urls"
USE_I18N = False
DATA_UPLOAD_MAX_NUMBER_FILES = 1000  # years of daily price files

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

# Static files are served from the installed packages, so there is nothing to collect.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
SESSION_COOKIE_AGE = 12 * 3600
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "settlements.access.codes.PasswordAndCode"]
ONE_TIME_CODES = signing_in.one_time_codes()
OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET, OIDC_NAME = signing_in.provider()
_VALIDATION = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATION}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATION}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATION}.UserAttributeSimilarityValidator"},
]

PROXIES = whole("GRIDSETTLE_PROXIES", default=0, least=0)
AXES_FAILURE_LIMIT = whole("GRIDSETTLE_LOGIN_ATTEMPTS", default=5)
AXES_COOLOFF_TIME = timedelta(minutes=whole("GRIDSETTLE_LOCKOUT_MINUTES", default=15))
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_CALLABLE = "settlements.web.gate.locked_out"
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True  # logins are on the audit trail
AXES_ENABLE_ADMIN = False
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "code"]
AXES_VERBOSE = False

REQUESTS_PER_MINUTE = whole("GRIDSETTLE_REQUESTS_PER_MINUTE", default=6000)
LOGINS_PER_MINUTE = whole("GRIDSETTLE_LOGINS_PER_MINUTE", default=60)
TOKEN_HOURS = whole("GRIDSETTLE_TOKEN_HOURS", default=12)
TOKEN_HOURS_AT_MOST = whole("GRIDSETTLE_TOKEN_HOURS_AT_MOST", default=90 * 24)
REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer"}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "settlements.web.gate.BearerToken",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["settlements.web.gate.HasRole"],
    "DEFAULT_THROTTLE_CLASSES": ["settlements.web.gate.Throttle"],
    "DEFAULT_PARSER_CLASSES": [
        "settlements.web.parsing.JsonParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "settlements.web.gate.AnyAccept",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "settlements.web.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "drf_standardized_errors.handler.exception_handler",
    "UNICODE_JSON": False,  # an error may quote text that UTF-8 cannot hold
    "URL_FORMAT_OVERRIDE": None,
}
DRF_STANDARDIZED_ERRORS = {"EXCEPTION_HANDLER_CLASS": "settlements.web.errors.Handler"}

SPECTACULAR_SETTINGS = {
    "TITLE": "gridsettle API",
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],  # choices stay inline, where a reader looks for them
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["settlements.web.gate.HasRole"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {
        "deepLinking": True,
        "docExpansion": "none",
        "filter": True,
        "validatorUrl": None,
    },
}

_SHADES = ("50", "100", "200", "300", "400", "500", "600", "700", "800", "900", "950")
_BLUES = "#eff6ff #dbeafe #bfdbfe #93c5fd #60a5fa #3b82f6 #2563eb #1d4ed8 #1e40af #1e3a8a #172554"
UNFOLD = {
    "SITE_TITLE": "gridsettle",
    "SITE_HEADER": "gridsettle",
    "SITE_SYMBOL": "electric_bolt",
    "SITE_URL": None,
    "SHOW_HISTORY": False,
    "SITE_FAVICONS": [{"rel": "icon", "type": "image/svg+xml", "href": f"{STATIC_URL}web/icon.svg"}],
    "COLORS": {"primary": dict(zip(_SHADES, _BLUES.split(), strict=True))},
    "STYLES": [f"{STATIC_URL}{name}.css" for name in ("web/web", "console/frame", "console/pages")],
    "SCRIPTS": [f"{STATIC_URL}console/console.js"],
}
