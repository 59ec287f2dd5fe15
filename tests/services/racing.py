"""Two operations on two connections, in an order that is chosen and not left to luck."""

import contextvars
import threading
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

from django.db import connection

from tests.support.services import wait_for


def race(first, second, *, at):
    """`first` stops as it calls `at`, an (owner, name). It goes on once `second` has ended or has to wait.

    It gives what each returned or raised.
    """
    owner, name = at
    real, own = getattr(owner, name), threading.local()
    stopped, may_go_on, second_began = threading.Event(), threading.Event(), threading.Event()

    def stop_first(*arguments, **options):
        if own.is_first:
            stopped.set()
            may_go_on.wait()
        return real(*arguments, **options)

    def note_beginning(execute, sql, *rest):
        if not own.is_first and sql == "BEGIN IMMEDIATE":  # on SQLite, this waits for any other writer
            second_began.set()
        return execute(sql, *rest)

    def run(operation, is_first):
        own.is_first = is_first
        try:
            with connection.execute_wrapper(note_beginning):
                return operation()
        except Exception as error:
            return error
        finally:
            connection.close()

    with patch.object(owner, name, stop_first), ThreadPoolExecutor(2) as threads:
        try:
            one = threads.submit(contextvars.copy_context().run, run, first, True)
            wait_for(lambda: stopped.is_set() or one.done(), "the first to stop")
            assert stopped.is_set(), f"The first never called {name}, and gave {one.result()!r}"
            other = threads.submit(contextvars.copy_context().run, run, second, False)
            wait_for(lambda: other.done() or second_began.is_set() or _someone_waits(), "the second")
        finally:
            may_go_on.set()
    return one.result(), other.result()


def _someone_waits():
    if connection.vendor != "postgresql":
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted")
        return bool(cursor.fetchone())
