"""The shape of a hazard: a bathtub's change points, and the wear-out points."""

import math

from burnin.errors import InputError
from burnin.lifetimes.base import Lifetime, require_lifetime
from burnin.lifetimes.grid import search_grid
from burnin.numerics.trend import Trend


def change_points(life: Lifetime) -> tuple[float, float]:
    """The ages t1 and t2 at which a bathtub hazard stops falling and starts to rise.

    The hazard never rises before t1, is flat from t1 to t2, and never falls after t2. A rising
    hazard gives (0, 0), a constant one (0, inf), and one that falls for ever (inf, inf), even if
    it falls towards a limit.

    Raises
    ------
    InputError
        If the hazard falls after it has risen, and so is not a bathtub.

    Examples
    --------
    >>> import burnin as bi
    >>> life = bi.Piecewise({0: lambda t: 3 * (t - 1) ** 2 + 1, 1: 1.0, 6: lambda t: t - 5})
    >>> bi.change_points(life)
    (1.0, 6.0)
    >>> smooth = bi.Series([bi.Weibull(0.5, 100), bi.Weibull(3, 100)])
    >>> [round(age, 3) for age in bi.change_points(smooth)]
    [28.049, 28.049]
    """
    trend = _trend(life)
    peak = trend.first_peak()
    if peak is not None:
        raise InputError(
            f"life must have a bathtub hazard, but its hazard rises and then falls again near age "
            f"{peak:.3g}. Use wear_out_points(life), which allows any shape."
        )
    return trend.last_valley()


def wear_out_points(life: Lifetime) -> tuple[float, float]:
    """The ages from which the hazard never falls, and from which it rises strictly.

    These are the first and second wear-out points, t* and t**, in Definition 1 of Cha and
    Finkelstein. The hazard may have any shape before them. Either is ``math.inf`` if there is
    no such age.

    Examples
    --------
    >>> import burnin as bi
    >>> life = bi.Piecewise({0: 1.0, 1: 3.0, 2: 0.5, 5: lambda t: t / 10})
    >>> bi.wear_out_points(life)
    (2.0, 5.0)
    >>> bi.wear_out_points(bi.Exponential(1))
    (0.0, inf)
    """
    trend = _trend(life)
    return trend.last_valley()[0], trend.last_pause()


def _trend(life: Lifetime) -> Trend:
    require_lifetime("life", life)
    return Trend(life.hazard, search_grid([life]), lambda: life.hazard(math.inf))
