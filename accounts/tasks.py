from celery import shared_task
from django.contrib.sessions.backends.db import SessionStore


@shared_task(name="accounts.forget_ended_sessions")
def forget_ended_sessions() -> None:
    SessionStore.clear_expired()
