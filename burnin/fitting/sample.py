"""Life data arranged for the likelihood: on a log scale, sorted by kind, with ties merged."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from burnin._arrays import Array, Indices
from burnin.data.life_data import LifeData

# The probability of a narrower interval would be lost in rounding, so its density is used.
_NARROWEST = 1e-6


@dataclass(frozen=True)
class Sample:
    """The terms of a log-likelihood, and the number of units behind each.

    The terms come in the order: exact failures, intervals, survivors, late entries. A late
    entry divides the likelihood by a survival probability, so it is a survivor of negative
    weight. Every time is a logarithm, and a left-censored interval is infinitely wide.
    """

    exact: Array
    upper: Array
    width: Array
    survived: Array
    """The survivors' ages, then the ages at entry."""
    weights: Array
    entries: int = 0
    constant: float = 0.0
    """What narrow intervals add to the log-likelihood when they are treated as exact."""

    @classmethod
    def of(cls, data: LifeData) -> Self:
        """Arrange life data. The result does not depend on their order or their grouping."""
        used = data.counts > 0
        lower, upper, entry = data.lower[used], data.upper[used], data.entry[used]
        counts = data.counts[used].astype(np.float64)
        failed = upper < np.inf
        exact = lower == upper
        between = failed & ~exact
        constant = 0.0
        if between.any():
            spread = 1 - lower.min(initial=np.inf, where=lower > 0) / upper[failed].max()
            narrow = between & (upper - lower < _NARROWEST * spread * lower)
            constant = float(counts[narrow] @ np.log((upper - lower)[narrow]))
            upper = np.where(narrow, lower + (upper - lower) / 2, upper)
            exact, between = exact | narrow, between & ~narrow
        # A survivor that was never watched says nothing.
        alive = ~failed & (lower > entry)
        late = (entry > 0) & (failed | alive)
        times, exact_counts = _merged(upper[exact], counts[exact])
        # Complex numbers sort by their real and then their imaginary part.
        ends, interval_counts = _merged(upper[between] + 1j * lower[between], counts[between])
        ages, alive_counts = _merged(lower[alive], counts[alive])
        starts, late_counts = _merged(entry[late], counts[late])
        return cls(
            np.log(times),
            np.log(ends.real),
            log_widths(ends.imag, ends.real),
            np.log(np.concatenate([ages, starts])),
            np.concatenate([exact_counts, interval_counts, alive_counts, -late_counts]),
            starts.size,
            constant,
        )

    @property
    def failed(self) -> int:
        """How many of the terms are failures. They come first."""
        return self.exact.size + self.upper.size

    @property
    def observed(self) -> int:
        """How many of the terms are failures or survivors."""
        return self.weights.size - self.entries

    @cached_property
    def times(self) -> Array:
        """One typical log time for each failure and survivor, for making first guesses."""
        middles = self.upper - np.minimum(self.width, 2) / 2
        return np.concatenate([self.exact, middles, self.survived])[: self.observed]

    @cached_property
    def units(self) -> float:
        """How many units there are."""
        return float(self.weights[: self.observed].sum())

    def coarsened(self, nodes: int) -> Self:
        """The same test, as if it had been read out only about `nodes` times.

        Merely rounding the failure times would pile them into ties, which a steep component
        would mistake for clusters. The few at each end stay exact, as they may really be one.
        """
        ends = nodes // 16
        lower = self.upper - self.width
        failures = np.concatenate([self.exact, self.upper, lower[lower > -np.inf]])
        known = np.concatenate([failures, self.survived])
        grid = np.unique(
            np.concatenate(
                [
                    np.quantile(failures, np.linspace(0, 1, nodes // 2), method="nearest"),
                    np.quantile(known, np.linspace(0, 1, nodes // 4), method="nearest"),
                    np.linspace(known.min(), known.max(), nodes // 4),
                ]
            )
        )

        def floor(times: Array) -> Array:
            # An interval's lower end is a difference, which may round to just below its node.
            return np.append(grid, -math.inf)[np.searchsorted(grid, times + 1e-12) - 1]

        def ceiling(times: Array) -> Array:
            return np.append(grid, grid[-1] + 0.01)[np.searchsorted(grid, times)]

        kept = np.zeros(self.failed, dtype=bool)
        kept[: self.exact.size][:ends] = kept[: self.exact.size][-ends:] = True
        failed_counts = self.weights[: self.failed]
        tops = np.concatenate([self.exact + 2e-12, self.upper])
        bottoms = floor(np.concatenate([self.exact, lower])[~kept])
        cells = ceiling(tops[~kept]).astype(complex)
        cells.imag = cells.real - bottoms
        cells, cell_counts = _merged(cells, failed_counts[~kept])
        alive = self.observed - self.failed
        ages, alive_counts = _merged(
            floor(self.survived[:alive]), self.weights[self.failed : self.observed]
        )
        starts, late_counts = _merged(floor(self.survived[alive:]), self.weights[self.observed :])
        return type(self)(
            self.exact[kept[: self.exact.size]],
            cells.real,
            cells.imag,
            np.concatenate([ages, starts]),
            np.concatenate([failed_counts[kept], cell_counts, alive_counts, late_counts]),
            starts.size,
        )


def row_by_row(data: LifeData) -> tuple[Sample, Indices]:
    """A term of weight 1 for each row, late entry aside, and the row that each term came from."""
    exact = np.flatnonzero(data.lower == data.upper)
    between = np.flatnonzero((data.lower < data.upper) & (data.upper < np.inf))
    alive = np.flatnonzero((data.upper == np.inf) & (data.lower > 0))
    rows = np.concatenate([exact, between, alive])
    sample = Sample(
        np.log(data.upper[exact]),
        np.log(data.upper[between]),
        log_widths(data.lower[between], data.upper[between]),
        np.log(data.lower[alive]),
        np.ones(rows.size),
    )
    return sample, rows


def log_widths(lower: Array, upper: Array) -> Array:
    """The widths of intervals on a log scale: infinite for those that start at zero."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.log1p((upper - lower) / lower)


def _merged(values: np.ndarray, counts: Array) -> tuple[Array, Array]:
    """The distinct values in order, and the total count of each."""
    if values.size < 2:
        return values, counts
    order = values.argsort()
    values = values[order]
    firsts = np.concatenate([[True], values[1:] != values[:-1]]).nonzero()[0]
    return values[firsts], np.add.reduceat(counts[order], firsts)
