"""Each paper's figures, by the paper's key. The chapters show these same functions."""

from collections.abc import Callable, Mapping

from matplotlib.figure import Figure

from burnin.plots import assembly, cha, cha_finkelstein, menezes, puertollano

FIGURES: Mapping[str, Mapping[str, Callable[[], Figure]]] = {
    "puertollano": puertollano.FIGURES,
    "cha": cha.FIGURES,
    "cha-finkelstein": cha_finkelstein.FIGURES,
    "menezes": menezes.FIGURES,
    "assembly": assembly.FIGURES,
}
