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
    rows = [
        (_literal(result.label), result.printed_text, result.computed_text, str(result.status))
        for result in results(key)
        if result.label.startswith(label_prefixes or "")
    ]
    table(rows, ["Result", "Printed", "Computed", "Status"], caption=caption)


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
