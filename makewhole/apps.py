from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "makewhole"

    def ready(self) -> None:
        # Not in makewhole/__init__.py, where it would slow the commands that need no Django.
        import_module("makewhole.celery")
        # These listen for sign-ins.
        import_module("makewhole.people.sessions")
        import_module("makewhole.people.sign_in")
