"""Roots and inverses on the positive axis, at any scale."""

from collections.abc import Callable

import numpy as np

from burnin._arrays import Array, ArrayFunction

_EPSILON = float(np.finfo(float).eps)
# Every fourth octave is enough at the far ends; in between a function is sampled only as far up
# as is needed, because far beyond that it may be costly or overflow.
_RUNGS = 2.0 ** np.concatenate([np.arange(-1020, -40, 4), np.arange(-40, 1020)])
_FINE_RUNGS = 4096
_STOPS = np.searchsorted(_RUNGS, 2.0 ** np.r_[-40:64:4, 64:1024:64, 1023], side="right")


def invert(function: ArrayFunction, levels: Array) -> Array:
    """Where a non-decreasing function, 0 at zero, reaches each level; inf if it never does.

    >>> import numpy as np
    >>> invert(np.square, np.array([4e-20, 9e20])).round(12)
    array([2.e-10, 3.e+10])
    """
    highest = levels[np.isfinite(levels)].max(initial=0.0)
    values = np.zeros(0)
    for stop in _STOPS:
        values = np.append(values, function(_RUNGS[values.size : stop]))
        if values[-1] >= highest:
            break
    rungs, values = _RUNGS[: values.size], np.maximum.accumulate(values)
    above = np.searchsorted(values, levels)
    result = np.where(above == 0, 0.0, np.inf)
    inside = np.flatnonzero((above > 0) & (above < values.size) & np.isfinite(levels))
    above, wanted = above[inside], levels[inside]
    many = wanted.size > _FINE_RUNGS
    if many:
        # For a simulation's many levels, a finer ladder saves most of the steps.
        rungs = np.geomspace(rungs[above.min() - 1], rungs[above.max()], _FINE_RUNGS)
        values = np.maximum.accumulate(function(rungs))
        above = np.clip(np.searchsorted(values, wanted), 1, _FINE_RUNGS - 1)
    result[inside] = _chandrupatla(
        lambda x, which: function(x) - wanted[which],
        (rungs[above - 1], values[above - 1] - wanted),
        (rungs[above], values[above] - wanted),
        4 * _EPSILON,
        4 * _EPSILON * wanted if many else None,
    )
    return result


def find_roots(function: ArrayFunction, lower: Array, upper: Array) -> Array:
    """In each bracket, where a function that is negative at `lower` stops being negative.

    The brackets are refined together, to 1e-11 relative, and the answer is never on the negative
    side. Each `lower` must be above zero.

    >>> import numpy as np
    >>> find_roots(lambda x: x * x - 2, np.array([1.0]), np.array([2.0])).round(9)
    array([1.41421356])
    """
    ends = function(np.append(lower, upper))
    below, above = ends[: lower.size], ends[lower.size :]
    return _chandrupatla(lambda x, _: function(x), (lower, below), (upper, above), 1e-11)


def _chandrupatla(
    function: Callable[..., Array],
    negative: tuple[Array, Array],
    positive: tuple[Array, Array],
    tolerance: float,
    close: Array | None = None,
) -> Array:
    """Inverse quadratic interpolation where that is safe and bisection where it is not.

    SciPy has this method for arrays only from version 1.15, and it stops at any zero, whereas
    the start of a stretch of zeros is wanted here. With `close`, the brackets are taken to be
    tight, and a point is accepted once the function is that near to zero.
    """
    (a, fa), (b, fb) = negative, positive
    result = np.where(fa >= 0, a, b)
    which = np.flatnonzero((fa < 0) & (fb >= 0))
    a, fa, b, fb = a[which], fa[which], b[which], fb[which]
    step = np.full(which.size, 0.5)
    if close is not None:
        step = np.where(np.isfinite(fb) & (fb > 0), fa / (fa - fb), step)
        # A bracket that ends on a zero may end in a stretch of them.
        close = np.where(positive[1] == 0, -1.0, close)
    while which.size:
        x = a + step * (b - a)
        fx = function(x, which)
        same = (fx < 0) == (fa < 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        result[which] = np.where(fa < 0, b, a)
        going = np.abs(b - a) > 2 * tolerance * a
        if close is not None:
            found = np.abs(fa) <= close[which]
            result[which[found]] = a[found]
            going &= ~found
        which, a, fa, b, fb, c, fc = (each[going] for each in (which, a, fa, b, fb, c, fc))
        # Equal or infinite values make these NaN, which fails the test and so selects bisection.
        with np.errstate(all="ignore"):
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            guess = fa / (fb - fa) * (fc / (fb - fc))
            guess += (c - a) / (b - a) * (fa / (fc - fa)) * (fb / (fc - fb))
            safe = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi) & np.isfinite(guess)
        least = tolerance * a / np.abs(b - a)
        step = np.clip(np.where(safe, guess, 0.5), least, 1 - least)
    return result
