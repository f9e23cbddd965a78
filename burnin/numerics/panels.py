"""The integral over one panel, its error, and how to split a panel that is not good enough.

The rule is Clenshaw-Curtis on 17 points. Unlike a Gauss rule it samples a panel's ends, so a
jump, a kink or a boundary layer cannot hide between the last node and the edge.
"""

import numpy as np
from numpy.polynomial import chebyshev

from burnin._arrays import Array

ORDER = 17
WAYS = 8

POINTS = -np.cos(np.linspace(0, np.pi, ORDER))
TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(POINTS, ORDER - 1))
_MOMENTS = np.array([0.0 if k % 2 else 1 / (1 - k * k) for k in range(ORDER)])
_WEIGHTS = _MOMENTS @ TO_COEFFICIENTS
_LAST_COEFFICIENTS = TO_COEFFICIENTS[-3:].T.copy()
_FRACTIONS = (POINTS + 1) / 2

_EVEN_CUTS = np.linspace(0, 1, WAYS + 1)
_CUTS_FROM_ZERO = np.array([0, 2.0**-32, 2.0**-16, 2.0**-8, 2.0**-5, 1 / 8, 1 / 4, 1 / 2, 1])
_EPSILON = float(np.finfo(float).eps)
_TINY = 1e-305


def nodes(lower: Array, upper: Array) -> Array:
    """Where to sample each panel, one row a panel.

    The end nodes sit just inside, so that a jump or a pole on an edge is not evaluated.
    """
    width = upper - lower
    points: Array = lower[:, None] + width[:, None] * _FRACTIONS
    inset = np.minimum(np.maximum(1e-12 * width, _EPSILON * upper), width / 2)
    points[:, 0] = np.where(lower > 0, lower + inset, np.maximum(upper * 2.0**-200, _TINY))
    points[:, -1] = upper - inset
    return points


def estimate(lower: Array, upper: Array, points: Array, values: Array) -> tuple[Array, Array]:
    """Each panel's integral, and a bound on the part of its error that splitting can remove."""
    width = upper - lower
    infinite = ~(np.abs(values).max(axis=1) < 1e300)
    values = np.where(infinite[:, None], 0.0, values) if infinite.any() else values
    with np.errstate(over="ignore"):
        integral = width * (values @ _WEIGHTS)
        error = width * np.abs(values @ _LAST_COEFFICIENTS).sum(axis=1)
        # Rounding a node moves the integral by about this much, however narrow the panel is.
        rounding = 8 * _EPSILON * upper * np.ptp(values, axis=1)
    error[(error <= rounding) | (width < 64 * _EPSILON * upper) | (upper < 1e-280)] = 0
    integral[infinite] = np.inf

    rough = np.flatnonzero((lower == 0) & (error > 1e-13 * np.abs(integral)))
    rough = rough[(values[rough] > 0).all(axis=1)]
    if rough.size:
        power_integral, power_error = _as_power_law(upper[rough], points[rough], values[rough])
        better = power_error < error[rough]
        integral[rough[better]] = power_integral[better]
        error[rough[better]] = power_error[better]
    return integral, error


def split(lower: Array, upper: Array) -> tuple[Array, Array]:
    """Cut each panel into `WAYS` parts: evenly, or geometrically if it spans several octaves."""
    edges = lower[:, None] + (upper - lower)[:, None] * _EVEN_CUTS
    from_zero = lower == 0
    edges[from_zero] = upper[from_zero, None] * _CUTS_FROM_ZERO
    wide = ~from_zero & (upper / 4 > lower)
    edges[wide] = lower[wide, None] ** (1 - _EVEN_CUTS) * upper[wide, None] ** _EVEN_CUTS
    edges[:, 0], edges[:, -1] = lower, upper
    return edges[:, :-1].ravel(), edges[:, 1:].ravel()


def _as_power_law(upper: Array, points: Array, values: Array) -> tuple[Array, Array]:
    """The integral from zero of c x^a, which no polynomial fits; the error is a's spread."""
    exponents = np.diff(np.log(values), axis=1) / np.diff(np.log(points), axis=1)
    power = 1 + exponents[:, 0]
    spread = np.ptp(exponents, axis=1)
    converges = power > 1e-9
    power = np.where(converges, power, 1.0)
    with np.errstate(over="ignore"):
        integral = values[:, -1] * points[:, -1] / power * (upper / points[:, -1]) ** power
        error = np.where(spread < 0.1, integral * spread / power, np.inf)
    diverges = np.where(spread < 1e-9, 0.0, np.inf)
    return np.where(converges, integral, np.inf), np.where(converges, error, diverges)
