"""The derivative from the right, for a function that was given without one."""

import numpy as np

from burnin._arrays import Array, ArrayFunction

_STEPS = 2.0 ** -np.arange(2.0, 42.0)
_ORDERS = 5
_BATCH = 4096
_EPSILON = float(np.finfo(float).eps)


def derivative(function: ArrayFunction, x: Array, scale: float) -> Array:
    """Richardson's extrapolation of forward differences, at whichever step does best.

    Steps are fractions of `x`. Far below `scale` such steps may drown in rounding, as they do
    for ``exp(x) - 1``, so fractions of `scale` are tried there too. Smooth functions get about
    11 digits.

    >>> import numpy as np
    >>> derivative(np.exp, np.array([0.0, 1.0]), scale=1.0).round(8)
    array([1.        , 2.71828183])
    """
    result = np.empty(x.size)
    for first in range(0, x.size, _BATCH):
        part = np.maximum(x[first : first + _BATCH], 1e-200 * scale)
        slope, _ = _extrapolate(function, part, part)
        small = np.flatnonzero(part < 1e-2 * scale)
        if small.size:
            other, error = _extrapolate(function, part[small], np.full(small.size, scale))
            slope[small] = np.where(error < 1e-10 * np.abs(other), other, slope[small])
        result[first : first + _BATCH] = slope
    return result


def _extrapolate(function: ArrayFunction, x: Array, reach: Array) -> tuple[Array, Array]:
    steps = (x[:, None] + reach[:, None] * _STEPS) - x[:, None]
    values = function((x[:, None] + steps).ravel()).reshape(steps.shape)
    # A step that overflows the function gives NaN here, and is then never the best.
    with np.errstate(invalid="ignore", over="ignore"):
        slopes = (values - function(x)[:, None]) / steps
        # Close to a zero of the function its rounding error is that of the values further off.
        noise = 4 * _EPSILON * np.maximum(np.abs(values), np.abs(values[:, 5:6])) / steps
        for order in range(1, _ORDERS + 1):
            slopes = slopes[:, 1:] + np.diff(slopes, axis=1) / (2**order - 1)
        error = np.abs(np.diff(slopes, axis=1)) + noise[:, _ORDERS + 1 :]
        error = np.nan_to_num(error, nan=np.inf, posinf=np.inf)
    best = (np.arange(x.size), np.argmin(error, axis=1))
    return np.where(np.isfinite(error[best]), slopes[:, 1:][best], np.inf), error[best]
