"""The workbook's sheet of charges. Each formula mirrors a rule, and is given the rule's own result."""

from disputes.packages.payment_sheet import WHEN, when_cells
from documents.workbooks import Cells, Formula, Heading, in_cents, rounded
from settlement.rules.money import ONE, dollars
from settlement.rules.own_charges import OwnCharge, Share

CHARGES = (
    *WHEN,
    Heading("paid", "Paid for operating losses (P)", "money"),
    Heading("aml", "Your load (AML), MWh"),
    Heading("hasl", "Capacity you committed (HASL), MW"),
    Heading("net", "Bought, less sold, MW"),
    Heading("lcapcap", "Your capacity (LCAPCAP), MW"),
    Heading("lcapsf", "Your shortfall (LCAPSF), MW"),
    Heading("shortfall", "Market's shortfall, MW"),
    Heading("oplcaptot", "Generation paid (OPLCAPTOT), MWh"),
    Heading("pool", "Charged to all short QSEs (pool)", "money"),
    Heading("LCAPCSAMT_exact", "Exact share of the pool", "fine", 17),
    Heading("LCAPCSAMT_cut", "Cut down to cents", "money"),
    Heading("LCAPCSAMT_moved", "Left-over cent (pool)", "money", 10),
    Heading("LCAPCSAMT", "Capacity-short charge (LCAPCSAMT)", "money"),
    Heading("load", "Market's load, MWh"),
    Heading("LALCAPAMT_exact", "Exact share of the rest", "fine", 17),
    Heading("LALCAPAMT_cut", "Cut down to cents", "money"),
    Heading("LALCAPAMT_moved", "Left-over cent (uplift)", "money", 10),
    Heading("LALCAPAMT", "Uplift (LALCAPAMT)", "money"),
)


def charge_cells(charge: OwnCharge) -> Cells:
    own, market = charge.own, charge.market
    cells = when_cells(charge.interval) | {
        "paid": dollars(market.paid),
        "aml": own.aml,
        "pool": dollars(market.pool),
        "load": market.load,
        **_share("LALCAPAMT", "({paid}-{pool})*MAX(0,{aml})/{load}", charge.uplift),
    }
    if charge.lcapcap is not None and own.lcapsf is not None:
        cells |= {
            "hasl": own.hasl,
            "net": own.net_purchases,
            "lcapcap": Formula("{hasl}+{net}", charge.lcapcap),
            "lcapsf": Formula("MAX(0,4*{aml}-{lcapcap})", own.lcapsf),
        }
    if charge.unrounded_pool is not None:
        pool = rounded("{paid}*{shortfall}/MAX({shortfall},4*{oplcaptot})", charge.unrounded_pool)
        cells |= {
            "shortfall": market.shortfall,
            "oplcaptot": market.oplcaptot,
            "pool": Formula(f"IF({{oplcaptot}}=0,0,{pool})", dollars(market.pool)),
            **_share("LCAPCSAMT", "{pool}*{lcapsf}/{shortfall}", charge.capacity_short),
        }
    return cells


def _share(name: str, text: str, share: Share) -> Cells:
    exact, cut, moved = (f"{{{name}_{part}}}" for part in ("exact", "cut", "moved"))
    cut_down = f"SIGN({exact})*INT({in_cents(f'ABS({exact})', abs(share.exact), ONE)})/100"
    return {
        f"{name}_exact": Formula(text, share.exact),
        f"{name}_cut": Formula(cut_down, dollars(share.cut_down)),
        f"{name}_moved": dollars(share.moved),
        name: Formula(f"{cut}+{moved}", dollars(share.cents)),
    }
