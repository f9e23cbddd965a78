import math
import tracemalloc

import numpy as np
import pytest

import burnin as bi

PROBLEM = bi.ReliabilityTarget(bi.Exponential(1), mission=0.5, target=0.9)


def test_the_standard_error_is_the_binomial_one_among_shipped_units():
    estimate = bi.simulate(PROBLEM, 1, 300_000, rng=0)
    p, shipped = math.exp(-0.5), 300_000 * math.exp(-1)
    assert estimate.standard_error == pytest.approx(math.sqrt(p * (1 - p) / shipped), rel=0.01)
    assert abs(estimate.mean - p) < 4 * estimate.standard_error


def test_a_seed_fixes_the_estimate():
    assert bi.simulate(PROBLEM, 1, 999, 7) == bi.simulate(PROBLEM, 1, 999, np.random.default_rng(7))
    assert bi.simulate(PROBLEM, 1, 999, 7) != bi.simulate(PROBLEM, 1, 999, 8)


def test_memory_does_not_grow_with_size():
    bi.simulate(PROBLEM, 1, 100, rng=0)
    tracemalloc.start()
    bi.simulate(PROBLEM, 1, 10_000_000, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


def test_a_burn_in_that_ships_nothing_is_an_error():
    with pytest.raises(bi.ConvergenceError, match="came through"):
        bi.simulate(PROBLEM, 100, 1000, rng=0)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((bi.Exponential(1), 1), {}, "problem"),
        ((PROBLEM, -1), {}, "time"),
        ((PROBLEM, math.inf), {}, "never ends"),
        ((PROBLEM, 1, 1), {}, "size"),
        ((PROBLEM, 1), {"max_failures": 2}, "max_failures"),
    ],
)
def test_bad_input(arguments, options, message):
    with pytest.raises(bi.InputError, match=message):
        bi.simulate(*arguments, **options)
