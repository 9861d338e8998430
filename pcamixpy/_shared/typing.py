"""Type aliases shared by every layer."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Array: TypeAlias = NDArray[Any]
Dims: TypeAlias = Sequence[int | str]
Seed: TypeAlias = int | np.random.Generator | np.random.RandomState | None
