"""The reliability index against worked values, OpenTURNS and closed forms."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import spantables
from spantables.api.lab import calibrated
from spantables.codes import aisi_s100, en1990
from spantables.probability.analysis import rated_tables
from spantables.probability.form import design_points, importance_sampling
from spantables.probability.laws import multiple
from spantables.study.reliability import LOAD_MODEL, Variable
from tests.support import DRAWN_DECK, ROOT, deck_study, quick

pytestmark = [
    pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning"),
    pytest.mark.usefixtures("quiet_numpy"),
]
TESTS = ROOT / "configs/mf50-bending-tests.csv"
BOND = {"law": "lognormal", "bias": 1.0, "cov": 0.10}


def rated(study, tests=(), **reliability):
    loaded = spantables.load_study(study | {"reliability": reliability})
    return rated_tables(loaded, calibrated(tests, loaded.product))


def law(name, bias, cov):
    return multiple(Variable(law=name, bias=bias, cov=cov))


def test_a_resistance_model_by_annex_d():
    r_t, r_e = np.array([20, 22, 25, 30, 34, 40.0]), np.array([22.4, 21.8, 27.9, 31.2, 37.1, 41.0])
    error = en1990.model_error(r_e=r_e, r_t=r_t)
    assert error == pytest.approx((1.0576, 0.0501), abs=5e-5)
    # The worked values take the tables' rounded factors.
    assert en1990.resistance_shares(error, V_rt=0.06, count=6) == pytest.approx((0.912, 0.747), abs=1e-3)


@pytest.mark.parametrize(
    ("count", "k_n", "k_dn"), [(4, 2.63, 11.40), (6, 2.18, 6.36), (10, 1.92, 4.51), (30, 1.73, 3.44)]
)
def test_tables_d1_and_d2(count, k_n, k_dn):
    assert en1990.sample_factor(count=count, probability=0.95) == pytest.approx(k_n, abs=0.006)
    assert en1990.sample_factor(count=count, probability=0.999) == pytest.approx(k_dn, abs=0.03)


@pytest.mark.parametrize(("beta_0", "phi"), [(2.5, 0.839), (3.0, 0.731)])
def test_the_resistance_factor_of_aisi(beta_0, phi):
    ratios = 1 + 0.1 * np.sqrt(5 / 6) * np.array([1, -1] * 3)  # a mean of 1, and a variation of 0.10
    assert aisi_s100.tested_resistance_factor(ratios=ratios, beta_0=beta_0) == pytest.approx(phi, abs=5e-4)


def test_the_statistics_of_the_eight_tests():
    tests = pd.read_csv(TESTS)
    shear = (1e3 * tests.load_kn + tests.self_weight_kn_m2 * tests.width_mm * tests.span_mm / 1e3) / 2
    line = stats.linregress(
        1587 / (1000 * tests.shear_span_mm), shear / (tests.width_mm * (tests.depth_mm - 26.36))
    )
    (sheet,) = spantables.calibrate(TESTS, deck="mf-50")["sheets"]
    errors, own = sheet["m_k_standard_error"], sheet["statistics"][0]
    assert (errors["m_mpa"], errors["k_mpa"]) == pytest.approx((line.stderr, line.intercept_stderr))
    assert -1 < errors["correlation"] < -0.9
    assert (own["bias"], own["scatter"]) == pytest.approx((1.00, 0.043), abs=0.004)


def test_the_beam_of_santos_stucchi_and_beck():
    laws = {name: multiple(Variable(**own)) for name, own in LOAD_MODEL.items()}
    laws |= {"f_c": law("normal", 1.22, 0.15), "f_y": law("normal", 1.22, 0.04), "b": law("normal", 1, 0.06)}
    laws |= {"h": law("normal", 1, 0.045), "d": law("lognormal", 1, 11 / 45), "R": law("lognormal", 1, 0.05)}

    def margin_at(share):
        def margin(x):
            force = 1182 * 500 * x["f_y"]
            lever = 500 * x["h"] - 45 * x["d"] - force / (1.7 * 30 * x["f_c"] * 200 * x["b"])
            loads = (1 - share) * x["permanent"] + share * x["variable"]
            return x["R"] * force * lever / 1e6 - x["load_model"] * 196.08 / 1.4 * loads

        return margin

    shares = np.array([0.2, 0.4, 0.6, 0.8])
    found = design_points(laws, lambda some: margin_at(shares[some]), np.zeros((len(laws), 4)))
    assert found.converged.all()
    assert found.beta == pytest.approx([5.277, 4.708, 4.070, 3.597], abs=0.002)
    for at, by_crude_sampling in ((2, 3.98), (3, 3.54)):
        sampled = importance_sampling(laws, margin_at(shares[at]), [found.beta[at] * found.direction[:, at]])
        assert sampled.beta == pytest.approx(by_crude_sampling, abs=0.025)


def test_the_worked_cells_of_mf_50():
    study = deck_study(depth_mm=[100, 130, 160], span_m=[1.8, 3.0, 3.6], ponded_weight=False)
    cells = pd.DataFrame(spantables.reliability(study | {"reliability": {"bond": BOND}})["cells"])[::4]
    assert cells.load_kn_m2.tolist() == pytest.approx([14.935, 5.282, 3.465], abs=1e-3)
    assert cells.beta.tolist() == pytest.approx([3.525, 3.946, 4.350], abs=0.002)
    assert cells.beta_harsher.tolist() == pytest.approx([2.232, 2.594, 2.972], abs=0.002)


@pytest.mark.parametrize("seed", range(6))
def test_m_k_agrees_with_openturns(seed):
    pytest.importorskip("openturns")
    from benchmarks import reliability as theirs

    random, names = np.random.default_rng(seed), ("normal", "lognormal", "gumbel")
    variables = {
        name: {
            "law": names[(seed + at) % 3],
            "bias": random.uniform(0.9, 1.1),
            "cov": random.uniform(0.04, top),
        }
        for at, (name, top) in enumerate(
            {"bond": 0.2, "permanent": 0.15, "variable": 0.5, "load_model": 0.1}.items()
        )
    }
    grid = {"depth_mm": [100, 150], "span_m": [1.8, 2.7, 3.6], "finishes_kn_m2": 0.8, "ponded_weight": False}
    (own,) = rated(deck_study(**grid), **variables)
    table = own.table
    weights = table.flat(table.slab.self_weight) + 0.8
    cells = zip(table.columns["depth_mm"], table.columns["span_m"], weights, table.load, strict=True)
    margins = (theirs.m_k_margin(depth=h, span=L, permanent=g, variable=q) for h, L, g, q in cells)
    expected = [theirs.form_index(margin, theirs.joint(variables)) for margin in margins]
    assert own.indices.beta == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(("method", "tau", "mu"), [("psc", 0.0615, 0), ("psc-friction", 0.046, 0.5)])
def test_partial_connection_agrees_with_openturns(method, tau, mu):
    """EN 1994-1-1, 9.7.2 and 9.7.3, written out again at 2000 sections."""
    ot = pytest.importorskip("openturns")
    from benchmarks import reliability as theirs

    h, L = 140, 3000
    (own,) = rated(deck_study("en1994-2004", method=method, span_m=3.0, ponded_weight=False), bond=BOND)
    g, q, x = float(own.table.slab.self_weight), own.table.load[0], np.linspace(1, L / 2, 2000)
    N_pa, M_pa = 1587 * 280, 29323 * 280

    def margin(values):
        bond, permanent, variable, model = values
        w = permanent * g + variable * q
        N_c = np.minimum(tau * 1000 * x + mu * w * L / 2, N_pa)
        z = h - N_c / (0.85 * 25 * 1000) / 2 - 25.7 + (25.7 - 26.36) * N_c / N_pa
        M_R = N_c * z + np.minimum(1.25 * M_pa * (1 - N_c / N_pa), M_pa)
        return [bond * np.min(M_R / (w * x * (L - x) / 2)) - model]

    expected = theirs.form_index(ot.PythonFunction(4, 1, margin), theirs.joint(LOAD_MODEL | {"bond": BOND}))
    assert own.indices.beta[0] == pytest.approx(expected, abs=0.02)


ARRANGEMENTS = {
    "propped": {"span_m": 4.2, "depth_mm": 160},
    "overhang": {"cantilever_m": 0.5, "top_steel_mm2_m": 600},
    "continuous": {"slab_spans": [1, 2, 3], "top_steel_mm2_m": 900, "adjacent_span_ratio": [0.8, 1.2]},
    "unequal": {"adjacent_span_ratio": [0.8, 1.0, 1.2], "deck_spans": 2},
    "clear": {"span_measure": "clear", "support_width_mm": 150},
    "concentrated": {"point_load_kn": 2, "wall_along_kn_m": [0, 2], "wall_across_kn_m": [0, 2]},
    "studs": {"stud_count": 1, "span_m": 3.6},
    "bars": {"bar_count": 1, "bar_diameter_mm": 6.3, "span_m": 3.6},
}
UNFACTORED = {"gamma_sl": 1, "gamma_a": 1, "gamma_c": 1, "gamma_s": 1}


def at_the_design_loads(study, divisor, factors=(1.4, 1.4)):
    """With the loads fixed at their design values, β is ln(utilisation) over the bond's deviation."""
    deviation = np.sqrt(np.log1p(0.1**2))
    bond = BOND | {"bias": np.exp(deviation**2 / 2) / divisor}
    loads = {
        name: {"law": "normal", "bias": bias, "cov": 0}
        for name, bias in zip(LOAD_MODEL, (*factors, 1), strict=True)
    }
    (own,) = rated(study, bond=bond, **loads)
    return own.problem().indices, own.table


@pytest.mark.parametrize("method", ["m-k", "psc", "psc-friction", "slenderness"])
@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
def test_a_slab_at_its_design_limit_has_an_index_of_zero(arrangement, method):
    """So the limit state is the tables' own, whatever the spans, the loads and the steel."""
    factors = {"mk_gamma_sl": 1} if method == "m-k" else UNFACTORED
    study = deck_study(method=method, gamma_g=1.4, gamma_q=1.4, **factors, **ARRANGEMENTS[arrangement])
    indices, table = at_the_design_loads(study, 1)
    at_the_limit = table.with_loads(table.flat(table.outcome.limit_loads["shear_bond"]))
    assert at_the_limit.is_offered.all()
    assert indices(at_the_limit, at_the_limit.is_offered).beta == pytest.approx(0, abs=0.005)


PLACED = [
    {"kind": "point", "value_kn": 3, "at_m": 0.6, "across_m": 1.0},
    {"kind": "line-along", "value_kn_m": 1.5, "across_m": 1.4},
    {"kind": "patch", "value_kn_m2": 2, "length_mm": 800, "width_mm": 800, "duration": "variable"},
]


CONTINUOUS = {"slab_spans": 2, "top_steel_mm2_m": 900, "cantilever_m": 0.4}
PLACED_ON = [({}, "psc"), (CONTINUOUS, "m-k")]


@pytest.mark.parametrize(
    ("grid", "method"), quick(PLACED_ON, soak=[*PLACED_ON, (CONTINUOUS, "psc-friction")])
)
def test_placed_loads_count_where_they_stand(grid, method):
    factors = UNFACTORED | ({"mk_gamma_sl": 1} if method == "m-k" else {})  # the mesh limits a load's width
    study = deck_study(method=method, gamma_g=1.4, gamma_q=1.4, span_m=[2.4, 3.0], **factors, **grid)
    indices, table = at_the_design_loads(study | {"load": PLACED}, 1)
    limit = table.flat(table.outcome.limit_loads["shear_bond"])
    assert indices(table.with_loads(limit), table.is_offered).beta == pytest.approx(0, abs=0.005)
    indices, bare = at_the_design_loads(study, 1)
    assert all(indices(bare.with_loads(limit), bare.is_offered).beta > 0.5)


@pytest.mark.parametrize(
    ("code", "grid", "divisor", "factors", "state"),
    [
        ("nbr8800-2024", {"gamma_g": 1.4, "gamma_q": 1.5}, 1.25, (1.4, 1.5), "shear_bond"),
        ("en1994-2004", {}, 1.25, (1.35, 1.5), "shear_bond"),
        ("sdi-c-2017", {"design_method": "lrfd"}, 1 / 0.75, (1.2, 1.6), "shear_bond"),
        ("sdi-c-2017", {"design_method": "asd"}, 2.0, (1, 1), "shear_bond"),
        ("sdi-c-2017", {"design_method": "lrfd", "method": "prequalified"}, 1 / 0.85, (1.2, 1.6), "bending"),
    ],
)
def test_each_standard_loses_just_its_own_factor(code, grid, divisor, factors, state):
    deck = DRAWN_DECK | {"sheet": [DRAWN_DECK["sheet"][0] | {"embossment_factor": 0.9}]}
    indices, table = at_the_design_loads(deck_study(code, deck, **grid), divisor, factors)
    at_the_limit = table.with_loads(table.flat(table.outcome.limit_loads[state]))
    assert indices(at_the_limit, at_the_limit.is_offered).beta == pytest.approx(0, abs=0.005)


def test_a_point_load_that_acts_alone_is_a_load_case_of_its_own():
    grid = {"point_load_kn": [0, 9], "point_load_alone": True}
    (own,) = rated(deck_study(**grid), bond=BOND)
    assert own.table.load[0] == own.table.load[1]
    assert own.indices.beta[1] < own.indices.beta[0] - 0.1


@pytest.mark.parametrize("method", ["m-k", "psc"])
def test_the_uncertainty_grows_with_the_distance_from_the_tests(method):
    (own,) = rated(deck_study(method=method, depth_mm=100, span_m=[1.8, 2.4, 3.0, 3.6, 4.2]), [TESTS])
    cells, fit = own.table.cells(own.table.slab, 0.0, own.is_rated), own.from_tests.evidence.fit
    _, of_the_sample, untested = fit.at(own.from_tests.terms(cells))
    assert np.all(np.diff(of_the_sample + untested) > 0)
    assert own.lowest.sampled.beta == pytest.approx(np.min(own.indices.beta), abs=0.05)
