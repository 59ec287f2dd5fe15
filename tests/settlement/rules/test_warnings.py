from dataclasses import replace

import pytest

from settlement.rules.intervals import Window
from settlement.rules.rows import CostRow
from tests.settlement.rules.build import NOON, N, amounts, battery, changed, deal, decide, peaker, warnings

TOMORROW = Window(NOON + 96, NOON + 97)


def test_a_plain_case_has_no_warnings():
    assert warnings(peaker()) == warnings(battery()) == []


@pytest.mark.parametrize(
    ("case", "what"),
    [
        (changed(peaker(), "claims", afc=10), "afc is ignored"),
        (peaker(decisions=[decide("AFC", 10)]), "the AFC decision is ignored"),
        (changed(peaker(), "generation", configuration="1X1"), "the configuration is ignored"),
        (
            peaker(costs=[*peaker().costs, CostRow("UNIT", "1X1")]),
            "a cost row with a configuration is ignored",
        ),
        (changed(peaker(), "costs", pahr=12), "the pahr of UNIT is ignored"),
        (changed(peaker(), "fuel", heat_content=2), "the heat_content of deal D1 is ignored"),
        (peaker(fuel=[deal(), deal(resource="OTHER")]), "the fuel of OTHER is ignored: it has no claim"),
        (peaker(decisions=[decide("WAFP", 1, TOMORROW)]), "it touches no day that is claimed"),
    ],
)
def test_a_value_that_does_not_apply_to_a_generator_gets_a_warning_and_changes_nothing(case, what):
    (warning,) = warnings(case)
    assert what in warning
    assert amounts(case, "OPLPAMT") == {"GEN": -25_125_00}


@pytest.mark.parametrize(
    ("case", "what"),
    [
        (replace(battery(), fuel=[deal()]), "fuel is ignored"),
        (replace(battery(), costs=[CostRow("UNIT", rom=N(50))]), "the cost row is ignored"),
        (replace(battery(), decisions=[decide("AMF", 0)]), "the AMF decision is ignored"),
        (changed(battery(), "generation", ruc_fuel_granted=True), "ruc_fuel_granted is ignored"),
    ],
)
def test_a_value_that_does_not_apply_to_a_battery_gets_a_warning_and_changes_nothing(case, what):
    (warning,) = warnings(case)
    assert what in warning
    assert amounts(case, "OPLPAMT") == {"GEN": -12_507_50}


@pytest.mark.parametrize(
    ("case", "what"),
    [
        (changed(peaker(), "costs", rom=None, pahr=12), "the curve of UNIT is ignored"),
        (peaker(fuel=[deal(TOMORROW)]), "no fuel counts on that day"),
        (peaker(decisions=[decide("EXCLUDE", 5)]), "an exclusion takes none"),
        (peaker(decisions=[decide("EXCLUDE"), decide("ADJOPL", 5)]), "ADJOPL decision for UNIT is not paid"),
    ],
)
def test_a_likely_slip_gets_a_warning(case, what):
    (warning,) = warnings(case)
    assert what in warning
