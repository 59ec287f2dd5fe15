from django.core.management import call_command
from django.test import Client

from tests.api.support import SCHEMA_FILE, schema

RENEW = "python manage.py spectacular --file docs/openapi.yaml"


def test_the_committed_schema_is_valid_and_is_what_the_code_gives_without_a_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "now.yaml")
    assert (tmp_path / "now.yaml").read_text() == SCHEMA_FILE.read_text(), f"If that is meant, run: {RENEW}"


def test_anyone_can_fetch_the_schema():
    assert Client().get("/api/v1/openapi.json").json() == schema()
