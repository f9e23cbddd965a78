"""Life data arranged for the likelihood: on a log scale, sorted by kind, with ties merged."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from burnin._arrays import Array, Indices, Mask
from burnin.data.life_data import LifeData

# The probability of a narrower interval would be lost in rounding, so its density is used.
_NARROWEST = 1e-6
_NOTHING = np.empty(0)


@dataclass(frozen=True)
class Sample:
    """The terms of a log-likelihood, and the number of units behind each.

    The terms come in the order: exact failures, intervals, survivors, late entries. A late
    entry divides the likelihood by a survival probability, so it is a survivor of negative
    weight. Every time is a logarithm, and a left-censored interval is infinitely wide.
    """

    logs: Array
    """Each term's log time, or its interval's end. Under stress there is a row for each point."""
    weights: Array
    exacts: int = 0
    width: Array = field(default_factory=lambda: _NOTHING)
    entries: int = 0
    covariates: Array | None = None
    """A row for each coefficient of stress that is estimated, and a column for each term."""
    constant: float = 0.0
    """What turns densities of log time into densities of time, or into narrow intervals."""

    @classmethod
    def of(cls, data: LifeData, covariates: Array | None = None) -> Self:
        """Arrange life data. The result does not depend on their order or their grouping."""
        used = data.counts > 0
        lower, upper, entry = data.lower[used], data.upper[used], data.entry[used]
        counts = data.counts[used].astype(np.float64)
        stresses = np.empty((0, counts.size)) if covariates is None else covariates[:, used]
        failed = upper < np.inf
        exact = lower == upper
        between = failed & ~exact
        constant = 0.0
        if between.any():
            last = upper[failed].max()
            spread = 1 - lower.min(initial=last, where=lower > 0) / last
            narrow = between & (upper - lower < _NARROWEST * spread * lower)
            constant = float(counts[narrow] @ np.log((upper - lower)[narrow]))
            upper = np.where(narrow, lower + (upper - lower) / 2, upper)
            exact, between = exact | narrow, between & ~narrow
        # A survivor that was never watched says nothing.
        alive = ~failed & (lower > entry)
        late = (entry > 0) & (failed | alive)

        def kind(rows: Mask, *times: Array) -> tuple[Array, Array]:
            return merged([*(time[rows] for time in times), *stresses[:, rows]], counts[rows])

        kinds = (
            kind(exact, upper),
            kind(between, upper, lower),
            kind(alive, lower),
            kind(late, entry),
        )
        (times, exact_counts), (ends, _), _, (_, late_counts) = kinds
        return cls(
            np.log(np.concatenate([keys[0] for keys, _ in kinds])),
            np.concatenate([*(weights for _, weights in kinds[:3]), -late_counts]),
            exact_counts.size,
            log_widths(ends[1], ends[0]),
            late_counts.size,
            None
            if covariates is None
            else np.concatenate([keys[-len(covariates) :] for keys, _ in kinds], axis=1),
            constant - float(exact_counts @ np.log(times[0])),
        )

    @classmethod
    def survivors(cls, logs: Array, covariates: Array | None = None) -> Self:
        """A survivor at each of these log times."""
        return cls(logs, np.ones(logs.shape[-1]), covariates=covariates)

    @property
    def failed(self) -> int:
        """How many of the terms are failures. They come first."""
        return self.exacts + self.width.size

    @property
    def observed(self) -> int:
        """How many of the terms are failures or survivors."""
        return self.weights.size - self.entries

    @property
    def exact(self) -> Array:
        """The log times of the exact failures."""
        return self.logs[..., : self.exacts]

    @property
    def upper(self) -> Array:
        """The log times at which the intervals end."""
        return self.logs[..., self.exacts : self.failed]

    @property
    def survived(self) -> Array:
        """The survivors' log ages, then the log ages at entry."""
        return self.logs[..., self.failed :]

    @property
    def is_failure(self) -> Mask:
        """Which terms are failures."""
        return np.arange(self.weights.size) < self.failed

    @cached_property
    def times(self) -> Array:
        """One typical log time for each failure and survivor, for making first guesses."""
        middles = self.upper - np.minimum(self.width, 2) / 2
        return np.concatenate([self.exact, middles, self.survived])[: self.observed]

    @cached_property
    def units(self) -> float:
        """How many units there are."""
        return float(self.weights[: self.observed].sum())

    @cached_property
    def with_starts(self) -> tuple["Sample", Mask]:
        """The terms, then a survivor at the start of each failure; and which starts are not 0."""
        width = np.append(np.zeros(self.exacts), self.width)
        aged = width < np.inf
        starts = self.logs[..., : self.failed] - np.where(aged, width, 0)
        logs = np.concatenate([self.logs, starts], axis=-1)
        return Sample(logs, np.ones(logs.shape[-1]), self.exacts, self.width), aged

    def on_one_clock(self, coefficients: Array) -> Self:
        """The sample with no stress left in it, for one row of coefficients or for several."""
        if self.covariates is None:
            return self
        if self.covariates.ndim == 2:
            shift = coefficients @ self.covariates
        else:
            shift = np.einsum("pk,kpt->pt", coefficients, self.covariates)
        return replace(self, logs=self.logs + shift, covariates=None)

    def only(self, terms: Mask) -> Self:
        """Some of the terms. The constant is dropped."""
        return type(self)(
            self.logs[terms],
            self.weights[terms],
            int(terms[: self.exacts].sum()),
            self.width[terms[self.exacts : self.failed]],
            int(terms[self.observed :].sum()),
            None if self.covariates is None else self.covariates[:, terms],
        )

    @cached_property
    def levels(self) -> Indices:
        """For each term, the number of its stress."""
        levels = np.zeros(self.weights.size, dtype=np.intp)
        return levels if self.covariates is None else number_columns(self.covariates)


def row_by_row(data: LifeData) -> tuple[Sample, Indices]:
    """A term of weight 1 for each row, late entry aside, and the row that each term came from."""
    exact = np.flatnonzero(data.lower == data.upper)
    between = np.flatnonzero((data.lower < data.upper) & (data.upper < np.inf))
    alive = np.flatnonzero((data.upper == np.inf) & (data.lower > 0))
    rows = np.concatenate([exact, between, alive])
    sample = Sample(
        np.log(np.concatenate([data.upper[exact], data.upper[between], data.lower[alive]])),
        np.ones(rows.size),
        exact.size,
        log_widths(data.lower[between], data.upper[between]),
    )
    return sample, rows


def log_widths(lower: Array, upper: Array) -> Array:
    """The widths of intervals on a log scale: infinite for those that start at zero."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.log1p((upper - lower) / lower)


def merged(keys: Sequence[Array], counts: NDArray[Any]) -> tuple[Array, NDArray[Any]]:
    """The distinct columns of the keys, in order, and the total count of each."""
    table = np.array(keys)
    if counts.size < 2:
        return table, counts
    order = table[0].argsort() if len(table) == 1 else np.lexsort(table[::-1])
    table = table[:, order]
    firsts = np.append(True, (table[:, 1:] != table[:, :-1]).any(axis=0)).nonzero()[0]
    return table[:, firsts], np.add.reduceat(counts[order], firsts)


def number_columns(table: Array) -> Indices:
    """Number the distinct columns of a table from 0, in order."""
    numbers = np.zeros(table.shape[1], dtype=np.intp)
    for place, row in enumerate(table):
        values = np.unique(row)
        numbers = numbers * values.size + np.searchsorted(values, row)
        if place:
            numbers = np.searchsorted(np.unique(numbers), numbers)
    return numbers
