"""Figures. Nothing here is loaded by ``import burnin``, because it needs matplotlib."""
