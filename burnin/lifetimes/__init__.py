"""Lifetimes: the base class, the families, and ways to combine and transform them."""
