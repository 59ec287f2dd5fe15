import pytest

from jobs import broker
from jobs.queue import enqueue
from tests.jobs import tasks


@pytest.fixture
def job_that(db):
    """`job_that(*outcomes)` queues a job whose tries end in those ways."""

    def queue(*outcomes, **options):
        tasks.outcomes.extend(outcomes)
        return enqueue(tasks.obey, options.pop("title", "Obey"), **options)

    yield queue
    tasks.outcomes.clear()


@pytest.fixture
def sent(monkeypatch):
    """The ids that reach a broker with an empty queue."""
    ids = []
    monkeypatch.setattr(broker, "send", lambda job_id, queue: ids.append(job_id))
    monkeypatch.setattr(broker, "backlog", lambda queue: 0)
    return ids
