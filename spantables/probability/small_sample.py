"""Adding a Student's t to a margin that FORM has solved without it.

The tail of a few tests' t is so heavy that FORM, which follows one design point, would overstate β by up to a
quarter. So FORM gives β for a given value of t, and the probability of failure is integrated over t.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from spantables.mechanics.arrays import Array
from spantables.probability.form import DesignPoints
from spantables.probability.laws import Law

_STEP = 0.05
STATIONS = np.arange(-9, 6, _STEP)  # of t, in standard normal space


class Integral(NamedTuple):
    """Each has a row for each station."""

    given_t: Array  # β
    log_probability: Array

    @property
    def beta(self) -> Array:
        return -ndtri_exp(np.minimum(logsumexp(self.log_probability, axis=0), -1e-15))


def over_student(t: Law, spread: Array, found: DesignPoints, *, margin: Array, slope: Array) -> Integral:
    """The margin gains `spread` times t. `margin` and `slope` are its own at the origin.

    β and its derivative are known where t is zero, and where it uses up the margin. A cubic joins these.
    """
    change = spread * t(STATIONS)[:, None]
    s = np.clip(np.nan_to_num(1 + change / margin), 0, 1)
    within = s**2 * (3 - 2 * s) * found.beta + s * (1 - s) * margin * ((1 - s) / slope - s / found.slope)
    given_t = within + (change + (1 - s) * margin) / np.where(s > 0, found.slope, slope)
    log_weights = np.log(_STEP / np.sqrt(2 * np.pi)) - STATIONS[:, None] ** 2 / 2
    return Integral(given_t, log_weights + log_ndtr(-given_t))
