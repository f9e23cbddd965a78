"""Time cut into cells, with what happens to one unit of each kind in each cell."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burnin._arrays import Array
from burnin.criteria.batch.model import Batch, Rates
from burnin.numerics.search import BESIDE

_SHARED_CELLS = 192
# A cell in which the mean cost and reward change by less than this, relatively, is left whole.
_IDLE = 1e-9
_AROUND = 1 + np.outer([-1, 1], np.geomspace(1e-6, 0.05, 16)).ravel()
_CERTAIN = 1e15


@dataclass(frozen=True, eq=False)
class Mesh:
    """Increasing `times`. The last cell runs from the last of them to infinity."""

    batch: Batch
    times: Array

    @cached_property
    def residual(self) -> Array:
        """The mean life in the field at each time."""
        return self.batch.residual(self.times)

    @cached_property
    def rates(self) -> Rates:
        """The drifts at each time."""
        return self.batch.rates(self.times, self.residual)

    @cached_property
    def stress(self) -> Array:
        """The hazard that each cell adds. In the last, the kinds keep their relative hazards."""
        starts, widths = self.times[:-1], np.diff(self.times)
        added = np.array([kind.stressed.added_hazard(starts, widths) for kind in self.batch.kinds])
        last = _CERTAIN * np.clip(self.rates.failing[:, -1], 1e-6, _CERTAIN)
        return np.column_stack([np.minimum(added, _CERTAIN), last])

    @cached_property
    def changes(self) -> Array:
        """What burning a living unit through a cell adds to the units and the life shipped."""
        later = np.column_stack([self.residual[:, 1:], self.residual[:, -1]])
        lost = np.expm1(-self.stress)
        return np.array([lost, lost * later + (later - self.residual)])


class Mesher:
    """Makes ever finer meshes from `start` onwards, with most cells where most happens.

    With `each_failure`, cells are also so short that the whole batch has few failures in each.
    """

    def __init__(self, batch: Batch, start: float, *, each_failure: bool = False) -> None:
        self._batch = batch
        points = batch.grid.points
        first = np.unique([start, start * (1 + BESIDE)])
        self._times = np.append(first, points[points > start * (1 + 2 * BESIDE)])
        alive, life = batch.shipped(self._times)
        cost, reward = batch.totals(alive.sum(axis=0), life.sum(axis=0))
        failures = np.abs(np.diff(alive)).sum(axis=0)
        activity = _relative(batch.penalty * failures, cost[:-1])
        activity += _relative(batch.reward_rate * np.abs(np.diff(life)).sum(axis=0), reward[:-1])
        # The error grows with the square of a cell's width, hence the root.
        weights = np.sqrt(activity) * (alive[:, :-1].sum(axis=0) > _IDLE * _IDLE)
        pieces = _SHARED_CELLS * _relative(weights, np.full(weights.size, weights.sum()))
        self._pieces = np.ceil(pieces + each_failure * failures / 4).astype(np.intp)
        whole = (activity < _IDLE) | (np.diff(self._times) < 4 * BESIDE * self._times[1:])
        self._pieces[whole | (self._times[:-1] == 0)] = 0

    def __call__(self, fineness: int, around: float = math.inf) -> Mesh:
        """A mesh with `fineness` times the fewest cells, and more close to the time `around`."""
        extra = np.maximum(fineness * self._pieces - 1, 0)
        cell = np.repeat(np.arange(extra.size), extra)
        step = np.arange(1, cell.size + 1) - (np.cumsum(extra) - extra)[cell]
        left, right = self._times[cell], self._times[cell + 1]
        inner = left * (right / left) ** (step / (extra[cell] + 1))
        near = around * _AROUND
        near = near[(near > self._times[0]) & (near < self._times[-1])]
        return Mesh(self._batch, np.unique(np.concatenate([self._times, inner, near])))


def _relative(change: Array, total: Array) -> Array:
    return np.divide(change, total, out=np.zeros(change.size), where=total > 0)
