"""The ledger: every claim of every paper, recomputed."""

import importlib
from functools import cache

from burnin.errors import InputError
from burnin.papers.claims import Paper, Result, recompute

KEYS = ("puertollano", "cha", "cha-finkelstein", "menezes", "assembly")


def paper(key: str) -> Paper:
    """The paper with this key."""
    if key not in KEYS:
        raise InputError(f"paper must be one of {', '.join(KEYS)}, but it is {key!r}.")
    found: Paper = importlib.import_module(f"burnin.papers.{key.replace('-', '_')}").PAPER
    return found


@cache
def results(key: str) -> tuple[Result, ...]:
    """Each of a paper's claims, with the computed value and the status."""
    return tuple(recompute(paper(key)))
