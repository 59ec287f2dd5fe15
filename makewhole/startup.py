"""Brings Django up for a command."""

import os
from pathlib import Path

import django
from django.core.management import call_command

# A sample never touches a real site's database, broker or mail server.
REAL_SERVICES = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "MAKEWHOLE_")


def start_django(**environment: str | Path) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "makewhole.settings"
    os.environ.update({name: str(value) for name, value in environment.items()})
    django.setup()


def forget_real_services() -> None:
    for name in [name for name in os.environ if name.startswith(REAL_SERVICES)]:
        del os.environ[name]


def start_sample_site(data_dir: Path, **environment: str) -> None:
    forget_real_services()
    start_django(MAKEWHOLE_DATA_DIR=data_dir, MAKEWHOLE_SAMPLE="true", **environment)
    migrate()


def migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0)
