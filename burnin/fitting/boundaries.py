"""What it means when a fit lies on the edge of its model, in numbers and in words."""

import numpy as np

from burnin._arrays import Array, Mask
from burnin.data.life_data import LifeData
from burnin.fitting.likelihood import SHAPE_CAP, Model, SplitModel
from burnin.fitting.models import LIMITED_FAILURE, MIXTURE
from burnin.fitting.sample import Sample
from burnin.fitting.search import Optimum, Reduction
from burnin.lifetimes.base import Lifetime

_FEW_FAILURES = 3.5


def capped(model: Model, optimum: Optimum) -> list[str]:
    """The names of the shapes that the cap holds back."""
    if not isinstance(model, SplitModel) or optimum.reduction is Reduction.ONE_WEIBULL:
        return []
    shapes = {name: value for name, value in model.values(optimum.point).items() if "shape" in name}
    return [name for name, shape in shapes.items() if shape > SHAPE_CAP * (1 - 1e-8)]


def covariance(model: Model, sample: Sample, optimum: Optimum) -> tuple[Array, Mask]:
    """The inverse of the observed information, and which coordinates of the point it covers.

    The others, which are on a boundary or leave the likelihood flat, are treated as known.
    """
    point, box = optimum.point, model.box(sample)
    free = (point > box.lowest + 1e-8) & (point < box.highest - 1e-8)
    if optimum.reduction is Reduction.ONE_WEIBULL:
        free[:] = False
        free[-3:-1] = True
    elif optimum.reduction is Reduction.LIMITED_FAILURE:
        free[2:4] = False
    information = -model.evaluate(sample, point[None]).hessian[0]
    while free.any():
        curvature, axes = np.linalg.eigh(information[free][:, free])
        if curvature[0] > max(1e-7, 1e-14 * curvature[-1]):
            break
        free[np.flatnonzero(free)[np.abs(axes[:, 0]).argmax()]] = False
    result = np.zeros_like(information)
    result[np.ix_(free, free)] = np.linalg.inv(information[free][:, free])
    stride = model.stride(point)
    return result * stride * stride[:, None], free


def boundary_notes(model: SplitModel, sample: Sample, optimum: Optimum) -> list[str]:
    """A sentence for each reason not to take a split model's parameters at face value."""
    if optimum.reduction is Reduction.ONE_WEIBULL:
        if model is LIMITED_FAILURE:
            return [
                "The fraction is 1, on its boundary: the data do not show that any unit is immune, "
                "and this fit is the same as one Weibull."
            ]
        return [
            "The components merge: no mixture is more likely than one Weibull, so both are that "
            "Weibull and the weak fraction is given as 0."
        ]
    notes = [
        f"The {name.replace('_', ' ')} is at its cap of {SHAPE_CAP:g}: the fit has closed in on "
        "tied or nearly tied failures, so its likelihood depends on the cap. If failures were "
        "found at read-outs, enter them as intervals."
        for name in capped(model, optimum)
    ]
    determined = covariance(model, sample, optimum)[1]
    if optimum.reduction is Reduction.LIMITED_FAILURE:
        determined[2:4] = True
        notes.append(
            "The strong component explains no failure, so this fit is the same as the "
            "limited-failure model. Its shape and scale only stand for a very long life."
        )
    elif model is MIXTURE and not notes:
        shares = model.split(sample, optimum.point[None])[2][0, :, : sample.failed]
        failures = shares @ sample.weights[: sample.failed]
        notes += [
            f"The {name} component rests on only about {count:.2g} of the failures, so it may be "
            "no more than chance."
            for name, count in zip(("weak", "strong"), failures, strict=True)
            if count < _FEW_FAILURES
        ]
    loose = [
        name.replace("_", " ")
        for name, parameter in model.parameters.items()
        if not determined[parameter.coordinate] and name not in capped(model, optimum)
    ]
    if not optimum.settled:
        notes.append(
            "The likelihood was still creeping up when the search ended, so the data barely "
            "determine these parameters."
        )
    elif loose:
        notes.append(
            f"The data do not determine the {' or the '.join(loose)}: other values are as likely "
            "or more so, and the fit is one of many."
        )
    return notes


def entry_notes(data: LifeData, life: Lifetime) -> list[str]:
    """A sentence if, by the fit, most units failed at ages at which none was watched."""
    earliest = data.entry.min(initial=np.inf, where=(data.counts > 0) & (data.upper > data.entry))
    reached = life.sf(float(earliest))
    if reached > 0.5:
        return []
    return [
        f"No unit was watched before age {earliest:.6g}, and by this fit only {100 * reached:.2g}% "
        "live that long. What it says of younger units rests on the model alone."
    ]
