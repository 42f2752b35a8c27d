"""How often a further test falls under the characteristic m-k line: `python -m benchmarks.fractile`."""

import numpy as np
from scipy.special import ndtr

from spantables.lab.mk_lines import characteristic_line

# Each campaign's shear spans, mm. The true line gives 0.20 MPa at 900 mm and 0.45 MPa at 450 mm.
CAMPAIGNS = {
    "3 long, 1 short": (900, 900, 900, 450),
    "3 long, 3 short": (900, 900, 900, 450, 450, 450),
    "1 long, 3 short": (900, 450, 450, 450),
    "3 long, 2 between, 3 short": (900, 900, 900, 600, 600, 450, 450, 450),
}
_PLACES = np.array([900.0, 600.0, 450.0])


def shares_below(shear_spans: tuple[int, ...], *, variation: float, runs: int) -> np.ndarray:
    """At the long end, between, and at the short end, with normal scatter in proportion to the strength."""
    random, x, at = np.random.default_rng(0), 1 / np.array(shear_spans), 1 / _PLACES
    true, true_at = 225 * x - 0.05, 225 * at - 0.05
    campaigns = true * random.normal(1, variation, (runs, len(x)))
    lines = np.array([characteristic_line(x, y).at(at) for y in campaigns])
    return ndtr((lines / true_at - 1) / variation).mean(axis=0)


if __name__ == "__main__":
    for name, shear_spans in CAMPAIGNS.items():
        for variation in (0.05, 0.15):
            shares = shares_below(shear_spans, variation=variation, runs=20_000)
            print(name, f"{variation:.0%}:", *(f"{share:.1%}" for share in shares))
