"""Each peer's best call. A fitter takes times and failure flags, and returns its parameters."""

import numpy as np
from scipy import stats


def surpyval_weibull(times, failed):
    import surpyval

    model = surpyval.Weibull.fit(times, c=(~failed).astype(int))
    return model.params[1], model.params[0]


def relife_weibull(times, failed):
    from relife.lifetime_models import Weibull

    model = Weibull().fit(times, event=failed, entry=np.zeros(times.size))
    shape, rate = model.get_params()
    return shape, 1 / rate


def lifelines_weibull(times, failed):
    from lifelines import WeibullFitter

    model = WeibullFitter().fit(times, failed, timeline=[1.0])
    return model.rho_, model.lambda_


def reliability_weibull(times, failed):
    from reliability.Fitters import Fit_Weibull_2P

    model = Fit_Weibull_2P(
        times[failed], times[~failed], show_probability_plot=False, print_results=False
    )
    return model.beta, model.alpha


def scipy_weibull(times, failed):
    data = stats.CensoredData(uncensored=times[failed], right=times[~failed])
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    return shape, scale


def surpyval_mixture(times, failed):
    import surpyval

    model = surpyval.MixtureModel(dist=surpyval.Weibull, m=2)
    model.fit(times, c=(~failed).astype(int))
    (scale, shape), (other_scale, other_shape) = model.params
    return model.w[0], shape, scale, other_shape, other_scale


def reliability_mixture(times, failed):
    from reliability.Fitters import Fit_Weibull_Mixture

    model = Fit_Weibull_Mixture(
        times[failed], times[~failed], show_probability_plot=False, print_results=False
    )
    return model.proportion_1, model.beta_1, model.alpha_1, model.beta_2, model.alpha_2


def relife_renewal(shape, horizon, steps):
    from relife.lifetime_models import Gamma
    from relife.stochastic_processes import RenewalProcess

    return RenewalProcess(Gamma(shape, 1.0)).renewal_function(horizon, steps)


WEIBULL = {
    "surpyval": surpyval_weibull,
    "relife": relife_weibull,
    "lifelines": lifelines_weibull,
    "reliability": reliability_weibull,
    "scipy": scipy_weibull,
}
MIXTURE = {"surpyval": surpyval_mixture, "reliability": reliability_mixture}
