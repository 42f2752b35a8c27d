"""The partial-connection bond stresses of one sheet, and their line against d/L_s."""

from dataclasses import dataclass, replace

import numpy as np

from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.codes.en1994_1_1_annex_b import Line
from spantables.lab.findings import Finding, listed
from spantables.lab.specimens import Series, end_groups
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.roots import find_root
from spantables.products import ranges


@dataclass(frozen=True, kw_only=True)
class BondStresses:
    """In MPa. A test outside the partial-interaction diagram is NaN, and is left out of the mean."""

    each: Array
    mean: float | None
    deviation: float | None
    characteristic: float | None = None
    predicted_shear: Array  # with the mean stress, N per metre


@dataclass(frozen=True, kw_only=True)
class Connection:
    degree: Array  # η
    friction_in: BondStresses
    friction_out: BondStresses
    mean_line: Line | None  # the stress with friction left in, against d/L_s
    characteristic_line: Line | None


def partial_connection(series: Series, findings: list[Finding], *, for_design: bool) -> Connection:
    section = series.section
    N_c = annex_b.connection_force(section, series.of("moment"))
    if np.isnan(series.sheet.plastic_modulus):
        findings.append(Finding("no_modulus"))
    elif not series.sheet.deck.profile_mm and np.isnan(series.sheet.declared("plastic_modulus_mm3_m")):
        findings.append(Finding("elastic_modulus"))
    if (weak := series.of("moment") <= section.M_pa).any():
        findings.append(Finding("below_diagram", names=listed(series.names(weak))))
    for_design = for_design and np.isfinite(N_c).all() and not series.of("brittle").any()

    enough_long = series.long.sum() >= annex_b.FEWEST_LONG_TESTS
    if for_design and not enough_long:
        findings.append(Finding("too_few_long", count=int(series.long.sum())))
    inside, outside = (_stresses(series, N_c, mu) for mu in (0.0, annex_b.FRICTION))
    if for_design and enough_long:
        inside = _with_characteristic(inside, series, "psc", findings)
        outside = _with_characteristic(outside, series, "friction", findings)
    if inside.characteristic and (outside.characteristic or 0) > inside.characteristic:
        findings.append(Finding("friction_capped"))
        outside = replace(outside, characteristic=inside.characteristic)

    known = np.isfinite(N_c)
    x, tau = series.compactness[known], inside.each[known]
    mean_line = annex_b.fitted_line(x, tau) if known.any() and end_groups(x) else None
    line = _characteristic_line(x, tau) if for_design and mean_line else None
    findings += [Finding("slenderness_unusable")] * bool(for_design and line is None)
    return Connection(
        degree=N_c / section.full_connection,
        friction_in=inside,
        friction_out=outside,
        mean_line=mean_line,
        characteristic_line=line,
    )


def predicted_shear(series: Series, *, tau: float, mu: float, with_self_weight: bool = True) -> Array:
    """The support reaction at which each slab meets its diagram, N per metre.

    Calixto, Brendolan and Pimenta's equation 12, which takes the moment as V L_s, is the case without
    the self-weight.
    """
    section, L_s, lever = series.section, series.of("shear_span"), series.of("lever")
    relief = (series.of("shear") * lever - series.of("moment")) * with_self_weight
    bond = tau * STRIP * (L_s + series.of("overhang"))

    def excess(V: Array) -> Array:
        return (V * lever - relief) / section.moment(np.clip(bond + mu * V, 0, section.full_connection)) - 1

    return find_root(excess, 0 * L_s, 2 * (section.moment(section.full_connection) + np.abs(relief)) / lever)


def _stresses(series: Series, N_c: Array, mu: float) -> BondStresses:
    each = annex_b.bond_stress(
        N_c=N_c, V_t=series.of("shear"), L_s=series.of("shear_span"), L_0=series.of("overhang"), mu=mu
    )
    known = each[np.isfinite(each)]
    mean = float(known.mean()) if known.size else None
    return BondStresses(
        each=each,
        mean=mean,
        deviation=float(known.std(ddof=1)) if known.size > 1 else None,
        predicted_shear=np.nan * each if mean is None else predicted_shear(series, tau=mean, mu=mu),
    )


def _with_characteristic(
    stresses: BondStresses, series: Series, kind: str, findings: list[Finding]
) -> BondStresses:
    """The long specimens' fractile. It serves short spans too, so no shorter specimen may fall under it."""
    tau = annex_b.characteristic_value(stresses.each[series.long])
    if (weaker := ~series.long & (stresses.each < tau)).any():
        findings.append(Finding(f"{kind}_lowered", names=listed(series.names(weaker))))
        tau = float(stresses.each[weaker].min())
    if not ranges.BOND_STRESS.holds(tau):
        findings.append(Finding(f"{kind}_unusable"))
        return stresses
    return replace(stresses, characteristic=tau)


def _characteristic_line(x: Array, tau: Array) -> Line | None:
    line = annex_b.characteristic_line(x, tau, least_variation=annex_b.LEAST_VARIATION)
    if line.slope < 0:  # it would promise ever more bond to slabs more slender than any tested
        line = Line(0.0, float(line.at(x.max())))
    usable = ranges.BOND_STRESS.holds(line.at(x.min())) and all(map(ranges.BOND_LINE.holds, line))
    return line if usable else None
