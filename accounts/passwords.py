"""How passwords are hashed. Never hash inside a transaction: on SQLite it would hold up every other write."""

from django.contrib.auth.hashers import Argon2PasswordHasher


class Argon2id(Argon2PasswordHasher):
    """At the settings of OWASP's Password Storage Cheat Sheet. Django's own take 100 MiB and 8 threads."""

    memory_cost = 19 * 1024  # KiB
    time_cost = 2
    parallelism = 1
