"""Settings for nbval, which runs the notebooks under book/."""


def pytest_collectstart(collector):
    # A slider's HTML holds pixels, which differ between machines. Its fingerprint is compared.
    if hasattr(collector, "sanitize_patterns"):
        collector.sanitize_patterns[r'(?s)^<div class="burnin-slider".*'] = "slider"
