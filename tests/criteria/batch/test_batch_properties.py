"""What must hold for every batch."""

import dataclasses
import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import burnin as bi
from tests.criteria.batch.oracles import exponential_optimum
from tests.strategies import bathtub, families, log_uniform, proper_lifetimes, shares, time_units

stresses = st.one_of(st.just(1.0), log_uniform(1, 5))


def with_weak(life, speed, share):
    return bi.Mixture([life.time_scaled(speed), life], [share, 1 - share])


def with_weak_units(lives):
    return st.builds(with_weak, lives, log_uniform(10, 1000), shares)


# Two kinds need fine meshes, on which a mixture of piecewise hazards is slow. So random pairs mix
# only lives with formulas, and one fixed pair mixes piecewise ones.
formulas = families.filter(lambda life: not isinstance(life, bi.Piecewise))
PIECEWISE_PAIR = bi.BatchStopping(
    [
        bi.Unit(life.hazard_scaled(1.2), life, 2)
        for life in (
            with_weak(bathtub(0.1, 0.5, 0.02, 10, 0.05), 100, 0.3),
            with_weak(bi.Piecewise({0: 0.2, 1: 0, 3: 0.1}), 20, 0.4),
        )
    ],
    1,
    0.1,
    1,
    5,
)


@st.composite
def batches(draw, lives, kinds):
    units = [
        bi.Unit(life.hazard_scaled(draw(stresses)), life, draw(st.integers(1, 3)))
        for life in draw(st.lists(lives, min_size=kinds, max_size=kinds))
    ]
    life = sum(unit.count * unit.field.mean() for unit in units)
    return bi.BatchStopping(
        units, 1, life * draw(log_uniform(1e-3, 1)), 1, draw(log_uniform(1.5, 50))
    )


def dense_times(problem):
    levels = np.geomspace(1e-8, 30, 300)
    return np.concatenate(
        [unit.stressed.inverse_cumulative_hazard(levels) for unit in problem.units]
    )


@given(batches(st.one_of(proper_lifetimes, with_weak_units(families)), 1))
def test_identical_units_and_the_papers_theorems(problem):
    plan, (lower, upper) = problem.solve(), problem.bounds()
    assert plan.value <= problem.objective(dense_times(problem)).min() * (1 + 1e-9)
    assert lower * (1 - 1e-7) <= plan.value <= upper
    if lower == upper:
        assert plan.verdict == "none"
    ahead = problem.look_ahead()
    if problem.is_monotone(ahead.value):
        assert ahead.value == pytest.approx(plan.value, rel=1e-8)


@given(batches(st.one_of(families, with_weak_units(formulas)), 2))
@example(PIECEWISE_PAIR)
def test_no_other_rule_beats_the_best(problem):
    plan, (lower, upper) = problem.solve(), problem.bounds()
    assert lower * (1 - 1e-6) <= plan.value <= upper
    assert plan.value <= problem.objective(dense_times(problem)).min() * (1 + 1e-9)
    assert plan.value <= problem.look_ahead().value * (1 + 2e-6) <= upper * (1 + 4e-6)


@given(batches(st.builds(bi.Exponential, log_uniform(1e-4, 1e4)), 3))
def test_exponential_kinds_match_the_embedded_chain(problem):
    assert problem.solve().value == pytest.approx(exponential_optimum(problem), rel=2e-6)


@given(batches(with_weak_units(formulas), 2), time_units)
@example(PIECEWISE_PAIR, 1e-9)
def test_rescaling_time_rescales_the_plan_and_nothing_else(problem, factor):
    units = [
        bi.Unit(
            unit.stressed.time_scaled(1 / factor), unit.field.time_scaled(1 / factor), unit.count
        )
        for unit in problem.units
    ]
    plan = problem.solve()
    scaled = dataclasses.replace(problem, units=units, reward_rate=1 / factor).solve()
    assert scaled.verdict == plan.verdict
    assert scaled.value == pytest.approx(plan.value, rel=2e-6)
    assert math.isclose(scaled.time, plan.time * factor, rel_tol=1e-4)
