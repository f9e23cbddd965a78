"""Hypothesis strategies for random lifetimes, built from every family and combinator."""

import numpy as np
from hypothesis import strategies as st

import burnin as bi


def log_uniform(low, high):
    """Numbers spread evenly over the decades from `low` to `high`, with four digits."""
    return st.floats(np.log(low), np.log(high)).map(lambda x: float(f"{np.exp(x):.4g}"))


scales = log_uniform(0.1, 10)
shares = st.floats(0.02, 0.98).map(lambda x: round(x, 3))
time_units = st.sampled_from([1e-9, 1e-4, 0.37, 3600.0, 1e9])


def bathtub(height, start, floor, end, growth):
    """A hazard that falls to `floor` at `start`, and rises again from `end`."""
    return bi.Piecewise(
        {
            0: lambda t: floor + height * (1 - t / start) ** 2,
            start: floor,
            end: lambda t: floor + growth * (t - end) ** 2,
        }
    )


bathtubs = st.builds(
    bathtub,
    log_uniform(0.1, 10),
    log_uniform(0.05, 1),
    log_uniform(0.02, 2),
    log_uniform(1.5, 10),
    log_uniform(0.05, 2),
)


@st.composite
def steps(draw):
    """A hazard that jumps between constants, some of which may be zero."""
    starts = draw(st.lists(scales, min_size=1, max_size=3, unique=True))
    rates = [draw(st.one_of(st.just(0.0), log_uniform(0.05, 3))) for _ in starts]
    return bi.Piecewise(dict(zip([0, *sorted(starts)], [*rates, draw(scales)], strict=True)))


families = st.one_of(
    st.builds(bi.Exponential, scales),
    st.builds(bi.Weibull, log_uniform(0.3, 6), scales),
    st.builds(bi.Gamma, log_uniform(0.3, 8), scales),
    st.builds(bi.Lognormal, st.floats(-2, 2).map(lambda x: round(x, 2)), log_uniform(0.2, 1.5)),
    bathtubs,
    steps(),
)


def _combined(parts):
    return st.one_of(
        st.builds(lambda a, b, w: bi.Mixture([a, b], [w, 1 - w]), parts, parts, shares),
        st.builds(lambda a, b: bi.Series([a, b]), parts, parts),
        st.builds(lambda a, b, f: bi.Series([bi.LimitedFailure(a, f), b]), parts, parts, shares),
        st.builds(lambda a, q: a.after(a.ppf(q)), parts, shares),
        st.builds(lambda a, c: a.time_scaled(c), parts, scales),
        st.builds(lambda a, c: a.time_scaled(lambda t: t + c * t * t), parts, scales),
        st.builds(lambda a, c: a.hazard_scaled(c), parts, log_uniform(0.2, 5)),
        st.builds(lambda a, c: a.hazard_scaled(lambda t: 1 - 0.5 * np.exp(-c * t)), parts, scales),
    )


_once = _combined(families)

proper_lifetimes = st.one_of(families, _once, _combined(st.one_of(families, _once)))
"""Lifetimes with a finite mean, nested up to two deep."""

lifetimes = st.one_of(proper_lifetimes, st.builds(bi.LimitedFailure, proper_lifetimes, shares))
"""The same, and also populations in which some units never fail."""
