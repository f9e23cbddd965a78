"""Every composition's derivatives, against finite differences along its own steps."""

import numpy as np
import pytest

from burnin.fitting.models import MODELS
from burnin.fitting.sample import Sample
from burnin.fitting.tables import Tables
from burnin.planning.uncertainty.mission import Mission
from tests.fitting.support import every_kind

EVERY = [*MODELS.values(), *(model.with_background for model in MODELS.values())]


def point_of(model, coefficients):
    point = np.append(np.resize([-0.3, 1.5, 0.6, 4.5], model.size), coefficients)
    for leaf in model.part.leaves:
        point[leaf.shape : leaf.scale + 1] = (
            (0, 5) if leaf.fixed else point[leaf.shape : leaf.scale + 1]
        )
    if model.split:
        point[model.split.odds] = -0.7
    return point


def check(model, objective, point, box, curvature=True):
    free = np.flatnonzero(box.lowest < box.highest)
    found, size = objective(point[None]), 1e-3

    def along(step):
        steps = np.outer([-size, size], step)
        low, high = objective(model.move(np.array([point, point]), steps, box)).value
        return (high - low) / (2 * size), (high + low - 2 * found.value[0]) / size**2

    for direction in np.random.default_rng(0).normal(size=(4, free.size)):
        step = np.zeros(point.size)
        step[free] = direction
        slope, bend = along(step)
        assert slope == pytest.approx(found.gradient[0] @ step, rel=1e-3, abs=1e-4)
        if curvature:
            assert bend == pytest.approx(step @ found.hessian[0] @ step, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("stresses", [0, 2])
@pytest.mark.parametrize("model", EVERY, ids=lambda model: f"{model.name}-{model.size}")
def test_derivatives(model, stresses):
    data, rng = every_kind(), np.random.default_rng(1)
    sample = Sample.of(data, rng.random((stresses, data.counts.size)) if stresses else None)
    point, box = point_of(model, [0.4, -0.3][:stresses]), model.box(sample)
    check(model, lambda points: model.evaluate(sample, points), point, box)

    covariates = rng.random((stresses, 2)).repeat(3, axis=1) if stresses else None
    ends = Sample.survivors(np.log([1, 9, 80, 2, 30, 70]), covariates)
    counts = rng.integers(0, 9, (2, 1, 6)).astype(float)
    tables = Tables(ends, np.arange(6) % 3 > 0, *counts)
    check(model, lambda p: tables.evaluate(model, p, np.zeros(len(p), int)), point, box)

    mission = Mission(20, np.array([0.5, 1.2][:stresses]), np.zeros(stresses))
    for time in (0.0, 3.0):
        # The mission's end bends a little with the coefficients, which Newton's method can ignore.
        check(
            model,
            lambda points, time=time: mission.log_risk(model, points, np.full(len(points), time)),
            point,
            box,
            curvature=not (stresses and time),
        )


@pytest.mark.parametrize("model", EVERY, ids=lambda model: f"{model.name}-{model.size}")
def test_log_survival_is_that_of_the_lifetime(model):
    point, ages = point_of(model, []), np.geomspace(1e-6, 1e5, 12)
    (found,) = model.part.log_survival(np.log(ages)[None], point[None])
    assert found == pytest.approx(
        -model.lifetime(point).cumulative_hazard(ages), rel=1e-9, abs=1e-15
    )
