"""The ledger: every claim of every paper, recomputed."""

from functools import cache

from burnin.errors import InputError
from burnin.papers import assembly, cha, cha_finkelstein, menezes, puertollano
from burnin.papers.claims import Paper, Result, recompute

_PAPERS = {
    module.PAPER.key: module.PAPER
    for module in (puertollano, cha, cha_finkelstein, menezes, assembly)
}
KEYS = tuple(_PAPERS)


def paper(key: str) -> Paper:
    """The paper with this key."""
    if key not in KEYS:
        raise InputError(f"paper must be one of {', '.join(KEYS)}, but it is {key!r}.")
    found: Paper = _PAPERS[key]
    return found


@cache
def results(key: str) -> tuple[Result, ...]:
    """Each of a paper's claims, with the computed value and the status."""
    return tuple(recompute(paper(key)))
