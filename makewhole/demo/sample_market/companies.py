"""Who is in the sample market. Every company, unit and number is invented."""

from makewhole.demo.invented.storm import Plant
from settlement.rules.money import Exact
from settlement.rules.rows import Category, CostRow, QseRow, ResourceRow

# The visitor plays this claimant and this retailer, and reviews the third.
CLAIMANT, RETAILER, REVIEWED = "PRAIRIE", "LANTERN", "GULFBEND"
# It sold power that it did not have, so it is short of capacity though it serves no load.
TRADER = "LONGSPUR"

NAMES = {
    "PRAIRIE": "Prairie Peakers LLC",
    "GULFBEND": "Gulf Bend Generation LP",
    "LLANO": "Llano Storage Partners",
    "REDBLUFF": "Red Bluff Municipal Utility",
    "MESA": "High Mesa Power",
    "LANTERN": "Lantern Retail Energy",
    "PECAN": "Pecan Grove Electric Cooperative",
    "HARBOR": "Harbor Light Power & Gas",
    "SALTGRASS": "Saltgrass Peaking Company",
    "WRENHOME": "Wren Home Electric",
    "CINDER": "Cinder Creek Steel",
    "LONGSPUR": "Longspur Power Trading",
}
QSES = [QseRow(code, name, f"{900_000_001 + index}") for index, (code, name) in enumerate(NAMES.items())]
ADDRESSES = {
    code: f"{100 * number} Example Street\nAnytown, TX 78700" for number, code in enumerate(NAMES, 2)
}

_PEAK_AND_HEDGED_MW = {
    "LANTERN": (900, 1_450),  # it has bought ahead for too little of its load, so it is short of capacity
    "PECAN": (1_400, 4_400),
    "HARBOR": (650, 1_350),
    "REDBLUFF": (400, 700),
    "MESA": (40, 90),
    "WRENHOME": (220, 700),
    "CINDER": (110, 330),
}
PEAK_MW = {qse: peak for qse, (peak, _) in _PEAK_AND_HEDGED_MW.items()}
HEDGED_MW = {qse: hedged for qse, (_, hedged) in _PEAK_AND_HEDGED_MW.items()}


def _plant(code: str, qse: str, category: Category, hsl: int, configuration: str = "") -> Plant:
    is_storage = category == Category.STORAGE
    row = ResourceRow(code, qse, f"{code.split('_')[0]}_RN", category, "" if is_storage else "gas")
    return Plant(row, hsl, configuration)


PLANTS = {
    plant.row.resource: plant
    for plant in (
        _plant("BLUESTEM_CT1", "PRAIRIE", Category.SIMPLE_CYCLE, 85),
        _plant("BLUESTEM_CT2", "PRAIRIE", Category.SIMPLE_CYCLE, 85),
        _plant("SWITCHGRASS_IC1", "PRAIRIE", Category.RECIPROCATING, 56),
        _plant("BLUESTEM_BESS1", "PRAIRIE", Category.STORAGE, 40),
        _plant("HERON_CC1", "GULFBEND", Category.COMBINED_CYCLE, 420, "HERON_CC1_2X1"),
        _plant("EGRET_ST1", "GULFBEND", Category.GAS_STEAM, 180),
        _plant("GRANITE_BESS1", "LLANO", Category.STORAGE, 100),
        _plant("QUARTZ_BESS1", "LLANO", Category.STORAGE, 50),
        _plant("FERRY_CT1", "REDBLUFF", Category.SIMPLE_CYCLE, 48),
        _plant("FERRY_CT2", "REDBLUFF", Category.SIMPLE_CYCLE, 48),
        _plant("YUCCA_CT1", "MESA", Category.SIMPLE_CYCLE, 70),
        _plant("SOTOL_ST1", "MESA", Category.GAS_STEAM, 60),
        _plant("DUNE_CT1", "SALTGRASS", Category.SIMPLE_CYCLE, 50),
    )
}


def _curve(code: str, rom: str, a: str, b: str, c: str) -> CostRow:
    return CostRow(code, PLANTS[code].configuration, Exact(rom), Exact(a), Exact(b), Exact(c))


COSTS = {
    row.resource: row
    for row in (
        _curve("BLUESTEM_CT1", "4.10", "92", "9.35", "0.0021"),
        _curve("BLUESTEM_CT2", "4.25", "96", "9.41", "0.0024"),
        CostRow("SWITCHGRASS_IC1", pahr=Exact("9.6")),
        _curve("HERON_CC1", "2.80", "410", "6.55", "0.0009"),
        _curve("EGRET_ST1", "5.40", "205", "9.9", "0.0031"),
        CostRow("FERRY_CT1", pahr=Exact("11.2")),
        CostRow("FERRY_CT2", pahr=Exact("11.4")),
        _curve("YUCCA_CT1", "3.90", "80", "9.6", "0.002"),
        CostRow("SOTOL_ST1", pahr=Exact("18.4")),  # above the usual range, which a check points out
        _curve("DUNE_CT1", "4.60", "58", "9.2", "0.003"),
    )
}
