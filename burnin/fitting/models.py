"""The seven models: their parts, their parameters and their lifetimes."""

import numpy as np
from scipy import special

from burnin.fitting.likelihood import CERTAIN, SHAPE_CAP, SHAPE_FLOOR, Model, Parameter
from burnin.fitting.parts import Family, Mixed
from burnin.fitting.terms import (
    gamma_log_survival,
    gamma_terms,
    lognormal_log_survival,
    lognormal_terms,
)
from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.combinators import LimitedFailure, Mixture, Series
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


def _bathtub(
    fraction: float, shape: float, scale: float, wear_shape: float, wear_scale: float
) -> Lifetime:
    return Series([_limited_failure(fraction, shape, scale), Weibull(wear_shape, wear_scale)])


_SHAPE_AND_SCALE = {"shape": Parameter(0), "scale": Parameter(1)}
_COMPONENT = (SHAPE_FLOOR, SHAPE_CAP)
EXPONENTIAL = Model(
    "exponential",
    "Exponential",
    {"rate": _reciprocal(1)},
    Exponential,
    Family(0, fixed=True),
    ((1, 1),),
)
WEIBULL = Model("weibull", "Weibull", _SHAPE_AND_SCALE, Weibull, Family(0))
LOGNORMAL = Model(
    "lognormal",
    "Lognormal",
    {"mu": Parameter(1, float, lambda _: 1.0), "sigma": _reciprocal(0)},
    Lognormal,
    Family(0, lognormal_terms, lognormal_log_survival),
)
GAMMA = Model(
    "gamma",
    "Gamma",
    _SHAPE_AND_SCALE,
    Gamma,
    Family(0, gamma_terms, gamma_log_survival, stretches=False),
)
LIMITED_FAILURE = Model(
    "limited-failure",
    "Limited-failure Weibull",
    {"fraction": _fraction(2), "shape": _capped_shape(0), "scale": Parameter(1)},
    _limited_failure,
    Mixed(Family(0), None, odds=2, by_fraction=True),
    (_COMPONENT,),
)
MIXTURE = Model(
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
    Mixed(Family(0), Family(2), odds=4),
    (_COMPONENT, _COMPONENT),
)
# The shared hazard may not fall. Otherwise the two parts could trade places, and the start of
# wear-out would be taken for a weak group.
BATHTUB = Model(
    "bathtub",
    "Bathtub",
    {
        "fraction": _fraction(4),
        "shape": _capped_shape(0),
        "scale": Parameter(1),
        "wear_shape": _capped_shape(2),
        "wear_scale": Parameter(3),
    },
    _bathtub,
    Mixed(Family(0), None, odds=4, by_fraction=True),
    (_COMPONENT, (1.0, SHAPE_CAP)),
    shared=(Family(2),),
)
MODELS = {
    model.name: model
    for model in (EXPONENTIAL, WEIBULL, LOGNORMAL, GAMMA, LIMITED_FAILURE, MIXTURE, BATHTUB)
}
