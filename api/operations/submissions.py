import json
from collections.abc import Mapping
from typing import Any

from accounts.models import Qse
from api.models import Submission, Token
from documents.store import store_files


def receive(token: Token, qse: Qse, given: Mapping[str, Any], body: bytes) -> Submission:
    flags = ("dry_run", "only_listed", "own_only", "only_possible_losses")
    options = {name: given.get(name, False) for name in flags}
    submission = Submission.objects.create(token=token, qse=qse, body=body, **options)
    submission.files.set(store_files(qse, given.get("files", []), "files"))
    submission.evidence.set(store_files(qse, given.get("evidence", []), "evidence"))
    return submission


def keep_outcome(submission: Submission, outcome: Mapping[str, Any]) -> None:
    """The first to be kept stays."""
    Submission.objects.filter(pk=submission.pk, outcome="").update(outcome=json.dumps(outcome), body=b"")
    submission.refresh_from_db()
