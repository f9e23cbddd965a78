"""The upper incomplete gamma function far into its tail, where SciPy's underflows."""

import numpy as np

from burnin._arrays import Array

FAR = 30.0
"""Past this value of ``-log Q(a, x)``, `gamma_tail` has converged to rounding."""

_TERMS = 40


def gamma_tail(a: float, x: Array) -> Array:
    """The number d in ``Γ(a, x) = exp(-x) x**a / (x - a + d)``, by Legendre's continued fraction.

    It tends to 1, and it is also the mean residual life at `x` of a gamma lifetime of scale 1.
    """
    rest = np.zeros(x.size)
    for k in range(_TERMS, 0, -1):
        rest = k * (k - a) / (x + (2 * k + 1 - a) - rest)
    return 1 - rest
