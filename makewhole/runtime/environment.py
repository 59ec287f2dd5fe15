"""Reads the settings that take more than a line, and says what is wrong with any of them."""

import os
import secrets
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from makewhole.runtime.data_folder import DATABASE_FILE, KEY_FILE

SHORTEST_KEY, FEWEST_DIFFERENT_CHARACTERS = 50, 5
YES, NO = ("true", "yes", "on", "1"), ("false", "no", "off", "0")
DATABASE_SCHEMES = ("postgres", "postgresql", "sqlite")
MAIL_SCHEMES = ("smtp", "smtp+tls", "smtp+ssl")
CERTIFICATE_CHECKS = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")


def switch(name: str) -> bool:
    """A misspelled `true` must not quietly leave production off."""
    text = os.environ.get(name) or "false"
    if text.lower() not in (*YES, *NO):
        raise ImproperlyConfigured(f"{name} must be true or false, not {text!r}.")
    return text.lower() in YES


def number(name: str, default: float, *, least: float = 0.01) -> float:
    text = os.environ.get(name) or str(default)
    with suppress(ValueError):
        if least <= float(text) < 1e9:
            return float(text)
    raise ImproperlyConfigured(f"{name} must be a number, and at least {least:g}, not {text!r}.")


def address(name: str, *schemes: str, default: str = "") -> str:
    """The error does not quote it, since it may hold a password."""
    text = os.environ.get(name) or default
    try:
        is_sound = not text or (urlsplit(text).scheme in schemes and urlsplit(text).port != 0)
    except ValueError:
        is_sound = False
    if not is_sound:
        raise ImproperlyConfigured(
            f"{name} must be an address that begins with {' or '.join(f'{each}://' for each in schemes)}. "
            "Percent-encode any / # ? or @ in a password."
        )
    return text


def redis_address(name: str) -> str:
    """Celery trusts any certificate unless the address says otherwise, so here it is made to say so."""
    text = address(name, "redis", "rediss")
    parts = urlsplit(text)
    if parts.scheme != "rediss":
        return text
    options = {"ssl_cert_reqs": "required", **dict(parse_qsl(parts.query))}
    if options["ssl_cert_reqs"] not in CERTIFICATE_CHECKS:
        raise ImproperlyConfigured(f"In {name}, ssl_cert_reqs must be required or none.")
    if options["ssl_cert_reqs"] not in ("none", "CERT_NONE"):
        options.setdefault("ssl_check_hostname", "true")
    return parts._replace(query=urlencode(options)).geturl()


def sign_on_provider(provider_id: str, *, production: bool) -> dict[str, Any]:
    """The OpenID Connect provider, as allauth takes it. It is empty on a site that has none."""
    issuer = address("MAKEWHOLE_OIDC_ISSUER", "https", *([] if production else ["http"]))
    client_id, secret = (os.environ.get(f"MAKEWHOLE_OIDC_CLIENT_{part}") for part in ("ID", "SECRET"))
    if not (issuer or client_id or secret):
        return {}
    if not (issuer and client_id and secret):
        raise ImproperlyConfigured(
            "Single sign-on needs MAKEWHOLE_OIDC_ISSUER, MAKEWHOLE_OIDC_CLIENT_ID and "
            "MAKEWHOLE_OIDC_CLIENT_SECRET. Set all three, or none."
        )
    return {
        "provider_id": provider_id,
        "name": os.environ.get("MAKEWHOLE_OIDC_NAME") or urlsplit(issuer).hostname,
        "client_id": client_id,
        "secret": secret,
        "settings": {"server_url": issuer.rstrip("/"), "oauth_pkce_enabled": True},
    }


def private_folder(path: Path) -> Path:
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path).close()
    except OSError as error:
        raise ImproperlyConfigured(f"The data folder {path} cannot be used: {error.strerror}.") from None
    return path.resolve()


def own_secret_key(folder: Path) -> str:
    """Made once, readable by its owner only. Two processes that start together get the same one."""
    path = folder / KEY_FILE
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(SHORTEST_KEY))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text()


def database(url: str, folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = environ.Env.db_url_config(url) if url else {"NAME": str(folder / DATABASE_FILE)}
    kept_open = {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
    if url.startswith("postgres"):
        options = {"connect_timeout": 5, "keepalives_idle": 30, "tcp_user_timeout": 30_000}
        return {**kept_open, **config, "OPTIONS": {**options, **config.get("OPTIONS", {})}}
    return {
        **kept_open,  # a new connection reads the whole schema
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": config["NAME"],
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }


def file_storage(bucket: str) -> dict[str, Any]:
    if bucket:
        return {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": {"bucket_name": bucket}}
    return {"BACKEND": "documents.storage.DurableStorage"}


def require_fit_for_production(*, key: str, sample: bool, site_url: str, operator: Mapping[str, str]) -> None:
    if reasons := list(_why_unfit(key, sample, site_url, operator)):
        raise ImproperlyConfigured("\n- ".join(["Makewhole will not start in production:", *reasons]))


def _why_unfit(key: str, sample: bool, site_url: str, operator: Mapping[str, str]) -> Iterator[str]:
    if len(key) < SHORTEST_KEY or len(set(key)) < FEWEST_DIFFERENT_CHARACTERS:
        yield f"Set MAKEWHOLE_SECRET_KEY to {SHORTEST_KEY} or more random characters: openssl rand -hex 32"
    if sample:
        yield "Unset MAKEWHOLE_DEMO and MAKEWHOLE_SAMPLE. The demo signs anyone in without a password."
    if not site_url.startswith("https://"):
        yield "Set MAKEWHOLE_SITE_URL to the https:// address that people will use."
    if missing := [f"MAKEWHOLE_OPERATOR_{name.upper()}" for name in operator if not operator[name].strip()]:
        yield f"Set {', '.join(missing)}. Every invoice keeps these forever."
