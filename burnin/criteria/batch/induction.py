"""Backward induction on the counts of survivors.

Let W(t, n) be what a rule adds to some total by going on from time t with n[j] units of kind j
alive. While the rule goes on,

    -dW/dt = Σ n[j] (drift[j] + hazard[j] (W(t, n less one of kind j) - W(t, n))),

and W = 0 where it stops. Failures only lower n, so each level of the lattice needs only the one
below it, and is then a recurrence in time alone. The rule may change its mind any number of times.

Each cell takes a trapezoid step, fitted to be exact for a single unit, and leaning towards its
start where so many failures are due that the plain step would give a negative probability. It
uses hazards integrated over the cell, so poles and jumps do no harm.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from burnin._arrays import Array, Indices, Mask
from burnin.criteria.batch.lattice import Lattice, Level
from burnin.criteria.batch.mesh import Mesh
from burnin.criteria.batch.model import Yield
from burnin.criteria.batch.rules import EveryState, Timetable, crossing

# Time is taken in blocks of about this many cells times states, which bounds the memory.
_BLOCK = 32_768
# A gain this small beside the sums at stake is rounding, and then the rule stops.
_NOISE = 1e-10


class Outcome(NamedTuple):
    """A rule, and what it ships."""

    rule: EveryState
    shipped: Yield


class _Flips(NamedTuple):
    rows: Indices
    cells: Indices
    shares: Array


@dataclass(frozen=True, eq=False)
class _Steps:
    """One unit of each kind. The first two are for each cell, the rest for each cell's ends."""

    stress: Array
    changes: Array
    drift: Array
    failing: Array
    noise: Array

    def between(self, first: int, last: int) -> "_Steps":
        cells, ends = slice(first, last), slice(first, last + 1)
        at_ends = (each[:, ends] for each in (self.drift, self.failing, self.noise))
        return _Steps(self.stress[:, cells], self.changes[..., cells], *at_ends)


def sweep(mesh: Mesh, lattice: Lattice, ratio: float, *, best: bool) -> Outcome:
    """The rule that is best for ``ratio * reward - cost``, or else the look-ahead rule.

    No stop is allowed before the mesh's first time.
    """
    batch, steps = mesh.batch, _steps(mesh, ratio)
    prices = np.array([-batch.penalty, ratio * batch.reward_rate])
    # For each state, at the time reached so far: what going on adds to the units and the life
    # shipped, what it gains at best, and whether the rule goes on.
    added, gain = np.zeros((2, lattice.size)), np.zeros(lattice.size)
    going = np.zeros(lattice.size, dtype=bool)
    found = []
    width = max(_BLOCK // max(level.states.size for level in lattice.levels), 32)
    for last in range(mesh.times.size, 0, -width):
        first = max(last - width, 0)
        block = steps.between(first, last)
        means, gains = np.zeros((2, 1, last - first)), np.zeros((1, last - first + 1))
        for level in lattice.levels:
            states = level.states
            stress = level.alive @ block.stress
            sources = level.alive @ block.changes + _after_failure(level, block.stress, means)
            keep, scale = _decay(stress)
            slope = level.alive @ block.drift
            margin = np.zeros(slope.shape)
            if best:
                slope += _after_failure(level, block.failing, gains)
                earned = scale * (prices[0] * sources[0] + prices[1] * sources[1])
                margin = _gain_of_going_on(keep, earned, gain[states])
                gain[states], gains = margin[:, 0], np.maximum(margin, 0)
                margin -= level.alive @ block.noise
            goes = (slope > 0) | (margin > 0)
            goes[:, -1] = goes[:, -2] if last == mesh.times.size else going[states]
            flips = _find_flips(goes, slope, margin)
            values, means = _follow(goes, flips, stress, (keep, scale), sources, added[:, states])
            added[:, states], going[states] = values[..., 0], goes[:, 0]
            found.append((states[flips.rows], first + flips.cells, flips.shares))

    rows, cells, shares = (np.concatenate(part) for part in zip(*found, strict=True))
    rule = EveryState(lattice, Timetable(mesh, going, rows, cells, shares))
    chances = lattice.chances(np.exp(-batch.stress(mesh.times[:1]))[:, 0])
    units, life = np.maximum(batch.fixed_yield(mesh.times[0]) + added @ chances, 0)
    return Outcome(rule, Yield(float(units), float(life)))


def _steps(mesh: Mesh, ratio: float) -> _Steps:
    batch = mesh.batch
    # With this in place of the stress, a trapezoid step gives one unit's survival exactly.
    stress = np.where(mesh.stress < 0.5, 2 * np.tanh(mesh.stress / 2), mesh.stress)
    failed = -mesh.changes[0]
    changes = mesh.changes * np.divide(stress, failed, out=np.ones(failed.shape), where=failed > 0)
    noise = _NOISE * (batch.penalty + ratio * batch.reward_rate * mesh.residual)
    at_ends = batch.drift(ratio, mesh.rates), mesh.rates.failing, noise
    return _Steps(stress, changes, *(np.column_stack([each, each[:, -1]]) for each in at_ends))


def _after_failure(level: Level, hazards: Array, below: Array) -> Array:
    """The values of the level below, each weighted by the hazard of the failure leading there."""
    total = np.zeros((*below.shape[:-2], level.states.size, below.shape[-1]))
    for kind, hazard in enumerate(hazards):
        term = np.take(below, level.after[:, kind], axis=-2)
        term *= level.alive[:, kind, None] * hazard
        total += term
    return total


def _decay(stress: Array) -> tuple[Array, Array]:
    """The chance of no failure in a cell, and the share of the cell that passes before one."""
    scale = 1 / np.maximum(1 + stress / 2, stress)
    return np.maximum(1 - stress / 2, 0) * scale, scale


def _cell_mean(start: Array, end: Array, stress: Array) -> Array:
    mean: Array = start + (end - start) / np.maximum(stress, 2)
    return mean


def _gain_of_going_on(keep: Array, earned: Array, last: Array) -> Array:
    """At each time, the gain from going on for one cell and then doing what is best."""
    best = _unroll(keep, earned, np.maximum(last, 0), np.zeros(keep.shape))
    return np.column_stack([earned + keep * best[:, 1:], last])


def _find_flips(goes: Mask, slope: Array, margin: Array) -> _Flips:
    """Going on ends where the slope falls to zero, and begins where a later gain first pays."""
    rows, cells = np.nonzero(goes[:, :-1] != goes[:, 1:])
    pays = margin[rows, cells + 1] > 0
    left, right = (np.where(pays, margin[rows, at], slope[rows, at]) for at in (cells, cells + 1))
    return _Flips(rows, cells, crossing(left, right))


def _follow(
    goes: Mask,
    flips: _Flips,
    stress: Array,
    decay: tuple[Array, Array],
    sources: Array,
    last: Array,
) -> tuple[Array, Array]:
    """What following the rule adds: at the cells' ends, and on average over each cell."""
    rows, cells, shares = flips
    stops = goes[rows, cells]
    run = np.where(stops, shares, 1 - shares)
    part_stress = run * stress[rows, cells]
    part_keep, part_scale = _decay(part_stress)
    part_earned = run * part_scale * sources[:, rows, cells]

    keep, scale = (each * goes[:, :-1] for each in decay)
    earned = scale * sources
    earned[:, rows, cells] = part_earned * stops
    values = _unroll(keep, earned, last)
    means = _cell_mean(values[..., :-1], values[..., 1:], stress)
    ends = values[:, rows, cells + 1]
    means[:, rows, cells] = run * _cell_mean(part_earned + part_keep * ends, ends, part_stress)
    return values, means


def _unroll(keep: Array, earned: Array, last: Array, floor: Array | None = None) -> Array:
    """Solve ``w[i] = max(floor[i], earned[i] + keep[i] * w[i + 1])`` back from `last`.

    Two such steps make one of the same form, so halving needs no Python loop over the cells.
    """
    count = keep.shape[-1]
    values = np.empty((*earned.shape[:-1], count + 1))
    values[..., -1] = last

    def step(cells: slice, following: Array) -> Array:
        result = earned[..., cells] + keep[..., cells] * following
        return result if floor is None else np.maximum(floor[..., cells], result)

    even = count - count % 2
    if even < count:
        values[..., even:count] = step(slice(even, count), values[..., count:])
    if even:
        firsts, seconds = slice(0, even, 2), slice(1, even, 2)
        values[..., : even + 1 : 2] = _unroll(
            keep[..., firsts] * keep[..., seconds],
            earned[..., firsts] + keep[..., firsts] * earned[..., seconds],
            values[..., even],
            None if floor is None else step(firsts, floor[..., seconds]),
        )
        values[..., seconds] = step(seconds, values[..., 2 : even + 1 : 2])
    return values
