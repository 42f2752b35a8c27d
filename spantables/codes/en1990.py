"""EN 1990:2002: target indices (Annex B), and a resistance model judged by tests (Annex D, D8).

The factors are confirmed by a public transcription of the tables. The equations of D8 are recalled.
"""

from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array

TARGET_INDEX = 3.8  # Table B2: class RC2, over 50 years
CHARACTERISTIC, DESIGN = 1.64, 3.04  # k_n and k_d,n of an infinite sample, Tables D1 and D2
FEWEST_FOR_DESIGN = 4  # Table D2 starts here where the variation is unknown


class ModelError(NamedTuple):
    """Tests over a model's predictions."""

    bias: float  # b
    scatter: float  # V_δ


def model_error(*, r_e: Array, r_t: Array) -> ModelError:
    """From the tests' resistances r_e, and the model's r_t with measured properties (D8.2.2)."""
    b = np.sum(r_e * r_t) / np.sum(r_t**2)
    return ModelError(float(b), float(np.sqrt(np.expm1(np.var(np.log(r_e / (b * r_t)), ddof=1)))))


def sample_factor(*, count: int, probability: float) -> float:
    """k_n at 0.95 and k_d,n at 0.999, for an unknown variation (Tables D1 and D2)."""
    from scipy.special import stdtrit  # slow to import, and a study reads only this module's constants

    return float(stdtrit(count - 1, probability) * np.sqrt(1 + 1 / count))


def resistance_shares(error: ModelError, *, V_rt: float, count: int) -> tuple[float, float]:
    """r_k and r_d, over r_t at the mean properties (D8.2.2.7 and D8.3). V_rt is the scatter of those."""
    Q_rt, Q_delta, Q = (np.sqrt(np.log1p(V**2)) for V in (V_rt, error.scatter, np.hypot(V_rt, error.scatter)))

    def share(infinite: float, probability: float) -> float:
        k = sample_factor(count=count, probability=probability)
        return float(error.bias * np.exp(-(infinite * Q_rt**2 + k * Q_delta**2) / Q - Q**2 / 2))

    return share(CHARACTERISTIC, 0.95), share(DESIGN, 0.999)
