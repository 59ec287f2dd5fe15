"""Settings come from the environment. With none set, everything runs in one process on SQLite."""

import os
import secrets
from pathlib import Path

import environ
from csp.constants import NONE, SELF
from platformdirs import user_data_path

from makewhole import __version__

env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel holds templates/ and static/ inside the package; a checkout has them beside it.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = Path(env.str("MAKEWHOLE_DATA_DIR", "") or user_data_path("makewhole") / "site")
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

VERSION = __version__
DEMO = env.bool("MAKEWHOLE_DEMO", False)
SAMPLE = DEMO or env.bool("MAKEWHOLE_SAMPLE", False)
SITE_URL = env.str("MAKEWHOLE_SITE_URL", "http://127.0.0.1:8000").rstrip("/")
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


def _own_secret_key() -> str:
    path = DATA_DIR / "secret-key"
    if not path.exists():
        with open(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "w") as file:
            file.write(secrets.token_urlsafe(50))
    return path.read_text()


SECRET_KEY = env.str("MAKEWHOLE_SECRET_KEY", "") or _own_secret_key()
ALLOWED_HOSTS = env.list("MAKEWHOLE_HOSTS", default=["127.0.0.1", "localhost"])

INSTALLED_APPS = [
    "accounts",
    "web",
    "jobs",
    "documents",
    "settlement",
    "disputes",
    "invoicing",
    "makewhole",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "django_filters",
    "django_htmx",
    "django_tables2",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "web.middleware.NoStoreMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "web.middleware.RefusalMiddleware",
]

ROOT_URLCONF = "makewhole.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["web.wording", "web.blocks"],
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
MEDIA_ROOT = DATA_DIR / "files"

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
if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "makewhole.sqlite3",
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 120,
                "init_command": "PRAGMA journal_mode=WAL",
            },
        }
    }

TIME_ZONE = "America/Chicago"
USE_TZ = True
USE_I18N = False

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "makewhole.sign_in.Adapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = False

DEFAULT_FROM_EMAIL = env.str("MAKEWHOLE_MAIL_FROM", OPERATOR["contact"] or "makewhole@localhost")
vars().update(env.email_url("EMAIL_URL", default="dummymail://"))

REDIS_URL = env.str("REDIS_URL", "")
JOB_LEASE_SECONDS = env.float("MAKEWHOLE_JOB_LEASE_SECONDS", 30)
JOB_SWEEP_SECONDS = env.float("MAKEWHOLE_JOB_SWEEP_SECONDS", 10)
JOB_ATTEMPTS = env.int("MAKEWHOLE_JOB_ATTEMPTS", 10)
