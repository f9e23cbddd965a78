"""Each kind of model's log-likelihood, and the steps that a search takes on it.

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
from burnin.fitting.terms import weibull_terms
from burnin.lifetimes.base import Lifetime

SHAPE_CAP = 100.0
"""A component may be no steeper, or it could close in on one failure without limit."""
SHAPE_FLOOR = 1e-3
LOG_LARGEST = 700.0
"""The exponential of anything larger is near overflow."""
CERTAIN = 40.0
"""Log odds that stand for a fraction of exactly 1."""

_ROUNDING = 1e-15
_SHAPES, _SCALES = slice(0, -1, 2), slice(1, None, 2)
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
        """The nearest points inside the box. Any within rounding of a wall is put on it."""
        points = np.where(points > self.highest - 1e-9, self.highest, points)
        return np.where(points < self.lowest + 1e-9, self.lowest, points)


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
    shapes: tuple[float, float] = (SHAPE_FLOOR, 1e14)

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
        least, greatest = np.log(self.shapes)
        return Box(np.array([least, -np.inf]), np.array([greatest, np.inf]))

    def evaluate(self, sample: Sample, points: Array) -> Evaluation:
        """The log-likelihood and its derivatives."""
        terms = self.terms(sample, points[:, :1], points[:, 1:])
        sums = (terms @ sample.weights).T
        return Evaluation(_total(sample, terms[0]), sums[:, 1:3], sums[:, _PAIR])

    def move(self, points: Array, steps: Array, box: Box) -> Array:
        """Take a step in the sense of `burnin.fitting.terms`, or as much as stays in the box."""
        return _moved(points, _shortened(points, steps, box), box)

    def stride(self, point: Array) -> Array:
        """How far each coordinate moves for a small step, per unit of that step."""
        stride = np.ones(point.size)
        stride[_SCALES] = np.exp(-point[_SHAPES])
        return stride


class GammaModel(Model):
    """A gamma, whose steps are plain additions to the point."""

    def move(self, points: Array, steps: Array, box: Box) -> Array:
        """Take a step, or as much as stays in the box."""
        return box.clip(points + steps)

    def stride(self, point: Array) -> Array:
        """How far each coordinate moves for a small step, per unit of that step."""
        return np.ones(point.size)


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
        count, parts = len(points), points.shape[1] // 2
        pairs = points[:, :-1].reshape(-1, 2)
        terms = weibull_terms(sample, pairs[:, :1], pairs[:, 1:]).reshape(6, count, parts, -1)
        joint = np.empty((count, 2, sample.weights.size))
        joint[:] = special.log_expit(points[:, -1:] * [1, -1])[:, :, None]
        joint[:, :parts] += terms[0]
        joint[:, parts:, : sample.failed] = -np.inf
        larger = np.maximum(joint[:, 0], joint[:, 1])
        joint -= larger[:, None]
        # A share of exp(-100) counts for nothing, and underflow is slow.
        shares = np.exp(np.maximum(joint, -100)) * (joint > -100)
        rest = np.minimum(shares[:, 0], shares[:, 1])
        shares /= (1 + rest)[:, None]
        return terms, larger + np.log1p(rest), shares


class LimitedFailureModel(SplitModel):
    """A Weibull that only a fraction of the units follow.

    Steps are in the log of the fraction. While few units have failed the data fix only the
    fraction times the hazard, and that ridge is then straight all the way to a fraction of 1.
    """

    def evaluate(self, sample: Sample, points: Array) -> Evaluation:
        """The log-likelihood and its derivatives."""
        terms, log_probability, shares = self.split(sample, points)
        weighted = shares[:, 0] * sample.weights
        own = terms[1:3, :, 0].swapaxes(0, 1)
        by_fraction = shares[:, 0] - shares[:, 1] * np.exp(points[:, 2:])
        sums = np.einsum("lpt,pt->pl", terms[:, :, 0], weighted)
        gradient = np.column_stack([sums[:, 1:3], by_fraction @ sample.weights])
        hessian = np.empty((len(points), 3, 3))
        doubt = weighted * shares[:, 1]
        hessian[:, :2, :2] = sums[:, _PAIR] + (own * doubt[:, None]) @ own.swapaxes(1, 2)
        rest = 1 - by_fraction
        hessian[:, 2, :2] = hessian[:, :2, 2] = (own @ (weighted * rest)[:, :, None])[:, :, 0]
        hessian[:, 2, 2] = (by_fraction * rest) @ sample.weights
        return Evaluation(_total(sample, log_probability), gradient, hessian)

    def move(self, points: Array, steps: Array, box: Box) -> Array:
        """Take a step, or as much of it as stays in the box."""
        here, wall = special.log_expit(points[:, 2:]), special.log_expit(box.highest[2])
        room = np.where(points[:, 2:] < box.highest[2] - 1e-6, wall - here, np.inf)
        steps = _shortened(points, steps / np.maximum(steps[:, 2:] / room, 1), box)
        there = np.minimum(here + steps[:, 2:], wall)
        odds = np.where(steps[:, 2:] > 0.999 * room, np.inf, there - np.log(-np.expm1(there)))
        steps[:, 2:] = odds - points[:, 2:]
        return _moved(points, steps, box)

    def stride(self, point: Array) -> Array:
        """How far each coordinate moves for a small step, per unit of that step."""
        return np.array([1, np.exp(-point[0]), 1 + np.exp(point[2])])


class LimitedFailureByOdds(LimitedFailureModel):
    """The same model, with steps in the log odds of the fraction.

    With late entry the data may fix only the odds times the chance of surviving to entry. That
    ridge can run to a fraction of nearly 1, where steps in the log fraction only creep along it.
    """

    move, stride = SplitModel.move, SplitModel.stride

    def evaluate(self, sample: Sample, points: Array) -> Evaluation:
        """The log-likelihood and its derivatives."""
        value, gradient, hessian = super().evaluate(sample, points)
        slope = np.ones_like(points)
        slope[:, 2] = special.expit(-points[:, 2])
        gradient, hessian = gradient * slope, hessian * slope[:, None] * slope[:, :, None]
        hessian[:, 2, 2] -= gradient[:, 2] * special.expit(points[:, 2])
        return Evaluation(value, gradient, hessian)


class MixtureModel(SplitModel):
    """Two Weibulls. Steps in the fraction are in its log odds."""

    def evaluate(self, sample: Sample, points: Array) -> Evaluation:
        """The log-likelihood and its derivatives.

        The Hessian is the one that would hold if each unit's subpopulation were known, averaged
        over the subpopulations, plus the variance of the gradient between them.
        """
        terms, log_probability, shares = self.split(sample, points)
        weighted = shares * sample.weights
        sums = np.einsum("lpct,pct->pcl", terms, weighted)
        fraction, rest = special.expit(points[:, 4]), special.expit(-points[:, 4])
        members = weighted.sum(axis=2)
        gradient = np.empty_like(points)
        gradient[:, :4] = sums[:, :, 1:3].reshape(-1, 4)
        gradient[:, 4] = members[:, 0] * rest - members[:, 1] * fraction

        contrast = np.empty((*points.shape, sample.weights.size))
        contrast[:, :2] = terms[1:3, :, 0].swapaxes(0, 1)
        np.negative(terms[1:3, :, 1].swapaxes(0, 1), out=contrast[:, 2:4])
        contrast[:, 4] = 1
        doubt = weighted[:, 0] * shares[:, 1]
        hessian = (contrast * doubt[:, None]) @ contrast.swapaxes(1, 2)
        hessian[:, :2, :2] += sums[:, 0, _PAIR]
        hessian[:, 2:4, 2:4] += sums[:, 1, _PAIR]
        hessian[:, 4, 4] -= sample.weights.sum() * fraction * rest
        return Evaluation(_total(sample, log_probability), gradient, hessian)


def _shortened(points: Array, steps: Array, box: Box) -> Array:
    """Steps that keep each shape in the box, and take at most four fifths off it.

    The whole step is shortened, since cutting one part of it would leave a narrow ridge.
    """
    growth = steps[:, _SHAPES]
    wall = np.where(growth > 0, box.highest[_SHAPES], box.lowest[_SHAPES])
    room = np.abs(np.maximum(np.expm1(wall - points[:, _SHAPES]), -0.8))
    excess = np.abs(growth) / np.where(room > 1e-9, room, np.inf)
    shortened: Array = steps / excess.max(axis=1, keepdims=True, initial=1)
    return shortened


def _moved(points: Array, steps: Array, box: Box) -> Array:
    moved = points + steps
    moved[:, _SHAPES] = points[:, _SHAPES] + np.log1p(np.maximum(steps[:, _SHAPES], -0.8))
    moved[:, _SCALES] = points[:, _SCALES] + steps[:, _SCALES] / np.exp(moved[:, _SHAPES])
    return box.clip(moved)


def _total(sample: Sample, log_probability: Array) -> Array:
    total = log_probability @ sample.weights + sample.constant
    if sample.entries:
        # Late entry subtracts hazards that may be vast. Allowing for the worst of the rounding
        # keeps the search from taking it for a gain.
        total -= _ROUNDING * (np.abs(log_probability) @ np.abs(sample.weights))
    return total
