"""What a few tests tell about a bond method, and how much less they tell about slabs unlike them.

The logarithm of test over prediction is fitted by a Bayesian regression. Its terms are a bias, a drift with
depth and with shear span, and the m and k of a line. The variance of a prediction grows with the distance
from the tests, as that of any regression does.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantables.codes.en1994_1_1_annex_b import FEWEST_TESTS
from spantables.lab import models
from spantables.lab.calibration import Calibration
from spantables.lab.specimens import Series
from spantables.mechanics.arrays import Array

# An assumption, which tests at several sizes override: the standard deviation of a method's error for each
# doubling of the depth or of the shear span.
DRIFT = 0.20
_FREE = 10.0  # the same of m and k: no restraint
_LEAST_SCATTER, _ROUNDS, _STEP = 0.01, 50, 1e-6


class Prediction(NamedTuple):
    """Of the logarithm of a slab's resistance over the method's."""

    shift: Array
    of_the_sample: Array  # the variance due to the scatter of a few tests
    untested: Array  # and that due to a drift which no test shows


def drift_terms(d_p: Array, L_s: Array, centre: tuple[float, float]) -> Array:
    """A row for each slab: one, and its doublings of depth and of shear span from `centre`."""
    return np.column_stack(np.broadcast_arrays(1.0, np.log2(d_p / centre[0]), np.log2(L_s / centre[1])))


def with_depth_doubled(terms: Array, times: float) -> Array:
    """The drift's terms come last."""
    return terms + times * np.eye(terms.shape[1])[-2]


def sensitivities(resistance: Callable[[models.Values], Array], values: models.Values) -> Array:
    """A row for each slab: the derivative of its resistance's logarithm by each of the method's values."""
    steps = {key: _STEP * max(abs(value), 1.0) for key, value in values.items()}
    at_the_mean = resistance(values)
    changes = (
        resistance({**values, key: values[key] + step}) / at_the_mean - 1 for key, step in steps.items()
    )
    return np.column_stack([change / step for change, step in zip(changes, steps.values(), strict=True)])


@dataclass(frozen=True)
class Regression:
    prior: Array  # the precision of each term before the tests
    information: Array  # the precision that the tests add
    coefficients: Array
    scatter: float
    freedom: float

    @property
    def precision(self) -> Array:
        return np.diag(self.prior) + self.information

    def at(self, terms: Array) -> Prediction:
        weights = np.linalg.solve(self.precision, terms.T).T
        of_the_sample = np.maximum(np.sum(weights @ self.information * weights, axis=1), 0.0)
        return Prediction(terms @ self.coefficients, of_the_sample, weights**2 @ self.prior)


def regression(terms: Array, errors: Array, prior: Array) -> Regression:
    """The scatter and the number of terms that the tests decide depend on each other, and settle together."""
    scatter = max(float(np.std(errors, ddof=1)), _LEAST_SCATTER)
    for _ in range(_ROUNDS):
        information = terms.T @ terms / scatter**2
        covariance = np.linalg.inv(np.diag(prior) + information)
        coefficients = covariance @ terms.T @ errors / scatter**2
        freedom = max(len(errors) - float(np.trace(covariance @ information)), 1.0)
        found = Regression(prior, information, coefficients, scatter, freedom)
        scatter = max(float(np.sqrt(np.sum((errors - terms @ coefficients) ** 2) / freedom)), _LEAST_SCATTER)
        if abs(scatter / found.scatter - 1) < 1e-6:
            break
    return found


class Evidence:
    """One sheet's tests, for one method with its mean values."""

    def __init__(self, result: Calibration, method: str, values: models.Values) -> None:
        self.series, self.method, self.values = result.series, method, values
        sizes = self.series.effective_depth, self.series.of("shear_span")
        self._centre = float(np.exp(np.log(sizes[0]).mean())), float(np.exp(np.log(sizes[1]).mean()))
        terms = self.of_specimens(self.series)
        own = np.sqrt(np.mean(terms[:, :-3] ** 2, axis=0))
        prior = np.concatenate([(np.maximum(own, _STEP) / _FREE) ** 2, np.full(3, DRIFT**-2)])
        self.measured = models.measured(result, method)
        errors = np.log(self.measured / models.predicted(self.series, method, values))
        self.fit = regression(terms, errors, prior)

    def terms(self, resistance: Callable[[models.Values], Array], d_p: Array, L_s: Array) -> Array:
        """A bond stress has no term: the resistance is far from linear in it, and the drift covers it."""
        own = [sensitivities(resistance, self.values)] if self.method == "m-k" else []
        return np.hstack([*own, drift_terms(d_p, L_s, self._centre)])

    def of_specimens(self, series: Series) -> Array:
        return self.terms(
            lambda values: models.predicted(series, self.method, values),
            series.effective_depth,
            series.of("shear_span"),
        )


def evidence_of(result: Calibration) -> dict[str, Evidence]:
    """By method. Partial connection needs ductile slabs, and every method a resistance at each test."""
    series = result.series
    if len(series.tests) < FEWEST_TESTS:
        return {}
    return {
        method: Evidence(result, method, values)
        for method, values in models.mean_values(result).items()
        if (method == "m-k" or not series.of("brittle").any())
        and np.all(models.predicted(series, method, values) > 0)
    }
