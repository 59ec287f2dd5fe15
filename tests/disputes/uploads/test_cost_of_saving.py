from django.db import connection

from disputes.claims.worksheet import worksheet_of
from disputes.uploads.operations import batches, uploads
from settlement.tables import Source
from tests.disputes.filing.storm import FIRST, ONE_DEAL, SECOND


def test_an_upload_is_read_and_planned_before_its_transaction(desk, monkeypatch):
    upload = uploads.begin_upload(desk.qse, [Source("fuel.csv", ONE_DEAL.encode())], [], by=desk.analyst)
    digest = batches.plan_batch(desk.qse, uploads.contents_of(upload).batch, by=desk.analyst).digest
    outside, depths = len(connection.atomic_blocks), []

    def watched(work):
        return lambda *given, **named: depths.append(len(connection.atomic_blocks)) or work(*given, **named)

    for name in ("read_upload", "plan_batch"):
        monkeypatch.setattr(uploads, name, watched(getattr(uploads, name)))
    uploads.save_upload(upload, digest=digest, own_only=False, tie_the_rest=False, by=desk.analyst)
    assert (depths, desk.qse.deals.count()) == ([outside] * 2, 1)


def test_the_days_of_a_deal_that_follows_output_share_one_index_of_its_meters(desk):
    desk.save("deal,resource,gas_day,quantity,price,spread\nG-1,PEAKER_1,2021-02-15,9600,300,output")
    first, second = (cell.estimate for cell in worksheet_of(desk.qse, [FIRST, SECOND]).estimated().lines)
    assert first.case.meters is second.case.meters
    # All of it falls in the first day's 16 intervals of output, and covers their 400 MWh.
    assert (first.cents, second.cents) == (400 * 1003_15, 0)
