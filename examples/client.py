"""A small client for Makewhole's REST API, in the standard library alone. Copy it and make it yours.

MAKEWHOLE_URL=http://127.0.0.1:8000 MAKEWHOLE_TOKEN=mw_... python3 client.py event.json
"""

import json
import os
import sys
import time
import uuid
from decimal import Decimal
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

TRIES = 6


class Makewhole:
    def __init__(self, url: str, token: str) -> None:
        self._url, self._token = url.rstrip("/"), token

    def call(self, path: str, body: Any = None) -> Any:
        """A GET, or with a body a POST. Every try has the same key, so a POST is never done twice."""
        headers = {"Authorization": f"Bearer {self._token}"}
        data = None
        if body is not None:
            headers |= {"Content-Type": "application/json", "Idempotency-Key": str(uuid.uuid4())}
            data = json.dumps(body, default=str).encode()  # a Decimal goes as a string
        request = Request(f"{self._url}/api/v1/{path}", data, headers)
        for attempt in range(TRIES):
            try:
                with urlopen(request, timeout=120) as response:
                    return json.load(response)
            except HTTPError as error:
                if error.code < 500 and error.code != 429:
                    raise RuntimeError(error.read().decode()) from None
                time.sleep(int(error.headers.get("Retry-After", 2**attempt)))
            except OSError:
                time.sleep(2**attempt)
        raise RuntimeError(f"There was no answer to {path} after {TRIES} tries.")

    def submit(self, event: dict[str, Any], *, dry_run: bool = False) -> Any:
        """A large one is a job, for which this waits."""
        submission = self.call("submissions", {**event, "dry_run": dry_run})
        while not submission["finished"]:
            time.sleep(1)
            submission = self.call(f"submissions/{submission['id']}")
        return submission

    def sync(self, path: str, copy: dict[str, Any], cursor: str = "") -> str:
        """Brings your copy of a list up to date. Keep the cursor that it gives for next time."""
        while True:
            page = self.call(f"{path}?{urlencode({'cursor': cursor})}")
            copy |= {item["id"]: item for item in page["results"]}
            for gone in page["removed"]:
                copy.pop(gone, None)
            cursor = page["cursor"]
            if not page["has_more"]:
                return cursor


def main(file: str) -> int:
    api = Makewhole(os.environ["MAKEWHOLE_URL"], os.environ["MAKEWHOLE_TOKEN"])
    event = json.loads(Path(file).read_text(), parse_float=Decimal)
    for dry_run in (True, False):
        submission = api.submit(event, dry_run=dry_run)
        for fault in submission["faults"]:
            print(f"{fault.get('pointer', file)}: {fault['detail']}", file=sys.stderr)
        if submission["faults"]:
            return 1
    estimate = submission["estimate"]
    print(f"Estimate: {estimate['amount']} ({estimate['lines_without_amount']} lines have no amount yet)")
    print(f"Sign at: {submission['signing_url'] or 'nothing awaits a signature'}")
    disputes: dict[str, Any] = {}
    api.sync("disputes", disputes)
    for dispute in disputes.values():
        print(dispute["id"], dispute["status"])
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
