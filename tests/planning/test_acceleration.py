import math

import pytest

import burnin as bi


def factor(use, chamber, energy):
    return bi.arrhenius(use_celsius=use, chamber_celsius=chamber, activation_ev=energy)


def test_matches_the_formula_with_boltzmanns_constant_typed_in():
    expected = math.exp(0.7 / 8.617333262e-5 * (1 / 328.15 - 1 / 398.15))
    assert factor(55, 125, 0.7) == pytest.approx(expected, rel=1e-9)


def test_factors_multiply_along_a_chain_of_temperatures():
    assert factor(-20, 60, 0.4) * factor(60, 150, 0.4) == pytest.approx(factor(-20, 150, 0.4))
    assert factor(60, 60, 1) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-273.15, 100, 0.7), "use_celsius must be above absolute zero"),
        ((25, math.nan, 0.7), "chamber_celsius"),
        ((25, 125, 0), "activation_ev"),
        ((25, 125, 67_000), "electronvolts"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(bi.InputError, match=message):
        factor(*arguments)
