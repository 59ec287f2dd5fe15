"""An interval's payment as a row of formulas, for a claim's workbook and an invoice's alike."""

from documents.workbooks import Cells, Formula, Heading, rounded
from settlement.rules.intervals import Interval, label
from settlement.rules.money import dollars
from settlement.rules.payment_calculation import Payment
from web import wording

WHEN = (
    Heading("day", "Operating Day", "day", 13),
    Heading("hour", "Hour ending", "whole", 8),
    Heading("quarter", "Interval", "whole", 8),
    Heading("time", "Hour and interval", "text", 17),
)
PAYMENTS = (
    *WHEN,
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


def payment_cells(paid: Payment) -> Cells:
    """With its fuel and costs as given figures."""
    decided = f"A reviewer decided: {paid.decided_inputs}" if paid.decided else ""
    is_ruc = paid.fuel_at_lsl is not None
    return {
        **when_cells(paid.interval),
        **{name: getattr(paid, name) for name in ("resource", "rtspp", "lcap", "amf", "wafp", "ahr", "afc")},
        **{name: getattr(paid, name) for name in ("vom", "opl", "adjopl")},
        "rtmg": paid.metered.rtmg,
        "lsl": paid.metered.lsl if is_ruc else None,
        "at_lsl": paid.fuel_at_lsl,
        "OPLPAMT": amount_formula(paid, "({opl}+{adjopl})"),
        "note": ". ".join(filter(None, [paid.zero or paid.why_zero, decided])),
        **({} if paid.amc is None else loss_formulas(paid, is_storage=paid.mep is None, is_ruc=is_ruc)),
    }


def loss_formulas(paid: Payment, *, is_storage: bool, is_ruc: bool) -> dict[str, Formula]:
    loss = {"opl": Formula("MAX(0,({amc}-MAX({lcap},{rtspp}))*{energy})", paid.opl)}
    if is_storage:
        return loss | {"amc": Formula("{afc}+{vom}", paid.amc), "energy": Formula("{rtmg}", paid.energy)}
    fuel, output = ("MAX(0,{amf}-{at_lsl}/4)", "MAX(0,{rtmg}-{lsl}/4)") if is_ruc else ("{amf}", "{rtmg}")
    return loss | {
        "amc": Formula("{ahr}*{wafp}+{vom}", paid.amc),
        "mep": Formula(f"{fuel}/{{ahr}}", paid.mep),
        "energy": Formula(f"MIN({output},{{mep}})", paid.energy),
    }


def amount_formula(paid: Payment, loss: str) -> Formula:
    return Formula(f"-{rounded(loss, paid.opl + paid.adjopl)}", dollars(paid.cents))


def when_cells(interval: Interval) -> dict[str, object]:
    day, hour_ending, quarter, _ = label(interval)
    return {"day": day, "hour": hour_ending, "quarter": quarter, "time": wording.interval(interval)}
