"""The functions that a formula may use."""

from collections.abc import Callable
from typing import Any

import numpy as np

pi = np.pi
exp: Callable[[Any], Any] = np.exp
ln: Callable[[Any], Any] = np.log
log10: Callable[[Any], Any] = np.log10
sqrt: Callable[[Any], Any] = np.sqrt
where: Callable[[Any, Any, Any], Any] = np.where
