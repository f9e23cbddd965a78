"""How much faster a unit ages in a hot chamber than in use."""

import math

from scipy import constants

from burnin import _checks
from burnin.errors import InputError

_BOLTZMANN = constants.k / constants.e  # in electronvolts per kelvin
_LARGEST_EXPONENT = 700


def arrhenius(*, use_celsius: float, chamber_celsius: float, activation_ev: float) -> float:
    """The Arrhenius acceleration factor: how many hours of use one hour in the chamber is worth.

    It is ``exp(E / k * (1 / T_use - 1 / T_chamber))``, with the temperatures in kelvin and k
    Boltzmann's constant. It holds for one failure mechanism, so give the energy of the early
    failures. `decide` takes the data's times to be at use conditions: if the life test was itself
    run hot, first multiply its times by that test's own factor.

    Parameters
    ----------
    use_celsius, chamber_celsius : float
        The unit's own temperature in use and in the chamber, in degrees Celsius.
    activation_ev : float
        The activation energy, in electronvolts.

    Examples
    --------
    >>> import burnin as bi
    >>> round(bi.arrhenius(use_celsius=55, chamber_celsius=125, activation_ev=0.7), 1)
    77.6
    """
    use, chamber = _kelvin("use_celsius", use_celsius), _kelvin("chamber_celsius", chamber_celsius)
    energy = _checks.positive("activation_ev", activation_ev)
    exponent = energy / _BOLTZMANN * (1 / use - 1 / chamber)
    if abs(exponent) > _LARGEST_EXPONENT:
        raise InputError(
            f"activation_ev of {energy:.6g} gives a factor beyond the range of floating point at "
            "these temperatures. Give it in electronvolts: 1 eV is 96.485 kJ/mol."
        )
    return math.exp(exponent)


def _kelvin(name: str, celsius: object) -> float:
    kelvin = _checks.number(name, celsius) + constants.zero_Celsius
    if kelvin <= 0:
        raise InputError(f"{name} must be above absolute zero, -273.15, but it is {celsius}.")
    return kelvin
