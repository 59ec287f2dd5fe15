"""A client that openapi-python-client generates from the committed schema."""

import subprocess
import sys
from importlib import import_module

import httpx
from django.core.wsgi import get_wsgi_application

from tests.api.support import DAY, SCHEMA_FILE, open_batch, operations


def test_it_is_generated_without_a_warning_and_returns_the_bytes_of_every_download(
    transactional_db, officer, finance, issued, tmp_path, monkeypatch
):
    (tmp_path / "config.yaml").write_text("post_hooks: []")
    options = [
        "--path",
        SCHEMA_FILE,
        "--config",
        "config.yaml",
        "--output-path",
        "generated",
        "--meta",
        "none",
    ]
    command = [sys.executable, "-m", "openapi_python_client", "generate", "--fail-on-warning", *options]
    subprocess.run(command, cwd=tmp_path, check=True)
    monkeypatch.syspath_prepend(tmp_path)
    ids = {
        "disputes": f"QGEN:{DAY}",
        "runs": issued.run_id,
        "payout-batches": open_batch(finance)["id"],
        **{kind: officer.ids(kind)[0] for kind in ("evidence", "invoices", "notices")},
    }
    downloads = {
        name: path.removeprefix("/api/v1/")
        for name, (_, path, operation) in operations().items()
        if "application/json"
        not in operation["responses"].get("200", {}).get("content", ["application/json"])
    }
    assert len(downloads) >= 10
    for name, path in downloads.items():
        kind = path.partition("/")[0]
        api = finance if kind in ("runs", "payout-batches") else officer
        in_process = {"transport": httpx.WSGITransport(get_wsgi_application())}
        client = import_module("generated").AuthenticatedClient(
            "http://localhost", api.secret, httpx_args=in_process
        )
        module = "".join(f"_{each.lower()}" if each.isupper() else each for each in name)
        call = import_module(f"generated.api.{kind.replace('-', '_')}.{module}")
        assert call.sync(ids[kind], client=client).payload.read() == api.download(
            path.format(id=ids[kind])
        ), name
