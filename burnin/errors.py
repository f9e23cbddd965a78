"""The exceptions that the package raises."""


class BurninError(Exception):
    """Base class of every error that the package raises on purpose.

    Examples
    --------
    >>> import burnin as bi
    >>> try:
    ...     bi.Exponential(rate=0)
    ... except bi.BurninError as error:
    ...     print(error)
    rate must be a finite number above 0, but it is 0.
    """


class InputError(BurninError, ValueError):
    """An argument or a file is wrong. The message names the cause and the fix.

    Examples
    --------
    >>> import burnin as bi
    >>> bi.Weibull(shape=-1, scale=100)
    Traceback (most recent call last):
    burnin.errors.InputError: shape must be a finite number above 0, but it is -1.
    """


class ConvergenceError(BurninError, RuntimeError):
    """A computation could not reach its stated accuracy, so it gives no answer.

    Examples
    --------
    A hazard that oscillates has no limit:

    >>> import math
    >>> import burnin as bi
    >>> bi.Piecewise({0: lambda t: 2 + math.sin(t)}).hazard(math.inf)
    Traceback (most recent call last):
    burnin.errors.ConvergenceError: The hazard does not settle to a limit...
    """
