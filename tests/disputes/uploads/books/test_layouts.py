"""Books that need no question. Each group is one set of deals, written in many ways."""

import pytest

from disputes.uploads.books.results import totals_of
from tests.disputes.uploads.books.desk import fuel, read, workbook

HEAD = "Deal|Plant|Start|End"
DEAL = "D1|Mesa|2/13/2021|2/14/2021"
DAILY = f"{HEAD}|Daily Volume|Price"
DAY = "Deal|Plant|Gas Day"


def each_of(**books):
    return pytest.mark.parametrize("book", books.values(), ids=books)


def two_days(mmbtu, first, second=None, plant="MESA"):
    return {(plant, 13): (mmbtu, first), (plant, 14): (mmbtu, second or first)}


@each_of(
    total=f"{HEAD}|Total Qty|Price\n{DEAL}|2,000|$5.00",
    id_like_an_index=f"{HEAD}|Dth/d|$/Dth\ngd-4100|Mesa|2/13/2021|2/14/2021|1000|5",
    per_day=f"{HEAD}|Dth/d|$/Dth\n{DEAL}|1000|5",
    run_together="DEALID|PLANTNAME|BEGDATE|ENDDATE|DAILYVOLUME|FIXEDPRICE\n7|MESA|20210213|20210214|1000|5",
    camel=(
        "TradeId|Facility|FlowStartDt|FlowEndDt|MMBtuPerDay|UnitPrice\n"
        "7|Mesa Plant|13-Feb-21|14-Feb-21|1000|5"
    ),
    mdth=f"{HEAD}|Volume (MDth/day)|Price ($/Dth)\n{DEAL}|1.0|5",
    thousands=f"{HEAD}|Total MMBtu (000s)|Price\n{DEAL}|2|5",
    therms_in_cents=f"{HEAD}|Therms per day|Price (cents/therm)\n{DEAL}|10000|50",
    hourly=f"{HEAD}|MMBtu/hr|Price\n{DEAL}|41.66666666666|5",
    units_in_cells=f"{HEAD}|Volume|Price\n{DEAL}|1,000 Dth/d|$5.00/Dth",
    unit_column=f"{HEAD}|Volume|UOM|Price|UOM\n{DEAL}|10000|therms/day|5|MMBtu",
    frequency=f"{HEAD}|Volume|Vol Type|Price\n{DEAL}|1000|Per Day|5",
    row_of_units=f"{HEAD}|Volume|Price\n||||(MMBtu/day)|($/MMBtu)\n{DEAL}|1000|5",
    upper_header=f"||Flow||Daily|\n{HEAD}|Volume|Price\n{DEAL}|1000|5",
    upper_group=f"||||Volume (Dth)||\n{HEAD}|Daily|Total|Price\n{DEAL}|1000|2000|5",
    note=f"Volumes are in MDth per day\n\n{HEAD}|Volume|Price\n{DEAL}|1|5",
    footnote=f"{HEAD}|Volume|Price\n{DEAL}|2000|5\n\nAll quantities are totals for the term shown.",
    amount_proves_daily=f"{HEAD}|Volume|Price|Amount\n{DEAL}|1000|5|10000",
    amount_proves_total=f"{HEAD}|Volume|Price|Value\n{DEAL}|2000|5|(10,000.00)",
    total_proves_daily=f"{HEAD}|Volume|Price|Total\n{DEAL}|1000|5|10000",
    amount_proves_thousands=f"{HEAD}|Daily Volume|Price ($/Dth)|Amount\n{DEAL}|1|5|10000",
    amount_alone=f"{HEAD}|Total MMBtu|Total Cost ($)\n{DEAL}|2000|10000",
    mcf_priced_by_heat=f"{HEAD}|Mcf/d|Btu/scf|Price ($/MMBtu)\n{DEAL}|800|1250|5",
    mcf_priced_by_mcf=f"{HEAD}|Mcf/d|Btu Factor|Price ($/Mcf)\n{DEAL}|800|1.25|6.25",
    mcf_beside_mmbtu=f"{HEAD}|Total Mcf|Total MMBtu|$/Mcf\n{DEAL}|1600|2000|6.25",
    amount_proves_the_prices_unit=f"{HEAD}|Total Mcf|Btu|Price|Amount\n{DEAL}|1600|1.25|5|10000",
    allocated_not_nominated=f"{HEAD}|Nominated Dth/d|Allocated Dth/d|Price\n{DEAL}|1200|1000|5",
    percent=f"{DAILY}|Alloc %\n{DEAL}|4000|5|25",
    fraction=f"{DAILY}|Share\n{DEAL}|4000|5|0.25",
    run_in_one_cell="Deal|Plant|Flow Dates|Dth/day|Price\nD1|Mesa|Feb 13-14, 2021|1000|5",
    year_in_title="Gas buys, February 2021\nDeal|Plant|Term|Dth/day|Price\nD1|Mesa|2/13 - 2/14|1000|5",
    count_of_days="Deal|Plant|Start|Days|Dth/day|Price\nD1|Mesa|2/13/2021|2|1000|5",
    nine_to_nine=f"{DAILY}\nD1|Mesa|2/13/2021 9:00 AM|2/15/2021 9:00 AM|1000|5",
    end_proved_exclusive=(
        f"{DAILY}|Total Volume\nD1|Mesa|2/13/2021|2/14/2021|1000|5|1000\n"
        "D2|Mesa|2/14/2021|2/15/2021|1000|5|1000"
    ),
    term_beside_each_day=f"{HEAD}|Flow Date|Volume|Price\n{DEAL}|2/13/2021|1000|5\n{DEAL}|2/14/2021|1000|5",
    day_columns="Deal|Plant|Price|2/13/2021|2/14/2021|2/15/2021|Total\nD1|Mesa|5|1000|1000|-|2000",
    day_numbers="Mesa - Feb 2021\nSupplier|Price|12|13|14\nAcme|5||1000|1000",
    day_pairs="2021 storm\n||Sat 2/13||Sun 2/14|\nDeal|Plant|Dth|Price|Dth|Price\nD1|Mesa|1000|5|1000|5",
    plant_columns="Gas Day|Price|Mesa (Dth)|Bluff (Dth)\n2/13/2021|5|1000|0\n2/14/2021|5|1000|",
    packages="Mesa\nDate|Baseload Dth|Baseload Price|Swing Dth|Swing Price|Total Dth|Total $\n"
    "2/13/2021|500|4|500|6|1000|5000\n2/14/2021|1000|5|||1000|5000",
    outline="Plant|Gas Day|Volume|Price\nMesa|2/13/2021|400|5\n||600|5\n|2/14/2021|1000|5",
    headings=(
        "Supplier|Volume|Price\nPlant: Mesa\nGas Day: 2/13/2021\nAcme|1000|5\nGas Day: 2/14/2021\nAcme|1000|5"
    ),
    days_of_the_month="Mesa, February 2021\nDay|Dth|Price\n13|1000|5\n14|1000|5",
    kinds_of_supply="Gas Day|Plant|Baseload Dth|Swing Dth|Price\n2/13/2021|Mesa|500|500|5\n"
    "2/14/2021|Mesa|1000||5",
    tab_of_notes=workbook(Deals=f"{HEAD}|Volume|Price\n{DEAL}|1|5", Notes="Volumes are in MDth per day"),
    tab_for_each_day=workbook(
        **dict.fromkeys(("2021-02-13", "Feb 14, 2021"), "Plant|Dth|Price\nMesa|1000|5")
    ),
    suppliers_across="Mesa\n\nGas Day|Acme LLC||Best LP||All suppliers|\n|Dth|$/Dth|Dth|$/Dth|Dth|WACOG\n"
    "2/13/2021|500|4|500|6|1000|5\n2/14/2021|||1000|5|1000|5",
    suppliers_own_title=f"Sales Statement\n{DAILY}\n{DEAL}|1000|5",
    term_date=f"Deal|Plant|Start|Term Date|Dth/d|Price|Transport K\n{DEAL}|1000|5|7712",
    words_of_power=f"{DAILY}|Description|Notes\n{DEAL}|1000|5|Weekend peak supply|per phone call",
    amended_alone=f"{DAILY}|Status\n{DEAL}|1000|5|Amended",
    stacked_rows=(
        "Feb 2021\nDeal|Plant|Item|12|13|14|Total\nD1|Mesa|Volume (Dth)|-|1000|1000|2000\n||Price||5|5|\n"
        "Burn||Dth|3|990|990|1983"
    ),
    deals_across=(
        "Deal|D1|D2|Total\nPlant|Mesa|Mesa|\nPrice|4|6|\n2/13/2021|500|500|1000\n2/14/2021|500|500|1000"
    ),
    time_unit=f"{HEAD}|Position|Quantity|Time Unit|Price Index|Price Diff\n{DEAL}|0|1000|DAY||5",
    fixed_in_words=f"{HEAD}|Qty/Day|Provision\n{DEAL}|1000|Fixed $5.00",
    delivery_charge=f"{DAILY}|Delivery (¢/Dth)|Cost Center\n{DEAL}|1000|4.75|25|4410",
    cut_already=f"{HEAD}|Nom Dth/d|Actual Dth/d|Price|Comment\n{DEAL}|1500|1000|5|Cut at ID2",
    transport=f"{DAILY}|Transport|Demand Charge\n{DEAL}|1000|4.75|0.25|900",
    transport_twice=f"{DAILY}|Transport Rate|Transport $|Total $\n{DEAL}|1000|4.75|0.25|500|10000",
    all_in=f"{DAILY}|Transport ($/Dth)|All-in Price\n{DEAL}|1000|4.75|0.25|5",
    index_as_a_figure=(
        f"{DAY}|Volume|Index|Adder\nD1|Mesa|2/13/2021|1000|4.5|0.5\nD1|Mesa|2/14/2021|1000|5.5|-0.5"
    ),
    harmless_columns=(
        f"#|{DAILY}|Trader|Nom ID|Pipeline|Notes\n1|{DEAL}|1000|5|Desk 2|99812|Gulf|called in late"
    ),
    inflected=f"Deal|Plant|Delivery Began|Delivery Ended|Dth/d|Price\n{DEAL}|1000|5",
    term_quantity=f"{HEAD}|TermQuantityMMBtu|Price\n{DEAL}|2000|5",
    end_by_its_dates="Deal|Plant|Start|Off|Dth/d|Price\n"
    f"{DEAL}|400|5\nD2|Mesa|2/13/2021|2/13/2021|600|5\nD3|Mesa|2/14/2021|2/14/2021|600|5",
    only_date="Plant|As Of|Dth|Price\nMesa|2/13/2021|1000|5\nMesa|2/14/2021|1000|5",
    plant_by_its_name="Deal|Portfolio|Start|End|Dth/d|Price\n" + f"{DEAL}|1000|5",
    volume_by_the_amount=f"{HEAD}|Lifted|$/Dth|Amount\n{DEAL}|2000|5|10000",
    cost_for_each_unit=f"{HEAD}|Dth/d|Cost\n{DEAL}|1000|5",
    average_cost=f"{DAILY}|Avg Cost\n{DEAL}|1000|5|5",
    suppliers_company=f"Acme Gas Co - sales by delivery point\n{DAILY}\n{DEAL}|1000|5",
    cut_beside_what_came=f"{HEAD}|Nom Dth/d|Cut|Delivered Dth/d|Price\n{DEAL}|1200|200|1000|5",
    cut_in_the_schedule=f"{HEAD}|Nom Dth/d|Sched Dth/d|Price|Reason\n{DEAL}|1200|1000|5|Upstream cut",
    transport_on_a_row=f"{DAILY}|Cost Type|Amount\n{DEAL}|1000|4.75|Commodity|9500\n"
    f"{DEAL}|1000|0.25|Variable Transport|500",
    year_month_day="Plant|Yr|Month|Day|Dth|Price\nMesa|2021|Feb|13|1000|5\nMesa|2021|2|14|1000|5",
    dashes=f"{DAILY}\nD1|Mesa|02-13-21|02-14-21|1000|5",
    spreadsheet_day_numbers=f"{DAILY}\nD1|Mesa|44240|44241|1000|5",
    lots=f"{HEAD}|Lots|Lot Size (Dth/d)|Price\n{DEAL}|4|250|5",
    contracts=f"{HEAD}|Contracts|Total MMBtu per Contract|Price\n{DEAL}|4|500|5",
    lots_beside_the_whole=f"{HEAD}|Lots|Lot Size|Dth/d|Price\n{DEAL}|4|250|1000|5",
    index_only_compared=f"Our prices vs GDD HSC\n{DAILY}\n{DEAL}|1000|5",
    buyer_and_seller=f"{DAILY}|We Are\n{DEAL}|1500|5|Buyer\nD2|Mesa|2/13/2021|2/14/2021|500|9|Seller",
    withdrawn=f"{DAILY}|Confirm Status\n{DEAL}|1000|5|Executed\n{DEAL}|500|9|Withdrawn",
    not_traded=f"{DAILY}|Outcome\n{DEAL}|1000|5|Done\n{DEAL}|500|9|Did not trade",
    call_option=f"{DAILY}|Instrument\n{DEAL}|1000|5|Physical\n{DEAL}|500|9|Gas Daily Call Option",
    utility_bill="Mesa\nDate|Item|Dth|Rate|Amount\n2/13/2021|Gas sales|1000|5|5000\n"
    "2/14/2021|Gas sales|1000|5|5000\n2/28/2021|Monthly meter fee|||850",
    references="Txn|Plant|Gas Day|Dth|Price\nA101|Mesa|2/13/2021|1000|5\nA107|Mesa|2/14/2021|1000|5",
    time_of_canceling=f"{DAILY}|cancelledAt\n{DEAL}|1000|5|\n{DEAL}|500|9|2021-02-12T11:00:00-06:00",
    canceled_in_a_remark=f"{DAILY}|Notes\n{DEAL}|1000|5|\n{DEAL}|500|9|cancelled by seller before flow",
    penalty_as_a_tier=f"{DAILY}|Tier\n{DEAL}|1000|5|Baseload\n{DEAL}|500|25|Overrun penalty",
    dotted="Plant|Eff From|Eff To|Quantity.Value|Quantity.Periodicity|Price.Value\n"
    "Mesa|2/13/2021|2/14/2021|2000|Per Contract Term|5",
    total_over_its_days=f"Row Type|{DAY}|Dth|Price\nDeal total|D1|Mesa||2000|5\n"
    "Day|D1|Mesa|2/13/2021|1000|5\nDay|D1|Mesa|2/14/2021|1000|5",
    cover=workbook(Cover="Download|\nRun on|2021-03-01", Deals=f"{DAILY}\n{DEAL}|1000|5"),
    side_by_side="Mesa\n\nPurchases||||Sales\nGas Day|Dth|Price||Gas Day|Dth|Price\n"
    "2/13/2021|1000|5||2/14/2021|500|9\n2/14/2021|1500|5",
    two_views_of_one_deal=f"{HEAD}|Desk Dth/d|Desk Price|Invoice Dth/d|Invoice Price|Paid $\n"
    f"{DEAL}|500|5|400|5|4000\nD2|Mesa|2/13/2021|2/14/2021|600|5|600|5|6000",
    short_term=f"{DAILY}|Deal Type\n{DEAL}|1000|5|Short Term",
    customer_is_us=f"{DAILY}|Sold To\n{DEAL}|1000|5|Our Power LLC",
    supplier_called_total=(
        "Supplier|Plant|Gas Day|Volume|Price\nTotal Gas & Power|Mesa|2/13/2021|1000|5\n"
        "Total|Mesa|2/14/2021|1000|5"
    ),
)
def test_a_thousand_a_day_at_five_dollars(book):
    assert fuel(read(book)) == two_days(1000, 5000)


@each_of(
    one_cell=f"{DAILY}\n{DEAL}|1000|GDD HSC + 0.15",
    in_cents=f"{DAILY}\n{DEAL}|1000|Gas Daily Houston Ship Channel plus 15¢",
    two_columns=f"{HEAD}|Daily Volume|Index|Adder\n{DEAL}|1000|GD_HSC|0.15",
    adder_in_cents=f"{HEAD}|Daily Volume|Index|Adder (¢/MMBtu)\n{DEAL}|1000|HSC|15",
    ice=f"{DAILY}|Product|Hub\n{DEAL}|1000|0.15|NG Firm Phys, ID, GDD|HSC",
    price_type=f"{DAILY}|Price Type|Index\n{DEAL}|1000|0.15|Index|GDD HSC",
    hub_apart=f"{DAILY}|Hub\n{DEAL}|1000|GDD +.15|HSC",
    average_shown=f"{DAILY}|Index|Spread\n{DEAL}|1000|150.15|GDD HSC|0.15",
    row_for_each_day=(
        f"{DAY}|Volume|Pricing\nD1|Mesa|2/13/2021|1000|HSC+0.15\nD1|Mesa|2/14/2021|1000|HSC+0.15"
    ),
    index_by_its_name=f"{HEAD}|Dth/d|Marker|Plus/Minus\n{DEAL}|1000|GDD HSC|0.15",
    by_initial=f"{DAILY}|Fixed/Index|Location\n{DEAL}|1000|0.15|I|HSC",
    index_in_the_title=f"Bought at Gas Daily HSC\n{HEAD}|Dth/d|Premium\n{DEAL}|1000|0.15",
    index_in_a_note=f"{DAILY}\n{DEAL}|1000|0.15\n\nPrices are adders to GDD HSC.",
    index_in_the_header=f"{HEAD}|Dth/d|GDD HSC +\n{DEAL}|1000|0.15",
    adder_first=f"{DAILY}\n{DEAL}|1000|15 cents over HSC",
    index_in_the_product=f"{DAILY}|Contract Type|Market\n{DEAL}|1000|0.15|Gas Phys Index|HSC",
    in_mcf=f"{HEAD}|Mcf/day|Btu factor|Price\n{DEAL}|800|1.25|GDD HSC + $0.15",
)
def test_an_index_deal_stays_one_deal_with_its_formula(book):
    reading = read(book)
    assert fuel(reading) == two_days(1000, 100_150, 200_150)
    assert [(each.reference, each.index, float(each.adder)) for each in reading.deals] == [
        ("D1", "GDD HSC", 0.15)
    ]


LIVE = f"{DEAL}|1000|5"
OTHER = "D2|Mesa|2/13/2021|2/14/2021|3000|9"


@each_of(
    canceled=f"{DAILY}|Status\n{LIVE}|Confirmed\n{OTHER}|CANCELLED",
    flag=f"{DAILY}|Void?\n{LIVE}|N\n{OTHER}|Y",
    not_current=f"{DAILY}|IsCurrent\n{LIVE}|1\n{OTHER}|0",
    remark=f"{DAILY}|Comments\n{LIVE}|\n{OTHER}|void",
    header_not_known=f"{DAILY}|Phase\n{LIVE}|Active\n{OTHER}|Busted",
    future=f"{DAILY}|Product\n{LIVE}|NG Firm Phys, FP\n{OTHER}|NG LD1 Futures",
    charge_of_a_canceled_deal=f"{DAILY}|Type|Amount|Status\n{LIVE}|Gas|10000|\n{OTHER}|Gas|54000|Void\n"
    "D2|Mesa|2/13/2021|2/14/2021|3000|0.1|Transport|600|",
    marked_reversed=f"{DAILY}|Status\n{LIVE}|Active\n{OTHER}|Reversed",
    usual_status="\n".join(
        [
            f"{DAILY}|Status",
            *(f"A{n}|Mesa|2/13/2021|2/14/2021|250|5|Blessed" for n in range(4)),
            f"{OTHER}|Void",
        ]
    ),
    swap=f"{DAILY}|Instrument\n{LIVE}|Physical Gas\n{OTHER}|Gas Daily Swap",
    power=f"{DAILY}|UOM\n{LIVE}|MMBtu\n{OTHER}|MWh",
    version=f"{DAILY}|Rev\n{LIVE}|10\n{DEAL}|3000|9|9",
    rejected_version=f"{DAILY}|Rev|Status\n{LIVE}|1|Confirmed\n{DEAL}|3000|9|2|Rejected",
    market=f"{DAILY}|Market\n{LIVE}|Phys Gas Fixed\n{OTHER}|Fin Basis Swap",
    replaced=f"{DAILY}|Replaces\n{OTHER}|\n{LIVE}|D2",
    reversed=f"{DAILY}\n{DEAL}|3000|9\n{DEAL}|-3000|9\n{LIVE}",
    section=f"{DAILY}\nPurchases\n{LIVE}\nFinancial swaps\n{OTHER}",
    second_table=(
        f"{DAILY}\n{LIVE}\n\nCanceled deals\nDeal|Plant|Gas Day|Volume|Price\nD2|Mesa|2/13/2021|3000|9"
    ),
    subtotal=f"{DAILY}\n{LIVE}\nSubtotal|Mesa|2/13/2021|2/14/2021|1000|5\nGrand Total||||1000|",
    bare_total=f"{DAILY}\n{DEAL}|400|5\nD3|Mesa|2/13/2021|2/14/2021|600|5\n||||1000|",
    page_break=f"{DAILY}\n{DEAL}|400|5\nPage 1 of 2\n{DAILY}\nD3|Mesa|2/13/2021|2/14/2021|600|5",
    summary_below=f"{DAILY}\n{LIVE}\n\nPlant|Total MMBtu|Amount\nMesa|2000|10000",
    reservation=(
        f"{DAILY}|Description|Amount\n{LIVE}|Gas|10000\n{DEAL}|9000|0.3|Firm transport reservation|5400"
    ),
    no_volume=f"{DAILY}\n{LIVE}\nD2|Mesa|2/13/2021|2/14/2021|0|9",
)
def test_a_row_that_is_not_fuel_is_left_out(book):
    assert fuel(read(book)) == two_days(1000, 5000)


BOUGHT = f"{DAY}|Volume|Price|{{}}\nD1|Mesa|2/13/2021|1000|5|{{}}\nD2|Mesa|2/13/2021|1000|15|{{}}\n"
SOLD = "S1|Mesa|2/13/2021"


@each_of(
    side=BOUGHT.format("B/S", "B", "B") + f"{SOLD}|500|40|S",
    negative=BOUGHT.format("Trader", "a", "b") + f"{SOLD}|(500)|40|c",
    both=BOUGHT.format("Action", "Bought", "Bought") + f"{SOLD}|-500|40|Sold",
    description=BOUGHT.format("Description", "Gas purchase", "Gas purchase") + f"{SOLD}|500|40|Gas sale",
    packages="Gas Day|Plant|Base Purchase Dth|Base Purchase Price|Swing Purchase Dth|Swing Purchase Price|"
    "Sold Dth|Sold Price\n2/13/2021|Mesa|1000|5|1000|15|500|40",
    any_header=BOUGHT.format("Code", "Buy", "Buy") + f"{SOLD}|500|40|Resale",
    buyback=BOUGHT.format("Description", "Gas", "Gas") + f"{SOLD}|(500)|40|Buyback of customer gas",
    customer=BOUGHT.format("Supplier|Customer", "Acme|", "Best|") + f"{SOLD}|500|40||Acme",
    heading=BOUGHT.format("Trader", "a", "b") + f"SALES\n{SOLD}|500|40|c",
    columns="Gas Day|Plant|Bought Dth|Sold Dth|Price\n2/13/2021|Mesa|2000||10\n2/13/2021|Mesa||500|40",
    parties=(
        "Gas Day|Plant|Buyer|Seller|Dth|Price\n2/13/2021|Mesa|Us|Acme|1000|5\n"
        "2/13/2021|Mesa|Us|Best|1000|15\n2/13/2021|Mesa|Acme|Us|500|40"
    ),
)
def test_a_sale_that_names_no_purchase_lowers_them_all(book):
    assert fuel(read(book)) == {("MESA", 13): (1500, 15_000)}


@each_of(
    column=BOUGHT.format("Sells Back", "", "") + f"{SOLD}|500|40|D2",
    original=BOUGHT.format("Orig Deal", "", "") + f"{SOLD}|-500|40|D2",
    remark=BOUGHT.format("Notes", "", "") + f"{SOLD}|-500|40|sellback of D2",
    any_headers="Doc|Plant|Gas Day|Dth|Price|Applies\nA-1|Mesa|2/13/2021|1000|5|\n"
    "A-2|Mesa|2/13/2021|1000|15|\nA-3|Mesa|2/13/2021|-500|40|A-2",
    same_reference=BOUGHT.format("Trader", "", "") + "D2|Mesa|2/13/2021|-500|40|",
)
def test_a_sale_that_names_its_purchase_lowers_only_that(book):
    assert fuel(read(book)) == {("MESA", 13): (1500, 12_500)}


@each_of(
    cents="Ticket|Unit|Date|Gallons|Btu/gal|Price (cpg)|Freight\nT1|Diesel 1|2/13/2021|8400|140,000|250|300",
    barrels="Ticket|Unit|Date|Barrels|MMBtu/bbl|$/gal|Freight ($)\nT1|Diesel 1|2/13/2021|200|5.88|2.50|300",
    net="Heat content: 0.14 MMBtu/gal\nBOL|Unit|Date|Gross Gal|Net Gal|Rack Price|Markup|Freight\n"
    "T1|Diesel 1|2/13/2021|8450|8400|2.40|0.10|300",
)
def test_oil(book):
    assert fuel(read(book)) == {("DIESEL_1", 13): (1176, 21_300)}


@each_of(
    rows=f"{DAY}|Volume|Price|Alloc %\nD1|Mesa|2/13/2021|1000|5|70%\nD1|Bluff|2/13/2021|1000|5|30%",
    shared_already=f"{DAY}|Volume|Price|Alloc %\nD1|Mesa|2/13/2021|700|5|70%\nD1|Bluff|2/13/2021|300|5|30%",
    columns="Deal|Gas Day|Volume|Price|Mesa %|Bluff %\nD1|2/13/2021|1000|5|70|30",
)
def test_a_deal_is_allocated_between_plants_once(book):
    assert fuel(read(book)) == {("MESA", 13): (700, 3500), ("BLUFF", 13): (300, 1500)}


def test_a_months_strip_stands_in_for_dates_that_are_blank():
    book = f"{DAILY}|Term\nD1|Mesa|||10|2|Feb-2021\n{OTHER}|Custom"
    assert fuel(read(book)) == {
        ("MESA", day): (3010, 27_020) if day in (13, 14) else (10, 20) for day in range(1, 29)
    }


def test_a_discount_is_taken_off_the_index():
    book = f"{HEAD}|Dth/d|Index|Premium (cents)|Discount (cents)\n{DEAL}|1000|HSC||15"
    assert fuel(read(book)) == two_days(1000, 99_850, 199_850)


def test_a_meter_is_known_without_its_leading_zeros():
    assert fuel(read("Gas Day|Meter|Dth|Price\n2/13/2021|4417|1000|5")) == {("004417", 13): (1000, 5000)}


def test_a_unit_beside_its_plant_takes_the_whole():
    book = "Gas Day|Plant|Unit|Dth|Price\n2/13/2021|Mesa|CT2|1000|5"
    assert fuel(read(book)) == {("MESA_CT2", 13): (1000, 5000)}


def test_retained_fuel_is_paid_for_and_does_not_arrive():
    book = f"{DAY}|Receipt Dth|Fuel %|Delivered Dth|Price|Amount\nD1|Mesa|2/13/2021|1000|2|980|5|5000"
    assert fuel(read(book)) == {("MESA", 13): (980, 5000)}


def test_a_tab_for_each_plant_beside_a_summary_and_a_tab_of_prices():
    tab = "Deal|Gas Day|Dth|Price\n{}|2/13/2021|1000|{}".format
    reading = read(
        workbook(
            Summary="Plant|Gas Day|Dth|Avg Price\nMesa|2/13/2021|1000|5",
            Mesa=tab("D1", 5),
            Bluff=tab("D2", "Katy - 1"),
            Prices="Gas Day|Katy|Carthage\n2/13/2021|8|9",
        )
    )
    assert fuel(reading) == {("MESA", 13): (1000, 5000), ("BLUFF", 13): (1000, 7000)}
    assert {(each.index, each.price) for each in reading.gas_prices} == {("KATY", 8), ("CARTHAGE", 9)}


def test_merged_cells_and_a_unit_in_a_numbers_format():
    def dress(book):
        sheet = book.get_worksheet_by_name("Deals")
        sheet.merge_range("B1:C1", "Flow")
        sheet.merge_range("D3:D4", "Mesa")
        for row in (2, 3):
            sheet.write(row, 4, 0.5, book.add_format({"num_format": '0.0" MDth/d"'}))

    rows = map("{}|2/13/2021|2/14/2021|||{}".format, ("D1", "D2"), (4, 6))
    book = workbook(dress, Deals="\n".join(["|", "Deal|From|To|Plant|Volume|Price", *rows]))
    assert fuel(read(book)) == two_days(1000, 5000)


@each_of(
    day_in_a_cell="Run March 2021\nPlant|Flow Month|Day|Dth|Price\nMesa|202102|13|1000|5",
    day_in_a_header="Run March 2021\nPlant|Month|Price|12|13|14\nMesa|Feb 2021|5||1000|",
)
def test_a_column_of_months_overrules_the_title(book):
    assert [str(each.gas_day) for each in totals_of(read(book).deals)] == ["2021-02-13"]


@pytest.mark.parametrize("term", ["12/31/2020 - 1/1", "Dec 31 - Jan 1, 2021", "12/31/2020 - 1/1/2021"])
def test_a_run_over_new_year_may_give_the_year_of_either_end(term):
    deals = read(f"Plant|Term|Dth/d|Price\nMesa|{term}|1000|5").deals
    assert [str(each.gas_day) for each in totals_of(deals)] == ["2020-12-31", "2021-01-01"]


def test_an_unreadable_heat_content_in_a_note_is_no_fault_of_rows_that_need_none():
    book = f"Heat content 1,02\n{DAILY}\n{DEAL}|1000|5"
    assert fuel(read(book)) == two_days(1000, 5000)
