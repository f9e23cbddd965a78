"""The package against its peers. Each table is a generator of rows, headings first."""

import math
import tempfile
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import integrate, optimize, special, stats

import burnin as bi
from tests.benchmarks import peers, work
from tests.benchmarks.measure import duration, timed


def race(case, runners, error):
    """A row for each runner; the first is ours, and the ratio is each time over ours."""
    ours = None
    for name, runner in runners.items():
        seconds, answer = timed(runner)
        ours = ours or seconds
        yield case, name, duration(seconds), f"{seconds / ours:.3g}", error(answer)


def fitters(ours, others, sample):
    return {name: partial(fit, *sample) for name, fit in {"burnin": ours, **others}.items()}


def weibull():
    yield "Units", "Library", "Time", "Ratio", "Error"
    for size in (1_000, 100_000, 1_000_000):
        sample = work.weibull_sample(size)
        error = partial(relative_error, exact=exact_weibull(*sample))
        yield from race(f"{size:,}", fitters(work.fit_weibull, peers.WEIBULL, sample), error)


def exact_weibull(times, failed):
    """The root of the profile score, by bracketing."""
    logs = np.log(times)

    def score(shape):
        return 1 / shape + logs[failed].mean() - np.average(logs, weights=times**shape)

    shape = optimize.brentq(score, 0.1, 10, xtol=1e-15)
    return shape, ((times**shape).sum() / failed.sum()) ** (1 / shape)


def relative_error(answer, exact):
    return f"{np.abs(np.asarray(answer) / exact - 1).max():.0e}"


def mixture():
    yield "Units", "Library", "Time", "Ratio", "Log-likelihood"
    for size in (1_000, 10_000):
        sample = work.mixture_sample(size)
        score = partial(mixture_log_likelihood, *sample)
        yield from race(f"{size:,}", fitters(work.fit_mixture, peers.MIXTURE, sample), score)


def mixture_log_likelihood(times, failed, parameters):
    share, shape, scale, other_shape, other_scale = parameters
    parts = stats.weibull_min([[shape], [other_shape]], scale=[[scale], [other_scale]])
    terms = np.where(failed, parts.pdf(times), parts.sf(times))
    return f"{np.log([share, 1 - share] @ terms).sum():.6f}"


def renewal():
    yield "Life", "Library", "Time", "Ratio", "Error"
    times = np.linspace(0, 10, 10_000)
    for shape in (2, 0.5):
        exact = sum(special.gammainc(k * shape, times) for k in range(1, 200))
        runners = {
            "burnin": partial(work.renewals, shape, times),
            "relife": lambda shape=shape: peers.relife_renewal(shape, 10, times.size)[1],
        }
        # Absolute error, since a fixed grid has no relative accuracy in its first steps.
        yield from race(
            f"Gamma({shape}, 1)", runners, lambda m, exact=exact: f"{np.abs(m - exact).max():.0e}"
        )


def residual():
    yield "Ages", "Method", "Time", "Ratio", "Error"
    ages = np.linspace(0, 10, 1000)
    runners = {
        "burnin": partial(work.residual_lives, ages),
        "quad, H in closed form": partial(residuals_by_quad, ages, 1e-9),
    }
    yield from race("1,000", runners, partial(relative_error, exact=residuals_by_quad(ages, 1e-13)))


def residuals_by_quad(ages, tolerance):
    """The quickest loop that we could write: H integrated by hand, in plain floats."""

    def cumulative(t):
        return (t - 1) ** 3 + 1 + t if t < 1 else 1 + t if t < 6 else 1 + t + (t - 6) ** 3 / 3

    def at(age):
        used = cumulative(age)
        ends = [age, *(end for end in (1, 6) if end > age), math.inf]
        return sum(
            integrate.quad(
                lambda t: math.exp(used - cumulative(t)), a, b, epsabs=0, epsrel=tolerance
            )[0]
            for a, b in pairwise(ends)
        )

    return np.array([at(age) for age in ages.tolist()])


def reading():
    yield "Rows", "Library", "Time", "Ratio", "Error"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        work.write_log(path, 1_000_000)
        exact = pd.read_csv(path, float_precision="round_trip")["time"].to_numpy()
        runners = {
            "burnin": lambda: bi.read_life_data(path).lower,
            "pandas": lambda: pd.read_csv(path)["time"],
        }
        yield from race("1,000,000", runners, partial(relative_error, exact=exact))


def solving():
    yield "Problem", "Time", "Target"
    for name, (build, target) in work.PROBLEMS.items():
        seconds, _ = timed(lambda build=build: build().solve())
        yield name, duration(seconds), duration(target) + ("" if seconds < target else ", missed")
