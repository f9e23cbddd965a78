"""What the look-ahead rule ships from a batch with too many states to list.

Seeded paths of the counts are followed from cell to cell. They add up drifts, not failures, and
only where a path's stop differs from a fixed time, whose yield is known. Little noise is left.
"""

import math

import numpy as np

from burnin.criteria.batch.mesh import Mesh
from burnin.criteria.batch.model import Yield
from burnin.criteria.batch.rules import crossing

_SEED = 2004
_DRAWS = 65_536
_FEWEST_PATHS, _MOST_PATHS = 512, 8192


def sample_look_ahead(mesh: Mesh, ratio: float) -> tuple[Yield, float]:
    """The yield of the look-ahead rule, and the standard error of its cost per reward."""
    batch, rng = mesh.batch, np.random.default_rng(_SEED)
    drift = batch.drift(ratio, mesh.rates)
    paths = min(max(_DRAWS // len(batch.kinds), _FEWEST_PATHS), _MOST_PATHS)
    # A path keeps through a whole cell the counts that it has half-way, in terms of stress.
    stress = np.minimum(mesh.stress, 100)
    before = np.minimum(batch.stress(mesh.times), 1e3)
    halfway = np.maximum.accumulate(before + stress / 2, axis=1)
    changes = mesh.changes * np.exp(stress / 2)

    alive = np.tile(batch.counts.astype(np.int64), (paths, 1))
    drawn = np.zeros(len(batch.kinds))
    running, added = np.ones(paths, dtype=bool), np.zeros((paths, 2))
    fixed_time = math.inf
    for cell in range(mesh.times.size - 1):
        ends = drift[:, cell : cell + 2]
        if running.all() and (ends > 0).all():
            continue
        if running.mean() < 0.5:
            fixed_time = min(fixed_time, float(mesh.times[cell]))
        before_fixed = math.isinf(fixed_time)
        which = np.arange(paths) if before_fixed else np.flatnonzero(running & alive.any(axis=1))
        if not which.size:
            break
        alive[which] = counts = rng.binomial(alive[which], np.exp(drawn - halfway[:, cell]))
        drawn = halfway[:, cell]
        left, right = (counts @ ends).T
        run = running[which] * (left > 0) * crossing(left, right)
        added[which] += (run - before_fixed)[:, None] * (counts @ changes[..., cell].T)
        # An empty batch adds nothing either way; as running, it keeps the fixed time far off.
        running[which] &= ((left > 0) & (right > 0)) | ~counts.any(axis=1)

    units, life = np.maximum(batch.fixed_yield(fixed_time) + added.mean(axis=0), 0)
    shipped = Yield(float(units), float(life))
    value, reward = batch.ratio(shipped), float(batch.totals(*shipped)[1])
    if math.isinf(value):
        return shipped, 0.0
    excess = added @ [batch.penalty, -value * batch.reward_rate]
    return shipped, float(excess.std(ddof=1)) / math.sqrt(paths) / reward
