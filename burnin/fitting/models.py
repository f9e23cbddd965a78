"""The six models: their parameters, their lifetimes and their log-likelihoods.

A *point* holds a log shape and a log scale for each component, and then, if the population is
split, the log odds of the first component. Methods take a stack of points, one to a row, so
that a search from many starts costs little more than a search from one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from burnin._arrays import Array
from burnin.fitting.sample import Sample
from burnin.fitting.terms import gamma_terms, lognormal_terms, weibull_terms
from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.combinators import LimitedFailure, Mixture
from burnin.lifetimes.families import Exponential, Gamma, Lognormal, Weibull

SHAPE_CAP = 100.0
"""A component may be no steeper, or it could close in on one failure without limit."""
SHAPE_FLOOR = 1e-3
LOG_LARGEST = 700.0
"""The exponential of anything larger is near overflow."""
CERTAIN = 40.0
"""Log odds that stand for a fraction of exactly 1."""

_STEEPEST = 1e14
_ROUNDING = 1e-15
_PAIR = np.array([[3, 4], [4, 5]])


class Evaluation(NamedTuple):
    """The log-likelihood at each point, with its gradient and Hessian by the steps of `move`."""

    value: Array
    gradient: Array
    hessian: Array


class Box(NamedTuple):
    """The least and the greatest value of each coordinate of a point."""

    lowest: Array
    highest: Array

    def clip(self, points: Array) -> Array:
        """The nearest points inside the box."""
        return np.minimum(np.maximum(points, self.lowest), self.highest)


class Parameter(NamedTuple):
    """How a parameter, and the size of its derivative, follow from one coordinate of a point."""

    coordinate: int
    value: Callable[[float], float] = np.exp
    slope: Callable[[float], float] = np.exp


@dataclass(frozen=True)
class Model:
    """One population from one family."""

    name: str
    title: str
    parameters: dict[str, Parameter]
    build: Callable[..., Lifetime]
    terms: Callable[[Sample, Array, Array], Array] = weibull_terms

    def __reduce__(self) -> tuple[Callable[[str], "Model"], tuple[str]]:
        # Each model is one object, which is recognised by identity.
        return _named, (self.name,)

    def values(self, point: Array) -> dict[str, float]:
        """The parameters at a point."""
        return {
            name: float(parameter.value(point[parameter.coordinate]))
            for name, parameter in self.parameters.items()
        }

    def lifetime(self, point: Array) -> Lifetime:
        """The lifetime at a point."""
        return self.build(**self.values(point))

    def box(self, sample: Sample) -> Box:
        """Where a maximum is looked for."""
        shapes = [1.0, 1.0] if self is EXPONENTIAL else [SHAPE_FLOOR, _STEEPEST]
        least, greatest = np.log(shapes)
        return Box(np.array([least, -np.inf]), np.array([greatest, np.inf]))

    def evaluate(self, sample: Sample, points: Array) -> Evaluation:
        """The log-likelihood and its derivatives."""
        terms = self.terms(sample, points[:, :1], points[:, 1:])
        sums = (terms @ sample.weights).T
        return Evaluation(_total(sample, terms[0]), sums[:, 1:3], sums[:, _PAIR])

    def move(self, points: Array, steps: Array, box: Box) -> Array:
        """Take a step in the sense of `burnin.fitting.terms`, or as much as stays in the box."""
        if self is GAMMA:
            return box.clip(points + steps)
        shapes, scales = slice(0, -1, 2), slice(1, None, 2)
        log_shapes, growth = points[:, shapes], steps[:, shapes]
        # Shorten the whole step rather than one part of it, which would leave a narrow ridge.
        # A shape falls at most fivefold, and so stays positive.
        wall = np.where(growth > 0, box.highest[shapes], box.lowest[shapes])
        room = np.abs(np.maximum(np.expm1(wall - log_shapes), -0.8))
        excess = np.abs(growth) / np.where(room > 1e-9, room, np.inf)
        steps = steps / excess.max(axis=1, keepdims=True, initial=1)
        moved = points + steps
        moved[:, shapes] = log_shapes + np.log1p(np.maximum(steps[:, shapes], -0.8))
        moved[:, scales] = points[:, scales] + steps[:, scales] / np.exp(moved[:, shapes])
        return box.clip(moved)

    def stride(self, point: Array) -> Array:
        """How far each coordinate moves for a small step, per unit of that step."""
        stride = np.ones(point.size)
        if self is not GAMMA:
            stride[1::2] = np.exp(-point[0:-1:2])
        return stride


class SplitModel(Model):
    """Two subpopulations. The first is Weibull; the second is Weibull too, or never fails."""

    def box(self, sample: Sample) -> Box:
        """Where a maximum is looked for. Scales stay within 100 powers of ten of the data."""
        centre = float(sample.times[: sample.failed].mean())
        shapes = np.log([SHAPE_FLOOR, SHAPE_CAP])
        scales = np.clip([centre - 230, centre + 230], -LOG_LARGEST, LOG_LARGEST)
        # Far less than one unit either way, but not so little that 1 - fraction loses its digits.
        odds = np.array([-1, 1]) * min(np.log(sample.units) + 17, 35)
        return Box(*np.array([shapes, scales] * (len(self.parameters) // 2) + [odds]).T)

    def split(self, sample: Sample, points: Array) -> tuple[Array, Array, Array]:
        """The Weibull terms, each term's log-probability, and each subpopulation's share of it."""
        count, size = points.shape
        pairs = points[:, :-1].reshape(-1, 2)
        terms = weibull_terms(sample, pairs[:, :1], pairs[:, 1:]).reshape(6, count, size // 2, -1)
        joint = np.empty((count, 2, sample.weights.size))
        joint[:] = special.log_expit(points[:, -1:] * [1, -1])[:, :, None]
        joint[:, : size // 2] += terms[0]
        if self is LIMITED_FAILURE:
            joint[:, 1, : sample.failed] = -np.inf
        larger = np.maximum(joint[:, 0], joint[:, 1])
        joint -= larger[:, None]
        # A share of exp(-100) counts for nothing, and underflow is slow.
        shares = np.exp(np.maximum(joint, -100)) * (joint > -100)
        rest = np.minimum(shares[:, 0], shares[:, 1])
        shares /= (1 + rest)[:, None]
        return terms, larger + np.log1p(rest), shares

    def evaluate(self, sample: Sample, points: Array) -> Evaluation:
        """The log-likelihood and its derivatives.

        The Hessian is the one that would hold if each unit's subpopulation were known, averaged
        over the subpopulations, plus the variance of the gradient between them.
        """
        count, size = points.shape
        terms, log_probability, shares = self.split(sample, points)
        weighted = shares * sample.weights
        sums = np.einsum("lpct,pct->pcl", terms, weighted[:, : size // 2])
        fraction, rest = special.expit(points[:, -1]), special.expit(-points[:, -1])
        members = weighted.sum(axis=2)
        gradient = np.empty((count, size))
        gradient[:, :-1] = sums[:, :, 1:3].reshape(count, -1)
        gradient[:, -1] = members[:, 0] * rest - members[:, 1] * fraction

        contrast = np.empty((count, size, sample.weights.size))
        contrast[:, :2] = terms[1:3, :, 0].swapaxes(0, 1)
        if self is MIXTURE:
            np.negative(terms[1:3, :, 1].swapaxes(0, 1), out=contrast[:, 2:4])
        contrast[:, -1] = 1
        doubt = weighted[:, 0] * shares[:, 1]
        hessian = (contrast * doubt[:, None]) @ contrast.swapaxes(1, 2)
        for part in range(size // 2):
            block = slice(2 * part, 2 * part + 2)
            hessian[:, block, block] += sums[:, part, _PAIR]
        hessian[:, -1, -1] -= sample.weights.sum() * fraction * rest
        return Evaluation(_total(sample, log_probability), gradient, hessian)


def _total(sample: Sample, log_probability: Array) -> Array:
    total = log_probability @ sample.weights + sample.constant
    if sample.entries:
        # Late entry subtracts hazards that may be vast. Allowing for the worst of the rounding
        # keeps the search from taking it for a gain.
        total -= _ROUNDING * (np.abs(log_probability) @ np.abs(sample.weights))
    return total


def _reciprocal(coordinate: int) -> Parameter:
    return Parameter(coordinate, lambda log: np.exp(-log), lambda log: np.exp(-log))


def _fraction(coordinate: int) -> Parameter:
    return Parameter(
        coordinate,
        lambda odds: float(odds > 0 if abs(odds) >= CERTAIN else special.expit(odds)),
        lambda odds: float(special.expit(odds) * special.expit(-odds)),
    )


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


def _named(name: str) -> Model:
    return MODELS[name]


_SHAPE_AND_SCALE = {"shape": Parameter(0), "scale": Parameter(1)}
EXPONENTIAL = Model("exponential", "Exponential", {"rate": _reciprocal(1)}, Exponential)
WEIBULL = Model("weibull", "Weibull", _SHAPE_AND_SCALE, Weibull)
LOGNORMAL = Model(
    "lognormal",
    "Lognormal",
    {"mu": Parameter(1, float, lambda _: 1.0), "sigma": _reciprocal(0)},
    Lognormal,
    lognormal_terms,
)
GAMMA = Model("gamma", "Gamma", _SHAPE_AND_SCALE, Gamma, gamma_terms)
LIMITED_FAILURE = SplitModel(
    "limited-failure",
    "Limited-failure Weibull",
    {"fraction": _fraction(2), **_SHAPE_AND_SCALE},
    _limited_failure,
)
MIXTURE = SplitModel(
    "weibull-mixture",
    "Two-Weibull mixture",
    {
        "weak_fraction": _fraction(4),
        "weak_shape": Parameter(0),
        "weak_scale": Parameter(1),
        "strong_shape": Parameter(2),
        "strong_scale": Parameter(3),
    },
    _mixture,
)
MODELS = {
    model.name: model
    for model in (EXPONENTIAL, WEIBULL, LOGNORMAL, GAMMA, LIMITED_FAILURE, MIXTURE)
}
