import json
import stat
from zipfile import ZipFile

import pytest
from django.db import connection, transaction

from accounts import triggers
from documents.models import Document
from documents.store import store
from makewhole.ops import backups
from settlement.rules.faults import BadInput
from tests.services import steps
from tests.support.site import Site


@pytest.fixture
def elsewhere(request, tmp_path):
    """Settings for an empty site on the same kind of database."""
    if connection.vendor == "sqlite":
        return {}
    postgres = request.getfixturevalue("postgres")
    return {"DATABASE_URL": postgres.url(postgres.new_database())}


@pytest.fixture
def backup(transactional_db, tmp_path):
    store("statement.csv", b"deal,price\nA,400\n")
    backups.back_up(path := tmp_path / "backup.zip")
    return path


def rewrite(path, changes):
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for name, data in changes(members).items():
            archive.writestr(name, data)


def with_manifest(members, **changes):
    return members | {"manifest.json": json.dumps(json.loads(members["manifest.json"]) | changes)}


@pytest.mark.both_databases
def test_a_backup_made_during_a_write_restores_to_a_site_that_verifies(market, site, elsewhere, tmp_path):
    steps.grant_all(market)
    market.issue(market.run())
    files = Document.objects.count()

    with transaction.atomic():
        store("unfinished.csv", b"not yet committed")
        site.run("backup", tmp_path)
    (backup,) = tmp_path.glob("makewhole-*.zip")
    with Site(tmp_path / "restored", **elsewhere) as restored:
        said = restored.run("restore", backup)
        verified = restored.run("verify")
        assert "never overwrites" in restored.run("restore", backup, status=2)

    assert "Warning" not in said
    assert f"Issued runs: 1. Invoices: {len(steps.expected_cents())}. Files: {files}." in verified
    assert (restored.data_dir / "secret-key").read_text() == (site.data_dir / "secret-key").read_text()
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600


@pytest.mark.both_databases
def test_a_restored_site_is_guarded_and_goes_on_numbering_from_where_it_was(backup):
    kept = Document.objects.get()
    store("later.csv", b"after the backup")

    backups.restore(backup)

    assert Document.objects.get() == kept
    assert store("next.csv", b"after the restore").pk > kept.pk
    assert triggers.unguarded_tables() == []


@pytest.mark.sqlite_only
def test_a_backup_that_cannot_be_trusted_is_refused_before_anything_changes(backup):
    sound, file = backup.read_bytes(), f"files/{Document.objects.get().path}"
    store("later.csv", b"after the backup")
    damages = [
        ("is not as it was written", lambda members: members | {file: b"deal,price\nA,900\n"}),
        ("not a whole backup", lambda members: {name: members[name] for name in members if name != file}),
        ("not a whole backup", lambda members: members | {"manifest.json": "[]"}),
        ("not a whole backup", lambda members: with_manifest(members, migrations=7)),
        ("later version", lambda members: with_manifest(members, migrations=["invoicing.9999_later"])),
        ("is of PostgreSQL", lambda members: with_manifest(members, vendor="postgresql")),
    ]
    for cause, damage in damages:
        backup.write_bytes(sound)
        rewrite(backup, damage)
        with pytest.raises(BadInput, match=cause):
            backups.restore(backup)
    backup.write_bytes(sound[: len(sound) // 2])
    with pytest.raises(BadInput, match="not a whole backup"):
        backups.restore(backup)

    assert Document.objects.count() == 2


@pytest.mark.sqlite_only
def test_a_lost_or_changed_file_is_named_and_the_rest_is_still_backed_up(
    transactional_db, settings, tmp_path
):
    lost, changed, sound = (store(f"{name}.txt", name.encode()) for name in ("lost", "changed", "sound"))
    (settings.MEDIA_ROOT / lost.path).unlink()
    (settings.MEDIA_ROOT / changed.path).write_text("otherwise")

    manifest, faults = backups.back_up(tmp_path / "backup.zip")

    assert set(faults) == {
        f"The stored file {lost.path} is missing.",
        f"The stored file {changed.path} has changed since it was stored.",
    }
    assert f"files/{sound.path}" in manifest.files


@pytest.mark.sqlite_only
def test_a_key_from_the_environment_is_not_backed_up_and_a_different_one_is_noticed(
    transactional_db, settings, tmp_path
):
    settings.HAS_OWN_KEY = False
    backups.back_up(path := tmp_path / "backup.zip")

    with ZipFile(path) as archive:
        assert not any(settings.SECRET_KEY.encode() in archive.read(name) for name in archive.namelist())
    assert backups.restore(path)[1] is True
    settings.SECRET_KEY = "another"
    assert backups.restore(path)[1] is False
