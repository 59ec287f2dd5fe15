"""The workbook's sheets of intervals. Each formula mirrors a rule, and is given the rule's own result.

A spreadsheet counts in binary, so a true half cent can come out a hair short. Each rounding therefore first
rounds the cents to a few decimal places: enough to drop that error, and too few to change a true value.
"""

from collections.abc import Mapping
from typing import NamedTuple

from settlement.rules.intervals import Interval, label
from settlement.rules.money import ONE, ZERO, Exact, dollars
from settlement.rules.own_charges import OwnCharge, Share
from settlement.rules.payment_workings import Payment
from web import wording

HALF = Exact(1, 2)
GUARD_PLACES = 4


class Formula(NamedTuple):
    """`text` names cells of its own row as `{key}`."""

    text: str
    value: Exact


class Heading(NamedTuple):
    key: str
    title: str
    style: str = "number"
    width: int = 14


Cells = Mapping[str, object]

_WHEN = (
    Heading("day", "Operating Day", "day", 13),
    Heading("hour", "Hour ending", "whole", 8),
    Heading("quarter", "Interval", "whole", 8),
    Heading("time", "Time", "text", 17),
)
CHARGES = (
    *_WHEN,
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
PAYMENTS = (
    *_WHEN,
    Heading("resource", "Resource", "text", 20),
    Heading("rtspp", "Price (RTSPP), $/MWh"),
    Heading("lcap", "Offer cap (LCAP), $/MWh"),
    Heading("rtmg", "Generation (RTMG), MWh"),
    Heading("amf", "Fuel (AMF), MMBtu"),
    Heading("wafp", "Fuel price (WAFP), $/MMBtu"),
    Heading("ahr", "Heat rate, MMBtu/MWh"),
    Heading("afc", "Charging cost (AFC), $/MWh"),
    Heading("vom", "Variable O&M, $/MWh"),
    Heading("lsl", "RUC only: LSL, MW"),
    Heading("at_lsl", "RUC only: fuel at LSL, MMBtu/h"),
    Heading("amc", "Marginal cost (AMC), $/MWh"),
    Heading("mep", "Energy the fuel covers (MEP), MWh"),
    Heading("energy", "Energy paid for, MWh"),
    Heading("opl", "Operating loss (OPL)", "fine", 17),
    Heading("adjopl", "Reviewer's adjustment (ADJOPL)", "money"),
    Heading("OPLPAMT", "Payment (OPLPAMT)", "money"),
    Heading("note", "Note", "text", 60),
)


def charge_cells(charge: OwnCharge) -> Cells:
    own, market = charge.own, charge.market
    cells = _when(charge.interval) | {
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
        pool = _rounded("{paid}*{shortfall}/MAX({shortfall},4*{oplcaptot})", charge.unrounded_pool)
        cells |= {
            "shortfall": market.shortfall,
            "oplcaptot": market.oplcaptot,
            "pool": Formula(f"IF({{oplcaptot}}=0,0,{pool})", dollars(market.pool)),
            **_share("LCAPCSAMT", "{pool}*{lcapsf}/{shortfall}", charge.capacity_short),
        }
    return cells


def payment_cells(paid: Payment) -> Cells:
    decided = f"A reviewer decided: {paid.decided_inputs}" if paid.decided else ""
    amount = _rounded("({opl}+{adjopl})", paid.opl + paid.adjopl)
    return {
        **_when(paid.interval),
        **{name: getattr(paid, name) for name in ("resource", "rtspp", "lcap", "amf", "wafp", "ahr", "afc")},
        **{name: getattr(paid, name) for name in ("vom", "opl", "adjopl")},
        "rtmg": paid.metered.rtmg,
        "OPLPAMT": Formula(f"-{amount}", dollars(paid.cents)),
        "note": ". ".join(filter(None, [paid.zero or paid.why_zero, decided])),
        **_loss(paid),
    }


def _loss(paid: Payment) -> Cells:
    if paid.amc is None or paid.energy is None:
        return {}
    loss = {"opl": Formula("MAX(0,({amc}-MAX({lcap},{rtspp}))*{energy})", paid.opl)}
    if paid.mep is None:
        return loss | {"amc": Formula("{afc}+{vom}", paid.amc), "energy": Formula("{rtmg}", paid.energy)}
    is_ruc = paid.fuel_at_lsl is not None
    fuel, output = ("MAX(0,{amf}-{at_lsl}/4)", "MAX(0,{rtmg}-{lsl}/4)") if is_ruc else ("{amf}", "{rtmg}")
    return {
        **loss,
        "lsl": paid.metered.lsl if is_ruc else None,
        "at_lsl": paid.fuel_at_lsl,
        "amc": Formula("{ahr}*{wafp}+{vom}", paid.amc),
        "mep": Formula(f"{fuel}/{{ahr}}", paid.mep),
        "energy": Formula(f"MIN({output},{{mep}})", paid.energy),
    }


def _when(interval: Interval) -> dict[str, object]:
    day, hour_ending, quarter, _ = label(interval)
    return {"day": day, "hour": hour_ending, "quarter": quarter, "time": wording.interval(interval)}


def _share(name: str, text: str, share: Share) -> Cells:
    exact, cut, moved = (f"{{{name}_{part}}}" for part in ("exact", "cut", "moved"))
    cut_down = f"SIGN({exact})*INT(ROUND(ABS({exact})*100,{guard_places(share.exact, ONE)}))/100"
    return {
        f"{name}_exact": Formula(text, share.exact),
        f"{name}_cut": Formula(cut_down, dollars(share.cut_down)),
        f"{name}_moved": dollars(share.moved),
        name: Formula(f"{cut}+{moved}", dollars(share.cents)),
    }


def _rounded(text: str, exact: Exact) -> str:
    return f"ROUND(ROUND({text}*100,{guard_places(exact, HALF)}),0)/100"


def guard_places(exact: Exact, edge: Exact) -> int:
    """`edge` is the part of a cent at which the result changes. Just short of it, more places are needed."""
    short_of_edge, places = edge - abs(exact) * 100 % 1, GUARD_PLACES
    while ZERO < short_of_edge <= Exact(1, 10**places):
        places += 1
    return places
