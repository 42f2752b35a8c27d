"""The m-k lines of one sheet: m is the slope and k the intercept, both in MPa."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri

from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.codes.en1994_1_1_annex_b import Line
from spantables.lab.findings import Finding, listed
from spantables.lab.specimens import Series, end_groups
from spantables.mechanics.arrays import STRIP, Array
from spantables.products import ranges

# CSSBI S2, as Calixto, Brendolan and Pimenta report it.
CSSBI_SCATTER, CSSBI_REDUCTION = 0.15, 0.95
CSSBI_GAMMA = 1 / 0.7  # inferred from Metform's load table, not read in the standard
_F_TEST_LEVEL = 0.975


@dataclass(frozen=True, kw_only=True)
class MkLines:
    shear: Array  # V_t, N per metre, reduced where the slab was brittle
    x: Array  # A_p / (b L_s)
    y: Array  # V_t / (b d_p), MPa
    mean: Line | None = None
    characteristic: Line | None = None
    short_rule: Line | None = None
    cssbi: Line | None = None

    @property
    def ratio(self) -> Array:
        """The mean line's shear over each test's."""
        return self.mean.at(self.x) / self.y if self.mean else np.nan * self.y

    @property
    def predicted_shear(self) -> Array:
        """By the mean line, N per metre."""
        return self.ratio * self.shear

    @property
    def scattered(self) -> Array:
        return np.abs(self.ratio - 1) > CSSBI_SCATTER


def mk_lines(series: Series, findings: list[Finding], *, for_design: bool) -> MkLines:
    shear = series.of("shear") * np.where(series.brittle, annex_b.BRITTLE_FACTOR, 1.0)
    x, y = series.sheet.area / (STRIP * series.of("shear_span")), shear / (STRIP * series.effective_depth)
    groups = end_groups(x)
    if groups is None:
        return MkLines(shear=shear, x=x, y=y)
    mean = annex_b.fitted_line(x, y)
    lines = MkLines(shear=shear, x=x, y=y, mean=mean)
    if not for_design:
        return lines

    if lines.scattered.any():
        findings.append(Finding("cssbi_reduced", names=listed(series.names(lines.scattered))))
    findings += _unequal_scatter(y, groups, series)
    factor = CSSBI_REDUCTION if lines.scattered.any() else 1.0
    characteristic = _usable(characteristic_line(x, y), x, series)
    if characteristic is None:
        findings.append(Finding("mk_unusable"))
    short_rule = annex_b.short_rule_line(x, y, groups)
    if short_rule and (y < short_rule.at(x)).any():  # a test between the groups contradicts it
        short_rule = None
    return MkLines(
        shear=shear,
        x=x,
        y=y,
        mean=mean,
        characteristic=characteristic,
        short_rule=_usable(short_rule, x, series),
        cssbi=_usable(Line(factor * mean.slope, factor * mean.intercept), x, series),
    )


def _unequal_scatter(y: Array, groups: tuple[Array, Array], series: Series) -> list[Finding]:
    """The fractile pools the two groups' variations, which an F test may show to differ."""
    if min(group.sum() for group in groups) < annex_b.GROUP_SIZE:
        return []
    found = [(y[group].std(ddof=1) / y[group].mean(), group) for group in groups]
    (least, steady), (most, wide) = sorted(found, key=lambda pair: pair[0])
    by_chance = fdtri(wide.sum() - 1, steady.sum() - 1, _F_TEST_LEVEL)
    if most < annex_b.LEAST_VARIATION or most**2 <= by_chance * least**2:
        return []
    return [Finding("unequal_scatter", names=listed(series.names(wide)), percent=round(100 * most))]


def characteristic_line(x: Array, y: Array) -> Line:
    """A few tests may agree by chance, so the line keeps at least the short rule's margin to the mean."""
    ends, mean = np.array([x.min(), x.max()]), annex_b.fitted_line(x, y)
    fractile = annex_b.characteristic_line(x, y).at(ends)
    return annex_b.fitted_line(ends, np.minimum(fractile, annex_b.GROUP_FACTOR * mean.at(ends)))


def _usable(line: Line | None, x: Array, series: Series) -> Line | None:
    """The line, if it leaves some bond over the tested range and a deck file can hold it."""
    if line is None or line.at(x).min() <= 0 or line.slope > 2 * series.sheet.f_y:
        return None
    return line if ranges.SLOPE_M.holds(line.slope) and ranges.INTERCEPT_K.holds(line.intercept) else None
