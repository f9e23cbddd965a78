"""Timing and memory."""

import statistics
import time
import timeit
import tracemalloc


def timed(work, budget=2.0):
    """The median time of `work` in seconds, and its answer.

    The first call warms caches and is not counted, unless it takes over ten seconds.
    """

    def once():
        start = time.perf_counter()
        answer = work()
        return time.perf_counter() - start, answer

    first, answer = once()
    if first > 10:
        return first, answer
    times = []
    while len(times) < 3 or (sum(times) < budget and len(times) < 500):
        times.append(once()[0])
    return statistics.median(times), answer


def time_ratio(work, other, turns=5):
    """The median ratio of the times of two jobs that are run by turns."""
    return statistics.median(
        timeit.timeit(work, number=1) / timeit.timeit(other, number=1) for _ in range(turns)
    )


def peak_megabytes(work):
    """The most memory that Python and numpy hold at once during `work`."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1e3:.3g} ms"
