"""A claim with one of each kind of deal, on the storm whose payments can be calculated by hand."""

import io
import zipfile

from disputes.evidence.operations import add_evidence
from disputes.packages.operations import build_package
from makewhole.demo.rehearsal.steps import finish_jobs
from settlement.tables import Source
from tests.disputes.tracing.invoices import pdf_invoice

PLANTS = "plant,resource,share_pct\nPrairie,PEAKER_1,25\nPrairie,PEAKER_2,75"
GAS_PRICES = "index,gas_day,price\nHSC,2021-02-15,299.85\nHSC,2021-02-16,399.85"
FUEL = """deal,resource,kind,gas_day,last_gas_day,quantity,price,index,adder,variable_charges,supplier
IX-1,Prairie,purchase,2021-02-15,2021-02-16,76800,,HSC,0.15,,Gulf Gas
S-1,Prairie,sell_back,2021-02-16,,19200,410,,,,Gulf Gas
G-3,PEAKER_1,purchase,2021-02-17,,9600,250,,,96000,Gulf Gas
"""
CHARGING = "resource,operating_day,mwh,price,efficiency_pct\nBATTERY_1,2021-02-15,200,1680,80"
# The 15th: 100 MMBtu an interval covers 10 MWh and 300 covers all 25, losing $1,003.15, in 16 intervals.
# The battery's 160 MWh cost $2,100.30 each. The 16th: half is sold, so 5 and 15 MWh lose $2,003.15 each.
# The 17th: $250 and $10 of charges, so 10 MWh lose $603.15 each.
BY_DAY = [(160 + 400) * 1003_15 + 160 * 100_30, (80 + 240) * 2003_15, 160 * 603_15]


def enter_claim(desk):
    desk.save(plants=PLANTS, gas_prices=GAS_PRICES)
    desk.save(FUEL, charging=CHARGING)
    invoice = pdf_invoice((("G-3", "02/17/2021", 9600, "250"),))
    deal = desk.qse.deals.get(reference="G-3")
    add_evidence(desk.qse, [Source("gulf.pdf", invoice)], deals=[deal], by=desk.analyst)


def built(desk, *, is_sealed):
    package = build_package(desk.qse, desk.days, is_sealed=is_sealed, by=desk.analyst)
    finish_jobs()
    package.refresh_from_db()
    return files_in(package.document.read())


def files_in(package):
    """Without their common folder."""
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name.split("/", 1)[-1]: archive.read(name) for name in archive.namelist()}
