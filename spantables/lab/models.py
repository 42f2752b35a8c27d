"""Each bond method as a model of the tests: its mean values, what it predicts, and how well."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from spantables.codes import aisi_s100, en1990, en1994_1_1
from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.lab.calibration import Calibration
from spantables.lab.connection import predicted_shear
from spantables.lab.mk_lines import MkLines
from spantables.lab.specimens import Series
from spantables.mechanics.arrays import Array

Values = Mapping[str, float]  # under their keys in a deck file
# The bias and the coefficient of variation of a slab's properties as built. Depth and concrete are from the
# Brazilian set after Santos, Stucchi and Beck (2014). The sheet's are M_m and V_M of AISI S100, recalled.
AS_BUILT = {"depth": (1.00, 0.045), "f_c": (1.22, 0.15), "f_y": aisi_s100.MATERIAL}
_STEP = 1e-4


def mean_values(result: Calibration) -> dict[str, Values]:
    """By method, for those that the tests give."""
    connection = result.connection
    found: dict[str, Mapping[str, float | None]] = {
        "m-k": dict(zip(("m_mpa", "k_mpa"), result.m_k.mean or (), strict=False)),
        "psc": {"tau_mpa": connection.friction_in.mean},
        "psc-friction": {"tau_friction_mpa": connection.friction_out.mean},
        "slenderness": dict(
            zip(
                ("slenderness_slope_mpa", "slenderness_intercept_mpa"),
                connection.mean_line or (),
                strict=False,
            )
        ),
    }
    return {
        method: {key: value for key, value in values.items() if value is not None}
        for method, values in found.items()
        if values and None not in values.values()
    }


def measured(result: Calibration, method: str) -> Array:
    """r_e: each test's support reaction at failure, N per metre. For m-k, a brittle slab's is reduced."""
    return result.m_k.shear if method == "m-k" else result.series.of("shear")


def predicted(series: Series, method: str, values: Values) -> Array:
    """r_t: the same by the method, with each specimen's own sizes and strengths and with no factor."""
    if method == "m-k":
        sizes = {"A_p": series.sheet.area, "d_p": series.effective_depth, "L_s": series.of("shear_span")}
        return en1994_1_1.mk_resistance(m=values["m_mpa"], k=values["k_mpa"], gamma_sl=1.0, **sizes)
    if method == "psc-friction":
        return predicted_shear(series, tau=values["tau_friction_mpa"], mu=annex_b.FRICTION)
    if method == "psc":
        return predicted_shear(series, tau=values["tau_mpa"], mu=0.0)
    line = annex_b.Line(values["slenderness_slope_mpa"], values["slenderness_intercept_mpa"])
    return predicted_shear(series, tau=line.at(series.compactness), mu=0.0)


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """A method against the tests. What too few tests cannot give is None."""

    bias: float
    scatter: float
    scatter_as_built: float  # V_rt
    characteristic_share: float | None = None  # r_k / r_t
    design_share: float | None = None
    partial_factor: float | None = None
    aisi_phi: float | None = None
    aisi_phi_connection: float | None = None


def statistics(result: Calibration) -> dict[str, Statistics]:
    """By method. One with no more tests than it has values would meet them all, and is left out."""
    series, count, found = result.series, len(result.series.tests), {}
    for method, values in mean_values(result).items():
        r_e, r_t = measured(result, method), predicted(series, method, values)
        if count <= len(values) or not np.all(r_t > 0):
            continue
        error, V_rt = en1990.model_error(r_e=r_e, r_t=r_t), _scatter_as_built(series, method, values, r_t)
        own = Statistics(bias=error.bias, scatter=error.scatter, scatter_as_built=V_rt)
        if count >= en1990.FEWEST_FOR_DESIGN:
            r_k, r_d = en1990.resistance_shares(error, V_rt=V_rt, count=count)
            own = replace(own, characteristic_share=r_k, design_share=r_d, partial_factor=r_k / r_d)
        if count >= aisi_s100.FEWEST_TESTS:
            member, connection = (
                aisi_s100.tested_resistance_factor(ratios=r_e / r_t, beta_0=index)
                for index in (aisi_s100.MEMBER_INDEX, aisi_s100.CONNECTION_INDEX)
            )
            own = replace(own, aisi_phi=member, aisi_phi_connection=connection)
        found[method] = own
    return found


def _scatter_as_built(series: Series, method: str, values: Values, r_t: Array) -> float:
    """V_rt of D8, as the mean over the specimens."""

    def elasticity(name: str) -> Array:
        tests = tuple(replace(test, **{name: getattr(test, name) * (1 + _STEP)}) for test in series.tests)
        return (predicted(replace(series, tests=tests), method, values) / r_t - 1) / _STEP

    return float(np.mean(np.sqrt(sum((V * elasticity(name)) ** 2 for name, (_, V) in AS_BUILT.items()))))


def line_errors(lines: MkLines) -> dict[str, float] | None:
    """The standard errors of the mean line's m and k, by least squares, and their correlation."""
    if lines.mean is None or len(lines.x) < 3:
        return None
    unscaled = np.polyfit(lines.x, lines.y, 1, cov="unscaled")[1]
    deviation = np.sqrt(np.sum((lines.y - lines.mean.at(lines.x)) ** 2) / (len(lines.x) - 2))
    m, k = np.sqrt(np.diag(unscaled))
    return {
        "m_mpa": float(deviation * m),
        "k_mpa": float(deviation * k),
        "correlation": float(unscaled[0, 1] / (m * k)),
    }
