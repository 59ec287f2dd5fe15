"""The workbook's sheets of costs and payments. Each formula mirrors a rule in `settlement.rules.payments`."""

from collections.abc import Callable
from functools import partial

from disputes.claims.charging import ChargeRow, cost_of, cost_per_mwh_discharged, dischargeable_mwh
from disputes.packages.account import UnitCosts, unit_costs
from disputes.packages.days import ClaimedDay, ClaimedLine
from disputes.packages.fuel_sheets import RESOURCE, FuelSheets, follows_output
from disputes.packages.payment_sheet import PAYMENTS, WHEN, amount_formula, loss_formulas, when_cells
from documents.workbooks import Cells, Formula, Heading, Table, rounded
from settlement.rules.intervals import operating_day
from settlement.rules.money import Exact
from settlement.rules.parameters import parameter
from settlement.rules.payment_calculation import Payment
from settlement.rules.payments import generator_vom, storage_vom
from settlement.rules.rows import CURVE, RuleSet

_SHARED = {each.key: each._replace(width=min(each.width, 12)) for each in PAYMENTS if each.style == "number"}
UNITS = (
    WHEN[0],
    RESOURCE,
    Heading("configuration", "Configuration", "text", 16),
    Heading("category", "Category", "text", 17),
    Heading("point", "Settlement Point", "text", 18),
    Heading("rules", "Rules", "text", 12),
    _SHARED["lcap"],
    *(Heading(key, f"Fuel curve: {key[-1]}", "coefficient", 11) for key in CURVE),
    Heading("pahr", "Proxy heat rate (PAHR)", width=11),
    Heading("heat_rate", "Heat rate submitted", width=11),
    Heading("rom", "Approved O&M (ROM), $/MWh", width=11),
    Heading("stom", "Standard O&M (STOM), $/MWh", width=11),
    Heading("om_rate", "O&M submitted, $/MWh", width=11),
    _SHARED["vom"],
    _SHARED["afc"],
)
CHARGING = (
    WHEN[0],
    RESOURCE,
    Heading("charged_at", "Charged", "text", 26),
    Heading("mwh", "Drawn, MWh"),
    Heading("price", "Price, $/MWh"),
    Heading("efficiency_pct", "Round-trip efficiency, %"),
    Heading("cost", "Cost", "money", 17),
    Heading("out", "To discharge, MWh"),
)
INTERVALS = (
    *WHEN[:3],
    RESOURCE,
    WHEN[3],
    Heading("n", "Interval of the day", "whole", 9),
    *(_SHARED[key] for key in ("rtspp", "lcap", "rtmg")),
    Heading("lsl", "LSL, MW", width=10),
    Heading("hsl", "HSL, MW", width=10),
    Heading("base_point", "Base Point, MW", width=10),
    Heading("at_cap", "Offered at the cap", "whole", 9),
    Heading("instructed", "Dispatch Instruction", "whole", 12),
    Heading("eligible", "Eligible", "whole", 9),
    *(_SHARED[key] for key in ("amf", "wafp")),
    Heading("counts", "Eligible, and ran on its fuel", "whole", 10),
    Heading("x", "Output level, MW", width=10),
    *(_SHARED[key] for key in ("ahr", "afc", "vom", "at_lsl", "amc", "mep", "energy")),
    *(each for each in PAYMENTS if each.key in ("opl", "OPLPAMT")),
    Heading("note", "Note, on the figures as claimed", "text", 60),
)
ELIGIBLE = "IF(OR({rtspp}>={lcap},AND({at_cap}=1,OR({instructed}=1,{base_point}>{lsl}))),1,0)"
OUTPUT_LEVEL = "IF({hsl}>0,MIN(MAX(4*{rtmg},{lsl}),{hsl}),MAX(4*{rtmg},{lsl}))"
VOM = {  # by whether it is storage, and the rule set
    (False, RuleSet.NPRR1086): "IF(ISNUMBER({rom}),{rom},{stom})",
    (False, RuleSet.NPRR1216): "IF(ISNUMBER({rom}),{rom}+{om_rate},MAX({om_rate},{stom}))",
    (True, RuleSet.NPRR1086): "IF(ISNUMBER({om_rate}),{om_rate},{stom})",
    (True, RuleSet.NPRR1216): "MAX({om_rate},{stom})",
}
ABOVE_LSL = "A RUC interval: only what is above LSL counts"


class UnitSheets:
    def __init__(self, fuel: FuelSheets) -> None:
        self.units, self.charging = Table("Units", UNITS, frozen=2), Table("Charging", CHARGING)
        self.payments, self._fuel = Table("Payments", INTERVALS, frozen=4), fuel

    def add_line(self, day: ClaimedDay, line: ClaimedLine) -> range:
        """Its rows on the sheet of payments."""
        costs = {each.configuration: each for each in unit_costs(line)}
        unit_rows = {name: self.units.add(self._unit(line, each))[0] for name, each in costs.items()}
        is_storage = any(each.resource.is_storage for each in costs.values())
        fuel_rows, rows = range(0) if is_storage else self._fuel.add_line(day, line), []
        for paid in line.estimate.payments:
            ran = paid.metered.configuration
            unit = partial(self.units.cell, row=unit_rows[ran])
            burned = {} if is_storage else self._burned(line, paid, fuel_rows)
            rows.append(self._metered(line, paid, unit) | burned | _paid(paid, costs[ran], unit))
        return self.payments.add(*rows)

    def _unit(self, line: ClaimedLine, costs: UnitCosts) -> Cells:
        resource, cost, day = costs.resource, costs.cost, line.terms.operating_day
        if resource.is_storage:
            vom, own = storage_vom(costs.rules, costs.stom, costs.om_rate), {"afc": self._afc(line)}
        else:
            vom = generator_vom(costs.rules, cost.rom if cost else None, costs.stom, costs.om_rate)
            own = (
                {key: getattr(cost, key) for key in ("rom", "pahr", *CURVE * cost.has_curve)} if cost else {}
            )
        return {
            **{
                key: getattr(costs, key)
                for key in ("configuration", "category", "stom", "om_rate", "heat_rate")
            },
            "day": day,
            "resource": resource.resource,
            "point": resource.settlement_point,
            "rules": costs.rules.upper(),
            "lcap": parameter(line.estimate.case.parameters, "LCAP", day),
            "vom": Formula(VOM[resource.is_storage, costs.rules], vom),
            **own,
        }

    def _afc(self, line: ClaimedLine) -> Formula | Exact | None:
        """It has four decimals, so a hundred times it rounds as dollars do."""
        records, afc = line.terms.charging, line.terms.afc
        rows = self.charging.add(*map(_charged, records))
        if not records or afc != cost_per_mwh_discharged(records):
            return afc
        ratio = f"100*SUM({self.charging.cells('cost', rows)})/SUM({self.charging.cells('out', rows)})"
        return Formula(f"{rounded(ratio, 100 * cost_of(records) / dischargeable_mwh(records))}/100", afc)

    def _metered(self, line: ClaimedLine, paid: Payment, unit: Callable[[str], str]) -> dict[str, object]:
        metered, output = paid.metered, self._fuel.output_rows.get(line.terms.key)
        return {
            **when_cells(paid.interval),
            **{key: getattr(metered, key) for key in ("resource", "lsl", "hsl", "base_point")},
            "n": paid.interval - operating_day(line.terms.operating_day).start + 1,
            "rtspp": paid.rtspp,
            "lcap": Formula(unit("lcap"), paid.lcap),
            "rtmg": Formula(self._fuel.output.cell("rtmg", output[paid.interval]), metered.rtmg)
            if output
            else metered.rtmg,
            "at_cap": Exact(int(paid.offered_at_cap)),
            "instructed": Exact(int(metered.dispatch_instruction)),
            "eligible": Formula(ELIGIBLE, int(paid.eligible)),
        }

    def _burned(self, line: ClaimedLine, paid: Payment, rows: range) -> dict[str, object]:
        if not rows:
            return {"amf": paid.amf}
        column = partial(self._fuel.fuel.cells, rows=rows)
        flowing = f'{column("first")},"<="&{{n}},{column("last")},">="&{{n}}'
        mmbtu, cost = (f"SUMIFS({column(key)},{flowing})" for key in ("mmbtu_each", "cost_each"))
        # Deals that meet are spread alike, so any one of them tells how.
        deals = (row for row in line.estimate.inputs.fuel if paid.interval in row.window.intervals)
        weight = "*MAX(0,{rtmg})" if any(map(follows_output, deals)) else ""
        return {
            "amf": Formula(f"{mmbtu}{weight}", paid.amf or 0),
            "wafp": Formula(f'IF({{amf}}>0,{cost}{weight}/{{amf}},"")', paid.wafp),
        }


def _paid(paid: Payment, costs: UnitCosts, unit: Callable[[str], str]) -> dict[str, object]:
    """An interval that is not paid has its formulas too, for whoever tries another price."""
    is_storage = costs.resource.is_storage
    is_ruc = paid.metered.ruc_fuel_granted and not is_storage
    counts = f"IF(AND({{eligible}}=1,{{rtmg}}>0{'' if is_storage else ',{amf}>0'}),1,0)"
    steps = {"afc": Formula(unit("afc"), paid.afc)} if is_storage else _heat_rate(paid, costs, unit, is_ruc)
    steps |= {
        "vom": Formula(unit("vom"), paid.vom),
        **loss_formulas(paid, is_storage=is_storage, is_ruc=is_ruc),
    }
    is_barred = is_ruc and paid.rules == RuleSet.NPRR1216
    return {
        "counts": 0 if is_barred else Formula(counts, int(paid.amc is not None)),
        **{key: Formula(f'IF({{counts}}=1,{each.text},"")', each.value) for key, each in steps.items()},
        "opl": Formula(f"IF({{counts}}=1,{steps['opl'].text},0)", paid.opl),
        "OPLPAMT": amount_formula(paid, "{opl}"),
        "note": paid.why_zero or ABOVE_LSL * is_ruc,
    }


def _heat_rate(
    paid: Payment, costs: UnitCosts, unit: Callable[[str], str], is_ruc: bool
) -> dict[str, Formula]:
    def hourly_fuel(mw: str) -> str:
        a, b, c, d = map(unit, CURVE)
        return f"({a}+{mw}*({b}+{mw}*({c}+{mw}*{d})))"

    cost, ahr, at_lsl = costs.cost, "NA()", "{ahr}*{lsl}"
    if costs.heat_rate is not None:
        ahr = unit("heat_rate")
    elif cost and cost.rom is None:
        ahr = unit("pahr")
    elif cost and cost.has_curve:
        ahr, at_lsl = f"{hourly_fuel('{x}')}/{{x}}", hourly_fuel("{lsl}")
    steps = {"x": Formula(OUTPUT_LEVEL, paid.x), "ahr": Formula(ahr, paid.ahr)}
    return steps | ({"at_lsl": Formula(at_lsl, paid.fuel_at_lsl)} if is_ruc else {})


def _charged(record: ChargeRow) -> Cells:
    return record._asdict() | {
        "day": record.operating_day,
        "cost": Formula("{mwh}*{price}", cost_of([record])),
        "out": Formula("{mwh}*{efficiency_pct}/100", dischargeable_mwh([record])),
    }
