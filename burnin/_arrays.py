"""Array types, and the rule that a scalar in gives a float out."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from burnin.errors import InputError

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
ArrayFunction: TypeAlias = Callable[[Array], Array]

Many: TypeAlias = NDArray[Any] | Sequence[float]
"""Several numbers. Overload a public method as ``float -> float`` and ``Many -> Array``."""

Seed: TypeAlias = np.random.Generator | int | None


def elementwise(function: Callable[..., Array], *arguments: Array) -> float | Array:
    """Apply a function of flat arrays to broadcast arguments, and restore their shape."""
    if len(arguments) > 1:
        try:
            arguments = tuple(np.broadcast_arrays(*arguments))
        except ValueError:
            shapes = " and ".join(str(argument.shape) for argument in arguments)
            raise InputError(f"Arrays of shapes {shapes} do not broadcast together.") from None
    shape = arguments[0].shape
    if arguments[0].size == 0:
        return np.empty(shape)
    result = function(*(argument.ravel() for argument in arguments))
    return result.reshape(shape) if shape else float(result[0])
