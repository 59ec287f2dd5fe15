"""Hands the ids of jobs to Celery. A message may be lost here at no cost but a wait for the sweeper."""

import logging
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from typing import Any

from celery import current_app
from django.conf import settings
from kombu import Connection
from kombu.exceptions import ChannelError, OperationalError
from redis import RedisError

from jobs.failures import Breaker
from jobs.models import Job

logger = logging.getLogger(__name__)

DOWN = (OperationalError, RedisError, OSError)

_broker = Breaker(*DOWN)


def send_soon(job_id: int, queue: str) -> None:
    """From another thread, so that no request ever waits for Redis."""
    if settings.REDIS_URL:
        _sender(os.getpid()).submit(send, job_id, queue)
    else:
        send(job_id, queue)


def send(job_id: int, queue: str) -> None:
    try:
        with _broker.trying(), _connection() as connection:
            current_app.send_task("jobs.execute", [job_id], queue=queue, connection=connection, retry=False)
    except DOWN:
        logger.warning("The broker is down. The sweeper will send job %s when it is back.", job_id)


def backlog(*queues: str) -> int | None:
    """How many messages wait for a worker in these queues, or else in all. None if the broker is down."""
    with suppress(*DOWN), _connection() as connection:
        channel: Any = connection.default_channel
        waiting = 0
        for queue in queues or Job.Queue.values:
            with suppress(ChannelError):  # Redis keeps no empty list
                waiting += channel.queue_declare(queue, passive=True).message_count
        return waiting
    return None


def _connection() -> Connection:
    """A new one, which tries once. Those of Celery's pool try forever."""
    return current_app.connection_for_write(transport_options={"max_retries": 0})


@cache
def _sender(process_id: int) -> ThreadPoolExecutor:
    """One for each process, since a thread does not survive a fork."""
    return ThreadPoolExecutor(1, thread_name_prefix=f"sender-{process_id}")
