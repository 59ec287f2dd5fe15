"""What a trader's own headers probably mean. A person confirms each guess before it is used."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from settlement.rules.rows import Unit
from settlement.tables import Table
from settlement.tables.cells import squeezed

SYNONYMS = {
    "deal": "deal id, deal no, deal number, deal ref, trade id, trade no, trade ref, ticket, confirm, ref, "
    "reference, contract",
    "resource": "plant, generator, station, facility, asset, battery, unit name, site",
    "gas_day": "flow date, gas date, flow day, first gas day, flow start, from gas day, delivery date, date",
    "last_gas_day": "flow end, to gas day, through, thru, last day",
    "start": "start time, from, begin, start date",
    "end": "end time, to, until, end date",
    "quantity": "volume, vol, qty, dth, mmbtu, mcf, total volume, allocated volume, share",
    "daily_quantity": "daily volume, daily qty, dth day, mmbtu day, dth d, mmbtu d, mcf day, volume per day",
    "share_pct": "percent, share percent, allocation, pct",
    "deal_quantity": "deal volume, total deal volume, contract quantity, whole quantity",
    "unit": "uom, units, unit of measure",
    "heat_content": "btu factor, heating value, hhv",
    "price": "unit price, fixed price, gas price, rate, lmp, spp",
    "variable_charges": "transport, transportation, variable, commodity charge",
    "fixed_charges": "fees, demand charge, reservation, reservation fee, penalty, fixed",
    "retention_pct": "fuel retention, fuel loss, shrink, shrinkage",
    "kind": "type, deal type, buy sell, side",
    "supplier": "counterparty, cpty, seller, vendor, marketer",
    "buyer": "owner, plant owner",
    "invoice_number": "invoice, invoice no, inv, inv no",
    "trade_date": "traded, deal date",
    "operating_day": "date, day, op day, oper day, delivery date",
    "afc": "charging cost, charge cost, cost per mwh",
    "om_rate": "o m, vom, ivc, variable o m",
    "stated_amount": "amount claimed",
    "mwh": "charged, mwh charged, charged mwh, charge mwh, energy",
    "efficiency_pct": "efficiency, rte, round trip efficiency",
    "charged_at": "when, time, hour, hour ending",
}
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|\$ ?/ ?\w+")
_EACH_DAY = re.compile(r"(/|per) ?d(ay)?\b|daily", re.IGNORECASE)
_DAILY = {"quantity": "daily_quantity", "deal_quantity": "deal_daily_quantity"}


def own_names(table: Table[Any]) -> dict[str, str]:
    return {squeezed(name): each.name for each in table.columns for name in (each.name, *each.aliases)}


def guessed_columns(
    table: Table[Any], headers: Sequence[str], samples: Sequence[Sequence[str]], resources: Collection[str]
) -> dict[str, str]:
    """Our column, or "", for each header. No column is given twice, and its own name comes first."""
    ours, codes = own_names(table), set(map(squeezed, resources))
    likely = {
        squeezed(w): c.name for c in table.columns for w in SYNONYMS.get(c.name, c.name).split(",")
    } | ours
    guesses = {}
    for header, values in zip(headers, samples, strict=True):
        if (
            values
            and all(squeezed(value) in codes for value in values)
            and squeezed(header) in ("unit", "units")
        ):
            guess = "resource"
        elif header.startswith("$") and "price" in ours and "/" in header:
            guess = "price"
        else:
            guess = likely.get(squeezed(header)) or likely.get(squeezed(_ASIDE.sub("", header)), "")
        if not guess and values and all(squeezed(value) in codes for value in values):
            guess = "resource"
        if guess == "quantity" and "%" in header:
            guess = "share_pct"
        guesses[header] = _DAILY.get(guess, guess) if _EACH_DAY.search(header) else guess
    taken = {guess: header for header, guess in reversed(guesses.items())}
    taken |= {guess: header for header, guess in guesses.items() if ours.get(squeezed(header)) == guess}
    return {header: guess if taken[guess] == header else "" for header, guess in guesses.items()}


def guessed_unit(columns: dict[str, str]) -> str:
    """From a header such as "Volume (Mcf)"."""
    words = re.findall(r"[a-z]+", " ".join(h for h, name in columns.items() if "quantity" in name).lower())
    spellings = {unit.lower(): unit for unit in Unit} | {
        "therms": Unit.THERM,
        "gallons": Unit.GAL,
        "barrels": Unit.BBL,
    }
    return next((spellings[word] for word in words if word in spellings), "")
