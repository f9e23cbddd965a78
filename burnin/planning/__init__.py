"""From life data to a burn-in decision, with its uncertainty."""

from burnin.planning.acceleration import arrhenius
from burnin.planning.decision import Decision
from burnin.planning.uncertainty import Uncertainty
from burnin.planning.workflow import decide

__all__ = ["Decision", "Uncertainty", "arrhenius", "decide"]
