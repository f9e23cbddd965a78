"""Hypothesis runs seeded and quick, or at length with ``--hypothesis-profile=long``."""

from hypothesis import HealthCheck, settings

_SHARED = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("quick", max_examples=25, derandomize=True, **_SHARED)
settings.register_profile("long", max_examples=500, derandomize=False, print_blob=True, **_SHARED)


def pytest_configure(config):
    settings.load_profile(config.getoption("hypothesis_profile") or "quick")
