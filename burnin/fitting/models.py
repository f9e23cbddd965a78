"""The six models: their names, their parameters and their lifetimes."""

import numpy as np
from scipy import special

from burnin.fitting.likelihood import (
    CERTAIN,
    SHAPE_CAP,
    GammaModel,
    LimitedFailureByOdds,
    LimitedFailureModel,
    MixtureModel,
    Model,
    Parameter,
)
from burnin.fitting.terms import gamma_terms, lognormal_terms
from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.combinators import LimitedFailure, Mixture
from burnin.lifetimes.families import Exponential, Gamma, Lognormal, Weibull


def _reciprocal(coordinate: int) -> Parameter:
    return Parameter(coordinate, lambda log: np.exp(-log), lambda log: np.exp(-log))


def _fraction(coordinate: int) -> Parameter:
    return Parameter(
        coordinate,
        lambda odds: float(odds > 0 if abs(odds) >= CERTAIN else special.expit(odds)),
        lambda odds: float(special.expit(odds) * special.expit(-odds)),
    )


def _capped_shape(coordinate: int) -> Parameter:
    # The exponential of the cap's logarithm rounds to just above the cap.
    return Parameter(coordinate, lambda log: SHAPE_CAP if log == np.log(SHAPE_CAP) else np.exp(log))


def _limited_failure(fraction: float, shape: float, scale: float) -> Lifetime:
    return LimitedFailure(Weibull(shape, scale), fraction)


def _mixture(
    weak_fraction: float,
    weak_shape: float,
    weak_scale: float,
    strong_shape: float,
    strong_scale: float,
) -> Lifetime:
    components = [Weibull(strong_shape, strong_scale), Weibull(weak_shape, weak_scale)]
    return Mixture(components, weights=[1 - weak_fraction, weak_fraction])


_SHAPE_AND_SCALE = {"shape": Parameter(0), "scale": Parameter(1)}
EXPONENTIAL = Model(
    "exponential", "Exponential", {"rate": _reciprocal(1)}, Exponential, shapes=(1, 1)
)
WEIBULL = Model("weibull", "Weibull", _SHAPE_AND_SCALE, Weibull)
LOGNORMAL = Model(
    "lognormal",
    "Lognormal",
    {"mu": Parameter(1, float, lambda _: 1.0), "sigma": _reciprocal(0)},
    Lognormal,
    lognormal_terms,
)
GAMMA = GammaModel("gamma", "Gamma", _SHAPE_AND_SCALE, Gamma, gamma_terms)
LIMITED_FAILURE = LimitedFailureModel(
    "limited-failure",
    "Limited-failure Weibull",
    {"fraction": _fraction(2), "shape": _capped_shape(0), "scale": Parameter(1)},
    _limited_failure,
)
LIMITED_FAILURE_BY_ODDS = LimitedFailureByOdds(**vars(LIMITED_FAILURE))
MIXTURE = MixtureModel(
    "weibull-mixture",
    "Two-Weibull mixture",
    {
        "weak_fraction": _fraction(4),
        "weak_shape": _capped_shape(0),
        "weak_scale": Parameter(1),
        "strong_shape": _capped_shape(2),
        "strong_scale": Parameter(3),
    },
    _mixture,
)
MODELS = {
    model.name: model
    for model in (EXPONENTIAL, WEIBULL, LOGNORMAL, GAMMA, LIMITED_FAILURE, MIXTURE)
}
