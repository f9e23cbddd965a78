"""The Poisson count of a unit's failures under minimal repair, against the most allowed."""

import numpy as np
from scipy import special

from burnin import _checks
from burnin._arrays import Array
from burnin.errors import InputError
from burnin.numerics.special import gamma_log_density, gamma_tail

_UNDERFLOW = 1e-280


def require_limits(values: object) -> Array:
    """One value of `max_failures` or an array of them: whole numbers, infinity included."""
    limits = _checks.numbers("max_failures", values)
    wrong = ~((limits >= 0) & (limits == np.floor(limits)))
    if wrong.any():
        raise InputError(
            "max_failures must be a whole number, 0 or more, or math.inf to ship every unit, "
            f"but it {'holds' if limits.ndim else 'is'} {limits[wrong].flat[0]:.12g}."
        )
    return limits


def log_passing(means: Array, limits: Array) -> Array:
    """The log of the chance that a count stays within its limit, even where that underflows."""
    means, limits = np.broadcast_arrays(means, limits)
    logs = np.where(np.isinf(limits), 0.0, -means)
    summed = (limits > 0) & np.isfinite(limits) & np.isfinite(means)
    if summed.any():
        shapes, counts = limits[summed] + 1, means[summed]
        chances = special.gammaincc(shapes, counts)
        sums = np.log(np.maximum(chances, _UNDERFLOW))
        lost = chances < _UNDERFLOW
        for shape in np.unique(shapes[lost]).tolist():
            far = lost & (shapes == shape)
            x = counts[far]
            tail = x - shape + gamma_tail(shape, x)
            sums[far] = gamma_log_density(shape, x) + np.log(x / tail)
        logs[summed] = sums
    return logs


def failing(mean: float, limits: Array) -> Array:
    """The chance that a count exceeds its limit, with its digits kept when it is small."""
    chances = np.zeros(limits.shape)
    finite = np.isfinite(limits)
    chances[finite] = special.gammainc(limits[finite] + 1, mean)
    return chances
