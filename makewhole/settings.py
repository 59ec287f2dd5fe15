"""Settings come from the environment. With none set, everything runs in one process on SQLite."""

from pathlib import Path
from urllib.parse import urlsplit

import environ
from csp.constants import NONE, SELF

from api import settings as api_settings
from makewhole import __version__
from makewhole.runtime import data_folder, environment

env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel holds templates/ and static/ inside the package; a checkout has them beside it.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = environment.private_folder(Path(env.str("MAKEWHOLE_DATA_DIR", "") or data_folder.usual_site()))

VERSION = __version__
PRODUCTION = environment.switch("MAKEWHOLE_PRODUCTION")
DEMO = environment.switch("MAKEWHOLE_DEMO")
DEMO_PASSWORD = "makewhole-demo"
SAMPLE = DEMO or environment.switch("MAKEWHOLE_SAMPLE")
_site_url = environment.address("MAKEWHOLE_SITE_URL", "https", "http", default="http://127.0.0.1:8000")
SITE_URL = _site_url.rstrip("/")
_SAMPLE_OPERATOR = {
    "name": "Sample Market Operator",
    "address": "100 Example Parkway\nAustin, TX 78700",
    "contact": "settlements@operator.example",
    "account_id": "000000001",
    "bank": "Example National Bank",
    "account_name": "Sample Market Operator Settlement Account",
    "routing_number": "000000000",
    "account_number": "0000000001",
}
# Whose name and bank details are on the documents: MAKEWHOLE_OPERATOR_NAME, and so on.
OPERATOR = {
    name: env.str(f"MAKEWHOLE_OPERATOR_{name.upper()}", sample if SAMPLE else "", multiline=True)
    for name, sample in _SAMPLE_OPERATOR.items()
}

_given_key = env.str("MAKEWHOLE_SECRET_KEY", "")
if PRODUCTION:
    environment.require_fit_for_production(
        key=_given_key, sample=SAMPLE, site_url=SITE_URL, operator=OPERATOR
    )
HAS_OWN_KEY = not _given_key
SECRET_KEY = _given_key or environment.own_secret_key(DATA_DIR)

ALLOWED_HOSTS = [
    urlsplit(SITE_URL).hostname,
    *(host.strip() for host in env.list("MAKEWHOLE_HOSTS", default=[])),
    *([] if PRODUCTION else ["127.0.0.1", "localhost", "[::1]"]),
]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
# How many proxies stand in front. With none, the X-Forwarded headers are a stranger's word.
PROXIES = int(environment.number("MAKEWHOLE_PROXIES", 1 if PRODUCTION else 0, least=0))
ALLAUTH_TRUSTED_PROXY_COUNT = PROXIES
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PRODUCTION
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if PRODUCTION else 0
LARGEST_REQUEST_BYTES = int(environment.number("MAKEWHOLE_LARGEST_REQUEST_MB", 300) * 2**20)
QSE_FILES_BYTES = int(environment.number("MAKEWHOLE_QSE_FILES_MB", 5_000) * 2**20)
DATA_UPLOAD_MAX_NUMBER_FILES = 1000
DATA_UPLOAD_MAX_NUMBER_FIELDS = 11_000  # a bank's statement has up to 5,000 rows, with two fields each
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "makewhole.runtime.uploaded_files.OneTemporaryFileHandler",
]

INSTALLED_APPS = [
    "accounts",
    "web",
    "jobs",
    "documents",
    "market",
    "disputes",
    "invoicing",
    "api",
    "makewhole",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "makewhole.runtime.middleware.logged",
    "makewhole.runtime.middleware.probes_first",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.views.decorators.cache.never_cache",  # pages hold trade secrets, so no cache may keep one
    "makewhole.runtime.middleware.size_limited",
    "web.sent_twice.once",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "makewhole.people.sessions.SessionGuard",
    "web.single_qse.AbsentRoutes",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "web.turns.middleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "web.middleware.RefusalMiddleware",
    "documents.missing.MissingFileMiddleware",
]

ROOT_URLCONF = "makewhole.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "OPTIONS": {
            "loaders": [
                (
                    "web.single_qse.Loader",
                    [f"django.template.loaders.{each}.Loader" for each in ("filesystem", "app_directories")],
                )
            ],
            "builtins": ["web.wording", "web.blocks", "web.phrases"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "makewhole.navigation.frame",
            ],
        },
    }
]
FORM_RENDERER = "web.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "web/table.html"
FILTERS_EMPTY_CHOICE_LABEL = "Any"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / data_folder.STORED_FILES
STORAGES = {
    "default": environment.file_storage(env.str("MAKEWHOLE_S3_BUCKET", "")),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database_url = environment.address("DATABASE_URL", *environment.DATABASE_SCHEMES)
DATABASES = {"default": environment.database(_database_url, DATA_DIR)}
# The cache holds the throttles and the event report's sums. It is in the database, so it outlasts Redis.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "throttles",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

TIME_ZONE = "America/Chicago"
USE_TZ = True
USE_I18N = False

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "makewhole.people.sign_in.Adapter"
ACCOUNT_FORMS = {"user_token": "makewhole.people.forms.ResetLinkForm"}
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
# A whole office may share one address, so the tight limits are those on each account.
ACCOUNT_RATE_LIMITS = {
    "login": "120/m/ip",
    "login_failed": "30/m/ip,5/15m/key",
    "reset_password": "20/m/ip,5/h/key",
    "change_password": "10/15m/user",
}
# The first is used. Earlier releases used the second, and such a hash is replaced when it is next checked.
PASSWORD_HASHERS = ["accounts.passwords.Argon2id", "django.contrib.auth.hashers.PBKDF2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator", "OPTIONS": options}
    for name, options in {
        "MinimumLength": {"min_length": 12},
        "CommonPassword": {},
        "NumericPassword": {},
        "UserAttributeSimilarity": {"user_attributes": ["email", "name"]},
    }.items()
]
SIGN_ON_ID = "sso"
_sign_on = environment.sign_on_provider(SIGN_ON_ID, production=PRODUCTION)
SIGN_ON_NAME = _sign_on.get("name", "")
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_sign_on] if _sign_on else []}}
SOCIALACCOUNT_ADAPTER = "makewhole.people.views.sign_on.Adapter"
PASSWORD_RESET_TIMEOUT = 3600
MFA_TOTP_ISSUER = "Makewhole"
MFA_TOTP_TOLERANCE = 1
REQUIRE_SECOND_FACTOR = PRODUCTION
IDLE_MINUTES = environment.number("MAKEWHOLE_IDLE_MINUTES", 30)
SESSION_COOKIE_AGE = 12 * 3600
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

REST_FRAMEWORK, SPECTACULAR_SETTINGS = api_settings.REST_FRAMEWORK, api_settings.SPECTACULAR_SETTINGS
API_REQUESTS_PER_MINUTE = int(environment.number("MAKEWHOLE_API_REQUESTS_PER_MINUTE", 600, least=1))

DEFAULT_FROM_EMAIL = env.str("MAKEWHOLE_MAIL_FROM", "") or OPERATOR["contact"] or "makewhole@localhost"
EMAIL_URL = environment.address("EMAIL_URL", *environment.MAIL_SCHEMES)
vars().update(env.email_url_config(EMAIL_URL or "dummymail://"))
EMAIL_TIMEOUT = environment.number("MAKEWHOLE_MAIL_TIMEOUT_SECONDS", 10)

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "makewhole.runtime.logs.Formatter", "as_json": PRODUCTION}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        **{name: {"level": "INFO" if PRODUCTION else "WARNING"} for name in ("makewhole", "jobs")},
        # These have nothing to add to the line that each request gets.
        **{name: {"level": "ERROR"} for name in ("django", "waitress.queue")},
        "gunicorn.error": {"level": "WARNING", "propagate": True},
    },
}

REDIS_URL = environment.redis_address("REDIS_URL")
TASK_MODULES = [
    "market.uploads.tasks",
    "api.tasks",
    "disputes.review.operations.bulk_grant",
    "disputes.evidence.tasks",
    "disputes.filing.tasks",
    "disputes.packages.tasks",
    "invoicing.invoices.tasks",
    "invoicing.runs.comparison",
    "invoicing.runs.tasks",
    "jobs.mail",
    "market.caps.tasks",
    "market.notices.operations",
    "market.periods.operations",
    "market.studies.tasks",
]
JOB_LEASE_SECONDS = environment.number("MAKEWHOLE_JOB_LEASE_SECONDS", 30)
JOB_SWEEP_SECONDS = environment.number("MAKEWHOLE_JOB_SWEEP_SECONDS", 10)
JOB_OUTAGE_HOURS = environment.number("MAKEWHOLE_JOB_OUTAGE_HOURS", 72)
JOB_ATTEMPTS = int(environment.number("MAKEWHOLE_JOB_ATTEMPTS", 5, least=1))
METRICS_TOKEN = env.str("MAKEWHOLE_METRICS_TOKEN", "")
HEARTBEAT_FILE = env.str("MAKEWHOLE_HEARTBEAT_FILE", "")
