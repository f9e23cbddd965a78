"""Estimating a lifetime from life data."""

from burnin.fitting.comparison import ModelComparison, compare_models
from burnin.fitting.estimate import fit
from burnin.fitting.result import Fit

__all__ = ["Fit", "ModelComparison", "compare_models", "fit"]
