"""The log-probability of each term of a sample, and its derivatives, for three families.

Each function takes columns of log shapes and log scales, one row for each point. A family's
*terms* are an array of shape (6, points, terms). Its layers are the value, the derivatives by u
and by v, and the second derivatives by uu, uv and vv. The density of an exact failure is that of
log time. Its *log survival* takes log ages, and spares the derivatives where nothing is searched.

For the Weibull and the lognormal, whose shape is 1 / sigma, a step (u, v) takes the standard
variable z = shape (log t - log scale) to (1 + u) z - v. Without late entry their
log-likelihoods are concave in u and v, however heavy the censoring. For the gamma, u and v are
plain steps in the log shape and the log scale.
"""

import math

import numpy as np
from scipy import special

from burnin._arrays import Array
from burnin.fitting.sample import Sample
from burnin.numerics.special import NARROW, gamma_cdf, gamma_peak, gamma_tail

# Logarithms of cumulative hazards are cut off here: survival is long since zero, and squares of
# the derivatives stay finite.
_CEILING = 200.0
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_SHAPE_STEP = 2e-4
_UNDERFLOW = 1e-290


def weibull_terms(sample: Sample, log_shape: Array, log_scale: Array) -> Array:
    """The terms of a Weibull, whose cumulative hazard is exp(z)."""
    shape = np.exp(log_shape)
    z = shape * (sample.logs - log_scale)
    terms = np.empty((6, *z.shape))
    exact, between = slice(sample.exacts), slice(sample.exacts, sample.failed)
    if not sample.width.size:
        _weibull_survival(z, terms)
    else:
        # An interval is survival to its start, then failure under the hazard that it adds.
        left = np.isinf(sample.width)
        z_upper = z[:, between].copy()
        width = shape * np.where(left, 0, sample.width)
        z[:, between] -= width
        _weibull_survival(z, terms)
        terms[:, :, between] *= ~left
        log_added = z_upper + np.log(np.where(left, 1, -np.expm1(-width)))
        log_added = np.minimum(log_added, _CEILING)
        added = np.exp(log_added)
        first = 1 / special.exprel(added)
        second = first * (1 - first - added)
        share = ~left / special.exprel(width)
        by_shape = z_upper + share
        terms[:, :, between] += (
            log_added + np.log(special.exprel(-added)),
            first * by_shape,
            -first,
            second * by_shape**2 - first * share * (share + width),
            -second * by_shape,
            second,
        )
    if sample.exacts:
        # A density is survival times the hazard.
        z_exact = z[:, exact]
        terms[0, :, exact] += z_exact + log_shape
        terms[1, :, exact] += z_exact + 1
        terms[2:4, :, exact] -= 1
    return terms


def weibull_log_survival(logs: Array, log_shape: Array, log_scale: Array) -> Array:
    """The log of a Weibull's survival function."""
    return -np.exp(np.minimum(np.exp(log_shape) * (logs - log_scale), _CEILING))


def _weibull_survival(z: Array, terms: Array) -> None:
    np.exp(np.minimum(z, _CEILING), out=terms[2])
    terms[5] = np.negative(terms[2], out=terms[0])
    np.multiply(terms[2], z, out=terms[4])
    np.negative(terms[4], out=terms[1])
    np.multiply(terms[1], z, out=terms[3])


def lognormal_terms(sample: Sample, log_shape: Array, log_scale: Array) -> Array:
    """The terms of a lognormal, for which z is standard normal."""
    shape = np.exp(log_shape)
    z = shape * (sample.exact - log_scale)
    exact = _by_steps(log_shape - z**2 / 2 - _LOG_ROOT_TWO_PI, z, -z, -(z**0))
    exact[1] += 1
    exact[3] -= 1

    z = shape * (sample.survived - log_scale)
    hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
    survived = _by_steps(special.log_ndtr(-z), z, -hazard, hazard * (z - hazard))
    if not sample.width.size:
        return np.concatenate([exact, survived], axis=2)

    upper = shape * (sample.upper - log_scale)
    lower = upper - shape * sample.width
    # The normal is symmetric, so every interval can be measured in the accurate lower tail.
    value = _log_difference(
        special.log_ndtr(np.minimum(upper, -lower)), special.log_ndtr(np.minimum(lower, -upper))
    )
    at_upper = np.exp(-(upper**2) / 2 - _LOG_ROOT_TWO_PI - value)
    at_lower = np.exp(-(lower**2) / 2 - _LOG_ROOT_TWO_PI - value)
    lower = np.where(np.isinf(lower), 0, lower)
    between = _by_steps(value, upper, at_upper, -upper * at_upper)
    between -= _by_steps(np.zeros_like(value), lower, at_lower, -lower * at_lower)
    between[3:] -= between[[1, 1, 2]] * between[[1, 2, 2]]
    return np.concatenate([exact, between, survived], axis=2)


def lognormal_log_survival(logs: Array, log_shape: Array, log_scale: Array) -> Array:
    """The log of a lognormal's survival function."""
    return np.asarray(special.log_ndtr(np.exp(log_shape) * (log_scale - logs)))


def _by_steps(value: Array, z: Array, first: Array, second: Array) -> Array:
    """Turn the first and second derivatives by z into derivatives by u and v."""
    cross = second * z
    return np.array([value, first * z, -first, cross * z, -cross, second])


def gamma_terms(sample: Sample, log_shape: Array, log_scale: Array) -> Array:
    """The terms of a gamma.

    The incomplete gamma function has no handy derivative by its shape, so that one is a central
    difference. It is taken at a fixed mean, along which the terms change slowly at any shape.
    """
    steps = _SHAPE_STEP * np.array([-1.0, 0.0, 1.0]).reshape(3, 1, 1)
    value, first, second = _gamma_by_scale(sample, log_shape + steps, log_shape + log_scale)
    along = (value[2] - value[0]) / (2 * _SHAPE_STEP)
    bend = (value[2] - 2 * value[1] + value[0]) / _SHAPE_STEP**2
    cross = (first[2] - first[0]) / (2 * _SHAPE_STEP)
    by_both = cross + second[1]
    return np.array(
        [value[1], along + first[1], first[1], bend + cross + by_both, by_both, second[1]]
    )


def gamma_log_survival(logs: Array, log_shape: Array, log_scale: Array) -> Array:
    """The log of a gamma's survival function."""
    return np.asarray(
        _gamma_by_scale(Sample.survivors(logs), log_shape[None], log_shape + log_scale)[0, 0]
    )


def _gamma_by_scale(sample: Sample, log_shape: Array, log_mean: Array) -> Array:
    """The terms' values, and their first and second derivatives by the log scale."""
    shape = np.exp(log_shape)
    peak = gamma_peak(log_shape)

    def at(times: Array) -> tuple[Array, Array, Array]:
        """Time over scale, the log of the density of log time, and its slope by the log scale."""
        ratio = np.minimum(times - log_mean, _CEILING)
        slope = shape * np.expm1(ratio)
        return shape * np.exp(ratio), peak + shape * ratio - slope, slope

    scaled, log_density, slope = at(sample.exact)
    exact = [log_density, slope, -scaled]

    scaled, log_density, slope = at(sample.survived)
    value = _log_upper_gamma(shape, scaled, log_density)
    first = np.exp(log_density - value)
    survived = [value, first, first * (slope - first)]
    if not sample.width.size:
        return np.concatenate([exact, survived], axis=3)

    upper, upper_density, upper_slope = at(sample.upper)
    lower, lower_density, lower_slope = at(sample.upper - sample.width)
    # Only the nearer tail is subtracted: the other may round to 1 at both ends.
    low, high = (shape, lower, lower_density), (shape, upper, upper_density)
    larger = np.where(lower > shape, _log_upper_gamma(*low), _log_lower_gamma(*high))
    smaller = np.where(lower > shape, _log_upper_gamma(*high), _log_lower_gamma(*low))
    value = _log_difference(larger, smaller)
    at_upper, at_lower = np.exp(upper_density - value), np.exp(lower_density - value)
    first = at_lower - at_upper
    between = [value, first, at_lower * lower_slope - at_upper * upper_slope - first**2]
    return np.concatenate([exact, between, survived], axis=3)


def _lower_gamma(shape: Array, scaled: Array) -> Array:
    """The gamma's distribution function, also at the shapes for which SciPy's loses its tail."""
    below: Array = special.gammainc(shape, scaled)
    for one in shape[shape >= NARROW]:
        own = np.broadcast_to(shape == one, below.shape)
        below[own] = gamma_cdf(one, scaled[own])
    return below


def _log_upper_gamma(shape: Array, scaled: Array, log_density: Array) -> Array:
    """The log of the gamma's survival function, which stays finite far into the tail."""
    below = _lower_gamma(shape, scaled)
    result: Array = np.log1p(-np.minimum(below, 0.9))
    far = below > 0.9
    if far.any():
        shapes, ages = np.broadcast_to(shape, far.shape)[far], scaled[far]
        above = special.gammaincc(shapes, ages)
        logs = np.log(np.maximum(above, _UNDERFLOW))
        for one in np.unique(shapes[above < _UNDERFLOW]):
            lost = (above < _UNDERFLOW) & (shapes == one)
            logs[lost] = log_density[far][lost] - np.log(
                ages[lost] - one + gamma_tail(one, ages[lost])
            )
        result[far] = logs
    return result


def _log_lower_gamma(shape: Array, scaled: Array, log_density: Array) -> Array:
    """The log of the gamma's distribution function, by Kummer's series where that underflows."""
    below = _lower_gamma(shape, scaled)
    result: Array = np.log(np.maximum(below, _UNDERFLOW))
    lost = below < _UNDERFLOW
    shapes = np.broadcast_to(shape, lost.shape)[lost]
    result[lost] = log_density[lost] + np.log(special.hyp1f1(1, shapes + 1, scaled[lost]) / shapes)
    return result


def _log_difference(larger: Array, smaller: Array) -> Array:
    return larger + np.log(-np.expm1(smaller - larger))
