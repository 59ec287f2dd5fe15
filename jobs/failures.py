"""Tells an outage from a fault, and words either without quoting anything confidential."""

import os
import smtplib
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django import db
from django.conf import settings

# botocore's errors for a store that cannot be reached. It is an extra, so they are known by name.
UNREACHABLE_STORE = {"ConnectionError", "HTTPClientError"}


class CannotBeDone(Exception):
    """Stops a job at once. The message is for the operator, so it holds nothing of a QSE's."""


def is_outage(error: BaseException) -> bool:
    """Whether the database, the disk or the mail server is to blame, so that waiting may fix it."""
    if isinstance(error, CannotBeDone):
        return False
    if isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError):
        return _smtp_code(error) < 500
    if type(error).__module__ == "botocore.exceptions":
        status = getattr(error, "response", {}).get("ResponseMetadata", {}).get("HTTPStatusCode", 0)
        return status >= 500 or any(kind.__name__ in UNREACHABLE_STORE for kind in type(error).__mro__)
    return isinstance(error, OSError | db.OperationalError | db.InterfaceError)


def cause_of(error: BaseException) -> str:
    """An error's message may quote a price, an address or a file's name, so only its codes are given."""
    name, driver = type(error).__name__, error.__cause__
    if code := _smtp_code(error):
        return f"{name}: the mail server answered {code}"
    if isinstance(error, OSError) and error.errno and error.errno > 0:
        return f"{name}: {os.strerror(error.errno)}" if type(error).__module__ == "builtins" else name
    if isinstance(error, db.Error):
        state = getattr(driver, "sqlstate", None) or getattr(driver, "sqlite_errorname", None)
        return f"{name}: the database answered {state}" if state else f"{name}: the database did not answer"
    return name


def _smtp_code(error: BaseException) -> int:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return min(code for code, _ in error.recipients.values())
    return error.smtp_code if isinstance(error, smtplib.SMTPResponseException) else 0


class Breaker:
    """After an outage it fails at once for a while, so that a backlog does not wait out a time-out each."""

    def __init__(self, *also_outages: type[Exception]) -> None:
        self._also_outages = also_outages
        self._error: Exception | None = None
        self._until = 0.0

    @contextmanager
    def trying(self) -> Iterator[None]:
        if self._error and time.monotonic() < self._until:
            raise self._error.with_traceback(None)
        try:
            yield
        except Exception as error:
            about_one_address = isinstance(error, smtplib.SMTPRecipientsRefused)
            if isinstance(error, self._also_outages) or (is_outage(error) and not about_one_address):
                self._error, self._until = error, time.monotonic() + settings.JOB_SWEEP_SECONDS
            raise
