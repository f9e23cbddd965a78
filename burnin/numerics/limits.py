"""The limit of a non-negative function at zero or at infinity."""

import math

import numpy as np

from burnin._arrays import Array, ArrayFunction
from burnin.errors import ConvergenceError

_LADDER = 1e6 ** np.arange(1.0, 8.0)


def limit_at_infinity(function: ArrayFunction, scale: float) -> float:
    """The limit at infinity of a function whose features lie below `scale`."""
    return limit_of(function(min(scale, 1e250) * _LADDER))


def limit_at_zero(function: ArrayFunction) -> float:
    """The limit at zero, from the right."""
    return limit_of(function(1e-30 / _LADDER))


def limit_of(values: Array) -> float:
    """The limit of values taken at geometrically spaced points.

    Aitken's extrapolation is exact for a constant plus a power, which is how hazards end.

    >>> import numpy as np
    >>> round(limit_of(2 + np.logspace(1, 6, 6) ** -0.5), 12)
    2.0
    """
    last = float(values[-1])
    if last == 0 or math.isinf(last):
        return last
    steps = np.diff(values[np.isfinite(values)])[-5:]
    if np.abs(steps[-1]) <= 1e-10 * last:
        return last
    if not ((steps > 0).all() or (steps < 0).all()):
        raise ConvergenceError(
            "The hazard does not settle to a limit: it keeps rising and falling. "
            "End it with a piece that does settle."
        )
    ratio = float(steps[-1]) / float(steps[-2])
    rest = float(steps[-1]) * ratio / (1 - ratio) if ratio < 1 - 1e-9 else math.inf
    if abs(rest) < last / 2:
        return last + rest
    return math.inf if steps[-1] > 0 else 0.0
