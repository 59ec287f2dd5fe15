from accounts.roles import Role
from jobs.worker import drain
from settlement.operations.uploads import confirm_upload, start_upload
from settlement.tables import Source

PRICES = "operating_day,hour_ending,interval,settlement_point,price\n"


def checked(cast, table, *files, role=Role.SETTLEMENTS, **options):
    """An upload after its dry run. A file is a `Source`, or the text of a CSV."""
    sources = [each if isinstance(each, Source) else Source(f"{table}.csv", each.encode()) for each in files]
    upload = start_upload(table, sources, by=cast(role), **options)
    drain()
    upload.refresh_from_db()
    return upload


def confirmed(upload):
    confirm_upload(upload.pk, by=upload.by)
    drain()
    upload.refresh_from_db()
    return upload


def load(cast, table, *files, **options):
    upload = checked(cast, table, *files, **options)
    assert upload.state == "checked", upload.findings
    assert confirmed(upload).state == "loaded"
    return upload
