"""The ledger as the book shows it."""

from burnin.errors import InputError
from burnin.papers.claims import Erratum
from burnin.papers.ledger import paper, results
from burnin.plots.notebook import say, table


def comparison(key: str, *label_prefixes: str, caption: str = "") -> None:
    """Show a paper's printed results beside the computed ones: all, or those with these labels."""
    for prefix in label_prefixes:
        if not any(result.label.startswith(prefix) for result in results(key)):
            raise InputError(f"No claim of {key} has a label that starts with {prefix!r}.")
    chosen = [result for result in results(key) if result.label.startswith(label_prefixes or "")]
    # A place that every row shares, such as "Table 5", heads the column once.
    places, rests = zip(*(_split(result.label) for result in chosen), strict=True)
    shared = len(set(places)) == 1 and all(rests)
    labels = rests if shared else [result.label for result in chosen]
    rows = [
        (_literal(label), result.printed_text, result.computed_text, str(result.status))
        for label, result in zip(labels, chosen, strict=True)
    ]
    table(
        rows, [places[0] if shared else "Result", "Printed", "Computed", "Status"], caption=caption
    )


def errata(key: str) -> None:
    """Show each of a paper's errata once, with the claims that it affects."""
    labels: dict[Erratum, list[str]] = {}
    for result in results(key):
        if result.erratum is not None:
            labels.setdefault(result.erratum, []).append(result.label)
    entries = (
        f"- **{_literal('; '.join(affected))}.** {_literal(erratum.explanation)} "
        f"*Check:* {_literal(erratum.demonstration)}"
        for erratum, affected in labels.items()
    )
    say("\n".join(entries) or "The ledger holds no erratum for this paper.")


def _split(label: str) -> tuple[str, str]:
    place, _, rest = label.partition(": " if ": " in label else ", ")
    return place, rest


def _literal(text: str) -> str:
    """The ledger is plain text, where the star of b* is no emphasis."""
    return text.replace("*", r"\*").replace("_", r"\_")


def contents(key: str) -> None:
    """Show a paper's numbered items, each linked to its place in the book."""
    rows = [
        (f"{{ref}}`{item.name} <{item.anchor}>`", _literal(item.summary))
        for item in paper(key).items
    ]
    table(rows, ["In the paper", "What it is"])
