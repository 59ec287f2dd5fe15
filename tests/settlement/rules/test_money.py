from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from settlement.rules.money import cents_text, decimal_text, fixed_text, round_cents, split
from tests.settlement.rules.build import N

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
weights = st.dictionaries(
    st.sampled_from("ABCDEFG"), st.fractions(0, 50, max_denominator=12), min_size=1
).filter(lambda drawn: any(drawn.values()))


@pytest.mark.parametrize(
    ("dollars", "cents"),
    [("0.005", 1), ("-0.005", -1), ("0.025", 3), ("0.00499999999999999999", 0), ("2/3", 67), ("-1/3", -33)],
)
def test_half_a_cent_rounds_away_from_zero(dollars, cents):
    assert round_cents(N(dollars)) == cents


@seeded
@given(st.integers(-(10**15), 10**15))
def test_rounding_agrees_with_decimal_where_decimal_is_exact(mills):
    assert round_cents(N(mills, 1000)) == (Decimal(mills) / 10).to_integral_value(ROUND_HALF_UP)


def test_spare_cents_go_to_the_largest_cut_off_parts():
    # The exact shares are 14.29, 28.57 and 57.14 cents.
    assert split(100, {"A": N(1), "B": N(2), "C": N(4)}) == {"A": 14, "B": 29, "C": 57}


def test_a_tie_goes_to_the_code_that_sorts_first():
    assert split(101, {"Q2": N(1), "Q10": N(1), "Q3": N(1)}) == {"Q10": 34, "Q2": 34, "Q3": 33}


def test_nothing_can_be_split_among_parties_with_no_weight():
    assert split(0, {"A": N(0)}) == {"A": 0}


@seeded
@given(st.integers(-(10**12), 10**12), weights)
def test_shares_add_up_and_each_is_within_a_cent_of_exact(total, weights):
    shares = split(total, {party: N(weight) for party, weight in weights.items()})
    assert sum(shares.values()) == total
    for party, weight in weights.items():
        assert abs(shares[party] - Fraction(total) * weight / sum(weights.values())) < 1


@seeded
@given(st.integers(0, 10**6), weights)
def test_a_refund_mirrors_the_charge_whatever_the_order_of_the_parties(total, weights):
    charged = split(total, {party: N(weight) for party, weight in weights.items()})
    refunded = split(-total, {party: N(weight) for party, weight in reversed(weights.items())})
    assert refunded == {party: -cents for party, cents in charged.items()}


def test_numbers_are_written_without_exponents_or_a_negative_zero():
    assert [cents_text(each) for each in (-4555375, -5, 0)] == ["-45553.75", "-0.05", "0.00"]
    assert [decimal_text(N(each)) for each in ("1200", "-1/8", "1/10000000")] == [
        "1200",
        "-0.125",
        "0.0000001",
    ]
    assert decimal_text(N("-1/3000"), 2) == "0"
    assert decimal_text(N("99.999"), 2) == "100"
    assert fixed_text(N("2.005"), 2) == "2.01"


def test_a_third_is_never_written_as_if_it_were_exact():
    with pytest.raises(ValueError, match="no exact decimal"):
        decimal_text(N("1/3"))
