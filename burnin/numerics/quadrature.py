"""Many adaptive integrals at once, over finite or infinite parts of the positive axis."""

from collections.abc import Callable, Sequence

import numpy as np

from burnin._arrays import Array, Indices, Many
from burnin.errors import ConvergenceError
from burnin.numerics import panels

# The error estimate is cautious, so integrals are usually good to 1e-13.
_TOLERANCE = 1e-10
_BATCH = 2048
_MOST_PANELS = 200_000
_OCTAVES = 2.0 ** np.arange(5)

Integrand = Callable[[Array, Indices], Array]


def integrate(
    function: Callable[..., Array],
    lower: float | Array,
    upper: float | Array,
    *,
    breaks: Many = (),
    args: Sequence[Array] = (),
    scale: float = 1.0,
    absolute: float | Array = 0.0,
) -> Array:
    """Integrate ``function(x, *args)`` from each `lower` to each `upper`.

    The function is given flat arrays. It may be infinite at zero, and a divergent integral of a
    positive function is returned as infinite. Jumps and kinks are found without help, but a peak
    far narrower than the range is not: put `breaks` round it.

    Parameters
    ----------
    lower, upper
        Limits with ``0 <= lower <= upper <= inf``. They and `args` broadcast to one dimension.
    breaks
        Points at which to split: one row for all the integrals, or one row for each.
    args
        The integrand's parameters, with one value for each integral.
    scale
        For an infinite range, how far past `lower` the integrand's tail has begun.
    absolute
        An error that is small enough whatever the result, for an integrand with known noise.

    Examples
    --------
    >>> import numpy as np
    >>> rates = np.array([1.0, 4.0])
    >>> integrate(lambda x, rate: np.exp(-rate * x), 0, np.inf, args=[rates]).round(12)
    array([1.  , 0.25])
    """
    start, stop, slack, *parameters = np.broadcast_arrays(
        *(np.atleast_1d(np.asarray(each, dtype=float)) for each in (lower, upper, absolute, *args))
    )
    cuts = np.asarray(breaks, dtype=float)
    cuts = np.broadcast_to(cuts, (start.size, cuts.shape[-1]))

    def integrand(points: Array, owners: Indices) -> Array:
        return function(points, *(parameter[owners] for parameter in parameters))

    result = np.empty(start.size)
    for first in range(0, start.size, _BATCH):
        which = np.arange(first, min(first + _BATCH, start.size))
        low, high = start[which], stop[which]
        endless = np.isinf(high)
        if endless.any():
            high[endless] = np.maximum(low + scale, cuts[which].max(axis=1, initial=0))[endless]
        inner = np.sort(np.clip(cuts[which], low[:, None], high[:, None]), axis=1)
        edges = np.column_stack([low, inner, high])
        body = _refine(integrand, which, edges, slack[which] / _TOLERANCE)
        if endless.any():
            body[endless] = _add_tail(integrand, which[endless], high[endless], body[endless])
        result[which] = body
    return result


def _refine(integrand: Integrand, which: Indices, edges: Array, floor: Array) -> Array:
    """Integrate across each row of `edges`, to a tolerance relative to the result plus `floor`."""
    count = which.size
    lower, upper = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    rows = np.repeat(np.arange(count), edges.shape[1] - 1)
    used = upper > lower
    lower, upper, rows = lower[used], upper[used], rows[used]
    if not rows.size:
        return np.zeros(count)
    value, error = _evaluate(integrand, lower, upper, which[rows])
    while rows.size <= _MOST_PANELS:
        allowed = _TOLERANCE * (np.bincount(rows, np.abs(value), count) + floor) + 1e-300
        unmet = np.bincount(rows, error, count) > allowed
        if not unmet.any():
            return np.bincount(rows, value, count).astype(float)
        share = allowed / np.maximum(np.bincount(rows, minlength=count), 1)
        bad = unmet[rows] & (error >= share[rows])
        new_lower, new_upper = panels.split(lower[bad], upper[bad])
        new_rows = np.repeat(rows[bad], panels.WAYS)
        new_value, new_error = _evaluate(integrand, new_lower, new_upper, which[new_rows])
        lower, upper = np.append(lower[~bad], new_lower), np.append(upper[~bad], new_upper)
        value, error = np.append(value[~bad], new_value), np.append(error[~bad], new_error)
        rows = np.append(rows[~bad], new_rows)
    raise ConvergenceError(
        f"An integral did not reach a relative accuracy of {_TOLERANCE:g} near "
        f"{upper[np.argmax(error)]:.6g}. The function is noisy or oscillates too quickly there; "
        "write it in a form that loses fewer digits, or smooth it."
    )


def _evaluate(
    integrand: Integrand, lower: Array, upper: Array, owners: Indices
) -> tuple[Array, Array]:
    points = panels.nodes(lower, upper)
    values = integrand(points.ravel(), np.repeat(owners, panels.ORDER)).reshape(points.shape)
    if np.isnan(values).any():
        raise ConvergenceError(
            f"An integrand is not a number at {points[np.isnan(values)][0]:.6g}. "
            "Check that the hazard is defined at every age."
        )
    return panels.estimate(lower, upper, points, values)


def _add_tail(integrand: Integrand, which: Indices, start: Array, total: Array) -> Array:
    """Add the range from `start` to infinity, four octaves at a time.

    A power-law tail makes these blocks a geometric series, which is summed once its ratio settles.
    """
    result = total.copy()
    active = np.flatnonzero(np.isfinite(total))
    start = start[active]
    previous, previous_ratio = np.full(active.size, np.inf), np.full(active.size, np.inf)
    for step in range(1000):
        if not active.size:
            return result
        if start.max() > 1e305:
            break
        block = _refine(integrand, which[active], start[:, None] * _OCTAVES, np.abs(result[active]))
        result[active] += block
        size = np.abs(result[active])
        ratio = np.where(np.isinf(block), 0.0, block) / previous
        spent = (block == 0) | np.isinf(block)
        if step:
            spent |= (np.abs(block) <= 1e-16 * size) & (np.abs(ratio) < 0.999)
        drift = np.abs(ratio - previous_ratio)
        shrinking = (ratio > 0) & (ratio < 1 - 1e-9)
        gap = np.where(shrinking, 1 - ratio, 1.0)
        rest = np.where(shrinking, block * ratio / gap, 0.0)
        settled = shrinking & (step >= 3) & (drift <= 1e-13)
        if step >= 3:
            settled |= shrinking & (np.abs(block) * drift <= 1e-12 * size * gap**2)
        endless = (ratio >= 1 - 1e-9) & (((step >= 8) & (drift <= 1e-9 * ratio)) | (start > 1e280))
        result[active[settled]] += rest[settled]
        result[active[endless]] *= np.inf
        going = ~(spent | settled | endless)
        active, start = active[going], start[going] * _OCTAVES[-1]
        previous, previous_ratio = block[going], ratio[going]
    raise ConvergenceError(
        "An integral to infinity neither settles nor clearly diverges within the range of "
        "floating point. Use a lifetime with a lighter tail."
    )
