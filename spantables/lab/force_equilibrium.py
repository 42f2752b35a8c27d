"""A bond stress-slip curve from a bending test's record (Abdullah and Easterling 2009, equations 1 to 6).

The stress is the deck's force over the slab's **plan width** times the shear span and overhang, with support
friction left in, so it compares with the partial-connection tau. The paper divides by the deck's surface
along the shear span. The method takes the deck as elastic: once it yields, the stress comes out too low.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from spantables.errors import InputError
from spantables.lab.bond_curves import StressSlipCurve
from spantables.mechanics.arrays import STRIP, Array
from spantables.messages import Amount, Message


@dataclass(frozen=True, kw_only=True)
class TwoPointTest:
    """A slab under two equal line loads. N, mm and MPa; the deck's area and inertia are per metre."""

    span: float
    shear_span: float
    overhang: float
    width: float
    effective_depth: float  # d, from the top to the deck's centroid
    topping: float  # h_c, the concrete above the deck
    deck_area: float
    deck_inertia: float
    E_s: float
    E_c: float

    def __post_init__(self) -> None:
        problems = [
            Message(
                "The test's {name} is {value}: give a number above zero.",
                "No ensaio, {name} vale {value}: informe um número maior que zero.",
                name=name,
                value=value,
            )
            for name, value in vars(self).items()
            if not (0 < value < np.inf or (name == "overhang" and value == 0))
        ]
        if 2 * self.shear_span >= self.span:
            problems.append(
                Message(
                    "Force equilibrium needs two separate loads: give a shear span below half the span.",
                    "O equilíbrio de forças precisa de duas cargas separadas: informe um vão de cisalhamento "
                    "menor que a metade do vão.",
                )
            )
        if problems:
            raise InputError(*problems)


def bond_stress(
    test: TwoPointTest, *, load: Array, deflection_1: Array, deflection_2: Array, end_slip: Array
) -> Array:
    """The bond stress at each reading, MPa. `load` is the total applied; self-weight is neglected.

    The paper starts the neutral axis at equation 3 and lets it only rise, so equation 3 caps equation 5.
    """
    L_s, d = test.shear_span, test.effective_depth
    deflections = np.maximum(deflection_1 + deflection_2, 0.0)
    E_I = test.E_s * test.deck_inertia * test.width / STRIP
    M_r = deflections / (L_s * (test.span - 2 * L_s)) * E_I  # (2)
    rho_n = test.deck_area / (STRIP * d) * test.E_s / test.E_c
    y_cc_first = d * (np.sqrt(2 * rho_n + rho_n**2) - rho_n)  # (3)
    y_cs = end_slip * L_s / np.where(deflections > 0, deflections, np.inf)  # (4)
    y_cc = np.clip(d - y_cs, 0.0, min(test.topping, y_cc_first))  # (5)
    z = d - y_cc / 3  # (6)
    F = (load / 2 * L_s - M_r) / z  # (1)
    return F / (test.width * (L_s + test.overhang))


def stress_slip_curve(
    test: TwoPointTest,
    *,
    load: Array,
    deflection_1: Array,
    deflection_2: Array,
    end_slip: Array,
    slip_resolution: float = 0.02,
) -> StressSlipCurve:
    """The curve of a whole record, in the order read, zeroed under self-weight. N and mm.

    `end_slip` is that of the failing end; it and the deflections grow positive.
    - Unloading and reloading are left out: a reading counts if it deflects more than all before it.
    - Noise cannot turn the slip back: it is replaced by its best fit that never falls.
    - Readings within one `slip_resolution` (mm) are averaged. The last one before slip exceeds that
      resolution is the curve's first point after the origin.
    - A stress below zero, where equation 2 has outgrown the whole moment, is given as zero.
    """
    if not 0 < slip_resolution < np.inf:
        raise InputError(
            Message(
                "The slip resolution is {slip_resolution}: give a number above zero.",
                "A resolução do deslizamento é {slip_resolution}: informe um número maior que zero.",
                slip_resolution=Amount(slip_resolution, "mm"),
            )
        )
    load, first, second, slip = _first_loading(load, deflection_1, deflection_2, end_slip)
    slip = isotonic_regression(slip).x
    stress = bond_stress(test, load=load, deflection_1=first, deflection_2=second, end_slip=slip)

    before_slip = np.count_nonzero(slip <= slip_resolution)
    if before_slip == len(slip):
        raise InputError(
            Message(
                "The record's end slip stays below {slip_resolution}: give the slip of the failing end, in "
                "{unit:mm} and positive.",
                "O deslizamento de extremidade do registro fica abaixo de {slip_resolution}: informe o da "
                "extremidade que rompeu, em {unit:mm} e positivo.",
                slip_resolution=Amount(slip_resolution, "mm"),
            )
        )
    if before_slip and stress[before_slip - 1] > 0:
        slip[before_slip - 1] = slip_resolution
        before_slip -= 1
    slip, stress = slip[before_slip:], stress[before_slip:]
    _, group, count = np.unique(np.ceil(slip / slip_resolution), return_inverse=True, return_counts=True)
    slip, stress = np.bincount(group, slip) / count, np.bincount(group, stress) / count
    if stress.max() <= 0:
        raise InputError(
            Message(
                "The deck's own bending accounts for the whole load, so no bond stress is left: check the "
                "units of the load and the deflections, and the deck's inertia.",
                "A flexão da própria fôrma responde por toda a carga, e não resta tensão de aderência: "
                "confira as unidades da carga e das flechas e a inércia da fôrma.",
            )
        )
    return StressSlipCurve(slip=np.append(0.0, slip), stress=np.append(0.0, np.maximum(stress, 0.0)))


def _first_loading(*columns: Array) -> Array:
    """The readings of (load, two deflections, slip) that deflect more than any before them."""
    if len({np.shape(column) for column in columns}) > 1 or np.ndim(columns[0]) != 1 or len(columns[0]) < 2:
        raise InputError(
            Message(
                "The record needs two readings or more, each with a load, two deflections and a slip.",
                "O registro precisa de duas leituras ou mais, cada uma com carga, duas flechas e "
                "deslizamento.",
            )
        )
    record = np.array(columns, dtype=float)
    if (gaps := np.flatnonzero(~np.isfinite(record).all(axis=0))).size:
        raise InputError(
            Message(
                "Reading {number} of the record lacks a number: fill it in or remove it.",
                "Falta um número na leitura {number} do registro: preencha-a ou remova-a.",
                number=gaps[0] + 1,
            )
        )
    deflections = record[1] + record[2]
    if deflections.max() <= -deflections.min():
        raise InputError(
            Message(
                "The record's deflections do not grow: give downward deflection as positive.",
                "As flechas do registro não crescem: informe como positiva a flecha para baixo.",
            )
        )
    return record[:, deflections > np.append(-np.inf, np.maximum.accumulate(deflections)[:-1])]
