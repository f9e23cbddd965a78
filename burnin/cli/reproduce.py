"""Recompute the results that the five papers print, and say which of them hold."""

import argparse
import sys
import textwrap
from collections import Counter
from collections.abc import Sequence

from burnin.cli._output import print_json
from burnin.papers import ledger
from burnin.papers.claims import Result, Status

_WIDTH = 100


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the subcommand's options."""
    parser.add_argument("--paper", choices=ledger.KEYS, help="only this paper")
    parser.add_argument("--json", action="store_true", help="print a JSON list of the claims")
    parser.add_argument(
        "--figures", metavar="DIR", help="also write each figure here as PNG, SVG and CSV"
    )


def run(options: argparse.Namespace) -> int:
    """Print the ledger. The status is 1 if a difference has no explanation."""
    keys = [options.paper] if options.paper else ledger.KEYS
    if options.figures is not None:
        _write_figures(keys, options.figures)
    results = [result for key in keys for result in ledger.results(key)]
    if options.json:
        print_json([_as_json(result) for result in results])
    else:
        for key in keys:
            _print_paper(key)
        counts = Counter(result.status for result in results)
        print(f"{len(results)} claims: " + ", ".join(f"{counts[s]} {s}" for s in Status) + ".")
    failures = [result for result in results if result.status is Status.UNEXPLAINED]
    for result in failures:
        print(f"burnin: unexplained difference in {result.paper}: {result.label}", file=sys.stderr)
    return 1 if failures else 0


def _as_json(result: Result) -> dict[str, object]:
    return {
        "paper": result.paper,
        "label": result.label,
        "printed": result.printed,
        "computed": result.computed,
        "status": result.status,
        "explanation": result.erratum and result.erratum.explanation,
        "demonstration": result.erratum and result.erratum.demonstration,
    }


def _print_paper(key: str) -> None:
    results = ledger.results(key)
    errata = list(dict.fromkeys(result.erratum for result in results if result.erratum))
    print(f"{ledger.paper(key).name}\n")
    _print_row("Result", "Printed", "Computed", "Status")
    for result in results:
        note = f" [{errata.index(result.erratum) + 1}]" if result.erratum else ""
        _print_row(result.label, result.printed_text, result.computed_text, result.status + note)
    for number, erratum in enumerate(errata, start=1):
        text = f"[{number}] {erratum.explanation} Check: {erratum.demonstration}"
        print("\n" + textwrap.fill(text, _WIDTH, initial_indent="  ", subsequent_indent="      "))
    print()


def _print_row(label: str, printed: str, computed: str, status: str) -> None:
    first, *rest = textwrap.wrap(label, 52, subsequent_indent="  ")
    print(f"  {first:<52} {printed:>13} {computed:>15}  {status}")
    for line in rest:
        print(f"  {line}")


def _write_figures(keys: Sequence[str], folder: str) -> None:
    # Drawing needs matplotlib and pandas, which the ledger alone should not wait for.
    from burnin.plots.export import export_figure
    from burnin.plots.paper_figures import FIGURES

    figures = {f"{key}-{name}": draw for key in keys for name, draw in FIGURES[key].items()}
    for name, draw in figures.items():
        export_figure(draw(), folder, name)
    print(f"Wrote {len(figures)} figures to {folder}, each as PNG, SVG and CSV.", file=sys.stderr)
