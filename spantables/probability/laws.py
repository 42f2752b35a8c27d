"""Random variables, each as a function of one standard normal variable."""

from collections.abc import Callable

import numpy as np
from scipy.special import log_ndtr, ndtr, stdtrit

from spantables.mechanics.arrays import Array
from spantables.study.reliability import Variable

Law = Callable[[Array], Array]
_LEAST_MULTIPLE = 1e-9  # no load or strength changes its sign


def multiple(variable: Variable) -> Law:
    """The law of a multiple of a nominal value (EN 1990, Table C3)."""
    mean, deviation = variable.bias, variable.bias * variable.cov

    def law(u: Array) -> Array:
        if variable.law == "lognormal":
            spread = np.sqrt(np.log1p(variable.cov**2))
            return mean * np.exp(spread * u - spread**2 / 2)
        if variable.law == "gumbel":
            u = -np.sqrt(6) / np.pi * (np.euler_gamma + np.log(-log_ndtr(u)))
        return np.maximum(mean + deviation * u, _LEAST_MULTIPLE)

    return law


def standard_normal(u: Array) -> Array:
    return u


def student(freedom: float) -> Law:
    """Through the lower tail, where a small probability keeps its digits."""
    return lambda u: -np.sign(u) * stdtrit(freedom, ndtr(-np.abs(u)))
