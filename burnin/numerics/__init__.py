"""Quadrature, roots, global search and the renewal equation. Nothing here knows of burn-in."""
