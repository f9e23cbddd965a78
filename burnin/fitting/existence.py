"""Recognising data whose likelihood has no maximum, and saying why."""

import math

import numpy as np

from burnin.data.life_data import LifeData
from burnin.errors import InputError
from burnin.fitting.likelihood import Model
from burnin.fitting.models import EXPONENTIAL

_TRY_EXPONENTIAL = 'or fit model="exponential", which has no shape to estimate.'


def require_estimate(model: Model, data: LifeData) -> None:
    """Raise `InputError` if the pattern of the data rules out a finite estimate."""
    if data.failures == 0:
        raise no_estimate(
            model,
            "no unit failed, so a longer life is always more likely than a shorter one. Test more "
            "units or for longer, or check that failures are marked as failures.",
        )
    lower, upper, entry, counts = data.lower, data.upper, data.entry, data.counts
    if not counts.all():
        used = counts > 0
        lower, upper, entry, counts = lower[used], upper[used], entry[used], counts[used]
    late = bool(entry.any())
    last_alive = float((lower * (lower > entry) if late else lower).max())
    if last_alive == 0:
        raise no_estimate(
            model,
            "no unit was seen working after it came under observation, so a shorter life is "
            "always more likely than a longer one. Inspect the units sooner.",
        )
    if model is EXPONENTIAL:
        return
    first_failure = float(upper.min())
    if last_alive <= first_failure:
        raise no_estimate(
            model,
            f"no unit is known to have failed before {first_failure:.10g}, and none to have "
            "worked beyond it, so nothing limits how steep the distribution is there. Add "
            f"failures at other times or survivors beyond that time, {_TRY_EXPONENTIAL}",
        )
    failed = upper < math.inf
    if late:
        # Only failures at the very moment of entry can come after the last unit seen working.
        ends = np.log(upper[failed] / last_alive)
        if (lower == upper)[failed].all() and np.average(ends, weights=counts[failed]) >= 0:
            raise no_estimate(
                model,
                "units fail at their age of entry, later than any unit was seen working, so an "
                "ever steeper distribution is always more likely. Check the entry ages.",
            )
    elif lower[upper.argmin()] == 0 and not lower[failed].any():
        seen = ~failed & (lower > 0)
        dead = np.average(np.log(upper[failed]), weights=counts[failed])
        if dead <= np.average(np.log(lower[seen]), weights=counts[seen]) + 1e-12:
            raise no_estimate(
                model,
                "every failure was found at its unit's first inspection, and the units found "
                "failed were no older than those found working, so the data do not show "
                f"failures building up with age. Inspect the units sooner, {_TRY_EXPONENTIAL}",
            )


def too_flat(model: Model) -> InputError:
    """The error for a likelihood that rises as the distribution spreads out without limit."""
    return no_estimate(
        model,
        "the failure rate falls so fast with age that the likelihood keeps rising as the "
        "distribution spreads out, beyond the range of floating point. Add units that were "
        "watched from new, or failures at other ages, or try another model.",
    )


def no_estimate(model: Model, reason: str) -> InputError:
    """The error for data that have no estimate."""
    return InputError(f"These data give no finite estimate for the {model.name} model: {reason}")
