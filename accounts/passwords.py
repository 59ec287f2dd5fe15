"""How passwords are hashed. Never hash inside a transaction: on SQLite it would hold up every other write."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from django.contrib.auth.hashers import Argon2PasswordHasher


class Argon2id(Argon2PasswordHasher):
    """At the settings of OWASP's Password Storage Cheat Sheet. Django's own take 100 MiB and 8 threads."""

    memory_cost = 19 * 1024  # KiB
    time_cost = 2
    parallelism = 1

    def verify(self, password: str, encoded: str) -> bool:
        """Always on the same thread, since each that hashes keeps its 19 MiB for good."""
        return _checker(os.getpid()).submit(super().verify, password, encoded).result()


@cache
def _checker(process_id: int) -> ThreadPoolExecutor:
    """One for each process, since a thread does not survive a fork."""
    return ThreadPoolExecutor(1, thread_name_prefix=f"passwords-{process_id}")
