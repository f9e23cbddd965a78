"""The renewal equation, solved by inverting its Laplace transform with FFTs.

``transform`` takes a distribution to frequencies and back on one uniform grid. ``solver`` chooses
the grids, and refines them until every answer meets its tolerance.
"""
