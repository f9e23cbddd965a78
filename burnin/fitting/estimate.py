"""Fitting one model to life data."""

from collections.abc import Collection

from burnin.data.life_data import LifeData
from burnin.errors import InputError
from burnin.fitting.existence import require_estimate, too_flat
from burnin.fitting.likelihood import LOG_LARGEST
from burnin.fitting.models import LOGNORMAL, MODELS, WEIBULL
from burnin.fitting.ranks import regression_point
from burnin.fitting.result import METHODS, Fit
from burnin.fitting.search import maximise
from burnin.fitting.weibull import hirose_point


def fit(data: LifeData, model: str = "weibull", method: str = "mle") -> Fit:
    """Fit a lifetime model to life data. No starting values are needed.

    Parameters
    ----------
    data : LifeData
        Failures and survivors, with any censoring, counts and late entry.
    model : str
        ``"exponential"``, ``"weibull"``, ``"lognormal"`` or ``"gamma"``; or
        ``"limited-failure"``, a Weibull that only a `fraction` of the units follow while the rest
        never fail; or ``"weibull-mixture"``, in which the weak component is the one of smaller
        scale. The last two are searched from many starts, with their shapes capped at 100.
        `Fit.notes` says when such a fit lies on a boundary.
    method : str
        ``"mle"`` is maximum likelihood, for any model and data. ``"hirose"`` removes most of the
        bias of the Weibull shape in a small complete sample. ``"rank-x"`` and ``"rank-y"`` fit a
        line to median ranks on Weibull or lognormal paper, with least squares in log time or in
        rank; they allow survivors, but not intervals or late entry.

    Returns
    -------
    Fit

    Raises
    ------
    InputError
        If the data give no finite estimate, as when nothing failed, or the method does not suit
        the model or the data. The message says why.

    Examples
    --------
    Five failures among 5,005 units in a 48-hour test:

    >>> import burnin as bi
    >>> data = bi.LifeData([2, 5, 9, 20, 41, 48], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 5000])
    >>> fit = bi.fit(data)
    >>> round(fit.parameters["shape"], 4), round(fit.parameters["scale"])
    (0.6139, 3701109)

    The estimate suggests infant mortality, but five failures do not prove it:

    >>> [round(limit, 2) for limit in fit.interval("shape")]
    [0.22, 1.32]
    """
    require_data(data)
    require_choice("model", model, MODELS)
    require_choice("method", method, METHODS)
    chosen = MODELS[model]
    if method == "mle":
        optimum = maximise(chosen, data)
        return Fit(data, model, method, optimum.point, optimum)

    suited = [WEIBULL] if method == "hirose" else [WEIBULL, LOGNORMAL]
    if chosen not in suited:
        names = " or ".join(f'"{one.name}"' for one in suited)
        raise InputError(
            f'method "{method}" needs model {names}, but the model is "{model}". Use method "mle".'
        )
    require_estimate(chosen, data)
    point = hirose_point(data) if method == "hirose" else regression_point(chosen, data, method)
    if chosen is WEIBULL and abs(point[1]) > LOG_LARGEST:
        raise too_flat(chosen)
    return Fit(data, model, method, point, maximise(chosen, data))


def refit(original: Fit, data: LifeData) -> Fit:
    """Fit the same model by the same method to similar data, such as a bootstrap resample."""
    if original.method != "mle":
        return fit(data, original.model, original.method)
    optimum = maximise(MODELS[original.model], data, guess=original._point)
    return Fit(data, original.model, original.method, optimum.point, optimum)


def require_data(data: object) -> None:
    """Raise `InputError` unless `data` is life data."""
    if not isinstance(data, LifeData):
        raise InputError(
            f"data must be LifeData, but its type is {type(data).__name__}. Use LifeData(times, "
            "failed) for arrays, or read_life_data for a file or a DataFrame."
        )


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Raise `InputError` unless `value` is one of the choices."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(f'"{choice}"' for choice in choices)
        raise InputError(f"{name} must be one of {listed}, but it is {value!r:.60}.")
