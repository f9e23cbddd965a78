"""The slope of a cost in the burn-in time, kept in a form that infinite hazards cannot spoil."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from burnin._arrays import Array


def charge(price: float | Array, amount: float | Array) -> Array:
    """``price * amount``, where what is free, or never happens, costs nothing however large."""
    result: Array = np.where(amount == 0, 0.0, price) * np.where(price == 0, 0.0, amount)
    return result


@dataclass(frozen=True, eq=False)
class Slope:
    """The slope ``rest + per_major * h1(b) + per_minor * h2(b)``.

    Every slope in the model has this form. The hazards at b push the manufacturing cost up and
    the warranty cost down, so their weights are added first: the hazards may well be infinite.
    Solving the form for one hazard at b = 0 gives the paper's conditions (24) and (25).
    """

    rest: Array
    per_major: float | Array = 0.0
    per_minor: float | Array = 0.0

    def __add__(self, other: Slope) -> Slope:
        return Slope(
            self.rest + other.rest,
            self.per_major + other.per_major,
            self.per_minor + other.per_minor,
        )

    def terms(self, major: Array, minor: Array) -> Array:
        """The three terms, one to a row, given the two items' hazards."""
        return np.array([self.rest, charge(self.per_major, major), charge(self.per_minor, minor)])
