"""Fit a lifetime model to the failures and survivors in a file."""

import argparse
from pathlib import Path

from burnin import _checks
from burnin.cli._input import add_file_arguments, read_file
from burnin.cli._output import check_output, print_json, replacing
from burnin.errors import InputError
from burnin.fitting.comparison import ModelComparison, compare_models
from burnin.fitting.estimate import fit
from burnin.fitting.models import MODELS
from burnin.fitting.result import METHODS, Fit, coverage_caveat

_PLOT_ENDINGS = (".png", ".svg", ".pdf")


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of ``burnin fit``."""
    parser.add_argument(
        "--model",
        choices=MODELS,
        metavar="M",
        help=f"{', '.join(MODELS)} (default: weibull, or the best with --compare)",
    )
    parser.add_argument(
        "--method",
        choices=METHODS,
        default="mle",
        metavar="M",
        help=f"{', '.join(METHODS)} (default: mle)",
    )
    parser.add_argument("--compare", action="store_true", help="also rank every model by AIC")
    parser.add_argument(
        "--level",
        type=float,
        default=0.95,
        metavar="P",
        help="the confidence level of the intervals and the plot's band (default: 0.95)",
    )
    parser.add_argument(
        "--plot", metavar="OUT", help="write a probability plot: .png, .svg or .pdf"
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the tables")
    add_file_arguments(parser)


def run(options: argparse.Namespace) -> int:
    """Fit, draw and print."""
    level = _checks.probability("--level", options.level, ends=False)
    if options.plot is not None:
        check_output("--plot", options.plot, options.file)
        if Path(options.plot).suffix.lower() not in _PLOT_ENDINGS:
            raise InputError(f"--plot must end in .png, .svg or .pdf, but it is {options.plot!r}.")
    data = read_file(options)
    comparison = compare_models(data) if options.compare else None
    if comparison and options.model is None and options.method == "mle":
        fitted = comparison.best
    else:
        fitted = fit(data, options.model or "weibull", options.method)
    if options.plot is not None:
        _write_plot(fitted, options.plot, level)
    if options.json:
        record = fit_record(fitted) | _intervals_record(fitted, level)
        print_json(record | (_ranking_record(comparison) if comparison else {}))
    else:
        print(*([comparison] if comparison else []), fitted.summary(level), sep="\n\n")
    return 0


def _write_plot(fitted: Fit, path: str, level: float) -> None:
    # Loading matplotlib takes longer than everything else that this command does.
    from burnin.plots.probability import probability_plot
    from burnin.plots.style import save_figure

    with replacing(path) as scratch:
        save_figure(probability_plot(fitted, level=level), scratch)


def fit_record(fitted: Fit) -> dict[str, object]:
    """The fields that the JSON of both ``fit`` and ``plan`` gives of a fit."""
    return {
        "model": fitted.model,
        "method": fitted.method,
        "parameters": fitted.parameters,
        "log_likelihood": fitted.log_likelihood,
        "aic": fitted.aic,
        "units": fitted.data.units,
        "failures": fitted.data.failures,
        "survivors": fitted.data.survivors,
        "time_unit": fitted.data.unit,
    }


def _intervals_record(fitted: Fit, level: float) -> dict[str, object]:
    return {
        "standard_errors": fitted.standard_errors,
        "level": level,
        "intervals": {name: fitted.interval(name, level) for name in fitted.parameters},
        "notes": [*fitted.notes, *coverage_caveat(fitted, level)],
    }


def _ranking_record(comparison: ModelComparison) -> dict[str, object]:
    ranking = [
        {
            "model": one.model,
            "parameters": one.parameters,
            "log_likelihood": one.log_likelihood,
            "aic": one.aic,
            "notes": one.notes,
        }
        for one in comparison.fits
    ]
    best, unfitted = comparison.best.model, comparison.unfitted
    return {"comparison": {"best": best, "fits": ranking, "unfitted": unfitted}}
