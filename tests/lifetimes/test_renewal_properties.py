"""What holds for the renewal function of every lifetime."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from burnin.lifetimes.renewal import renewals_after
from tests.strategies import lifetimes, log_uniform, shares


def typical_time(life, share):
    return life.ppf(share * life.cdf(np.inf))


@given(lifetimes, st.lists(log_uniform(1e-9, 1e4), min_size=1, max_size=12))
def test_bounds_and_growth(life, multiples):
    times = typical_time(life, 0.5) * np.sort(multiples)
    renewals, failed = life.renewal_function(times), life.cdf(times)
    assert (np.diff(renewals) >= 0).all()
    assert (renewals >= failed * (1 - 1e-9)).all()
    assert (renewals * life.sf(times) <= failed * (1 + 1e-6)).all()
    # Wald's identity, for lives cut short at t, which add up to between t and 2 t.
    lives = times / life.restricted_mean(times)
    assert (lives <= (1 + renewals) * (1 + 1e-6)).all()
    assert (1 + renewals <= 2 * lives).all()


@given(lifetimes, log_uniform(0.1, 30))
def test_the_renewal_equation(life, multiple):
    # The last renewal before t is followed by a survivor: the integral of S(t - x) dM(x) is F(t).
    # Integrated once more, that is (1 + M) * S = t, which needs neither density.
    time = typical_time(life, 0.5) * multiple
    graded = np.geomspace(1e-10, 1, 120) * time
    features = np.r_[graded, life.breakpoints]
    edges = np.unique(np.r_[features, time - features, np.linspace(0, time, 200)].clip(0, time))
    nodes, weights = np.polynomial.legendre.leggauss(6)
    half = np.diff(edges)[:, None] / 2
    points = (edges[:-1, None] + half * (1 + nodes)).clip(0, time)
    integrand = (1 + life.renewal_function(points)) * life.sf(time - points)
    assert abs((half * weights * integrand).sum() / time - 1) < 1e-7


@given(lifetimes, shares, log_uniform(0.1, 5))
def test_the_slope_adds_up_to_the_change(life, share, multiple):
    age, period = typical_time(life, share), typical_time(life, 0.5) * multiple
    ages = age * (1 + np.linspace(1e-3, 2e-3, 3))
    renewals, slopes = renewals_after(life, ages, period)
    width = ages[-1] - ages[0]
    change = renewals[-1] - renewals[0]
    # A jump in the hazard may fall between the ages, so only the slopes' range is binding.
    slack = 1e-3 * width * np.abs(slopes).max() + 2e-7 * renewals[0]
    assert slopes.min() * width - slack <= change <= slopes.max() * width + slack
