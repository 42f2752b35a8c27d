"""Each clause on concrete and composite slabs, written again as scalar arithmetic, over its branches."""

from functools import partial
from math import ceil, cos, log, pi, sin, sqrt

from spantables.codes import en1991_1_6, en1992_1_1, en1994_1_1, nbr6118, nbr8800, nbr14859, sdi_c_2017
from spantables.codes.forms_sdi_c_2017 import ponding_allowance
from tests.validation.scalar_clauses import near, second_writing

PSI, PCF = 4.4482216152605 / 25.4**2, 0.45359237 / 0.3048**3
STRENGTHS = [20, 25, 30, 35, *near(40, 50), 55, 60, 70, 80, 90]
same_as = second_writing(
    {
        **dict.fromkeys(("h", "d", "d_1", "d_p"), (70, 420)),
        **dict.fromkeys(("h_c", "t_c", "h_F", "h_p", "topping"), (40, 140)),
        "f_ck": STRENGTHS,
        "f_c": (15, 50),
        "density": [1300, 1750, *near(1800, 2200, 2400), 2082, 2083, 2550],
        "gamma_c": (1.2, 1.6),
        "alpha_E": (0.7, 1.2),
        "rho": (0, 0.03),
        "f_ctm": (2, 5),
        "f_ctd": (1, 2.5),
        "b_w": (50, 150),
        "A_s": (50, 2500),
        "L": (1000, 6000),
        "f_y": (230, 550),
        "t": (0.7, 1.5),
        "phi": (4, 20),
        "cover": (15, 45),
        "sigma_s": (20, 450),
        "b_p": (50, 400),
        "h_f": (0, 60),
        "asd": [True, False],
    }
)


@same_as(en1991_1_6.working_area_load, concrete=(0.002, 0.02))
def test_en_working_area(concrete):
    return min(max(concrete * 1000 / 10, 0.75), 1.5) / 1000


def eta_1(density):
    return 1 if density > 2200 else 0.4 + 0.6 * density / 2200


@same_as(en1992_1_1.concrete_modulus)
def test_en_modulus(f_ck, density, alpha_E):
    E_cm = 22_000 * (f_ck / 10 + 0.8) ** 0.3
    return E_cm * alpha_E if density > 2200 else E_cm * min(alpha_E, 1) * density**2 / 2200**2


@same_as(en1992_1_1.unit_weight)
def test_en_unit_weight(density):
    return (density + 100 if density > 2200 else 200 * ceil(density / 200) + 150) / 100 * 1e-6


@same_as(lambda density: 1e6 * en1992_1_1.unit_weight(density=density), density=[1700, 1900, 2400])
def test_en_unit_weights_of_table_11_1(density):
    return {1700: 19.5, 1900: 21.5, 2400: 25}[density]


@same_as(en1992_1_1.mean_tensile_strength)
def test_en_tensile_strength(f_ck, density):
    return eta_1(density) * (2.12 * log(1.8 + f_ck / 10) if f_ck > 50 else 0.3 * f_ck ** (2 / 3))


@same_as(en1992_1_1.shear_stress)
def test_en_shear(f_ck, gamma_c, density, d, rho):
    C, v = (0.18, 0.035) if density > 2200 else (0.15, 0.028)
    k = min(1 + sqrt(200 / d), 2)
    with_steel = C / gamma_c * k * (min(100 * rho, 2) * f_ck) ** (1 / 3)
    return eta_1(density) * max(with_steel, v * sqrt(k**3 * f_ck))


@same_as(en1992_1_1.least_steel, f_yk=(250, 600), b_t=(100, 1000))
def test_en_minimum_steel(f_ctm, f_yk, b_t, d):
    return max(0.26 * f_ctm / f_yk * b_t * d, 0.0013 * b_t * d)


@same_as(en1992_1_1.effective_inertia, M=(1e6, 2e7), M_cr=(3e6, 9e6), I_1=(1e8, 2e8), I_2=(2e7, 8e7))
def test_en_inertia(M, M_cr, I_1, I_2):
    zeta = max(1 - M_cr**2 / M**2 / 2, 0)
    return I_1 * I_2 / (zeta * I_1 + (1 - zeta) * I_2)


@same_as(en1992_1_1.crack_width, A_s=(50, 900), x=(10, 40), E_cm=(25e3, 38e3), plain_bars=[True, False])
def test_en_crack_width(sigma_s, phi, cover, A_s, h, x, f_ctm, E_cm, plain_bars):
    rho = A_s / 1000 / min(2.5 * cover + 1.25 * phi, (h - x) / 3, h / 2)
    strain = max((sigma_s - 0.4 * f_ctm * (1 / rho + 200e3 / E_cm)) / 200e3, 0.6 * sigma_s / 200e3)
    spacing = 3.4 * cover + (0.34 if plain_bars else 0.17) * phi / rho
    if 250 * pi * phi**2 / A_s > 5 * cover + 2.5 * phi:
        spacing = max(spacing, 1.3 * (h - x))
    return spacing * strain


@same_as(en1994_1_1.widest_plastic_plate)
def test_en_plastic_plate(t, f_y):
    return 66 * t * sqrt(235 / f_y)


@same_as(en1994_1_1.anchor_bearing, d=(16, 22), a=(30, 200), f_yd=(250, 400))
def test_en_sheet_at_a_stud(d, a, t, f_yd):
    return min(1.1 * d + a, 6.6 * d) * t * f_yd


@same_as(
    en1994_1_1.stud_resistance,
    d=(16, 22),
    f_u=(400, 500),
    E_cm=(20e3, 38e3),
    b_0=(50, 200),
    h_p=(30, 85),
    per_rib=[0, 1, 2],
)
def test_en_stud(d, f_u, f_ck, E_cm, b_0, h_p, per_rib):
    h_sc = h_p + 2 * d
    alpha = 1 if h_sc / d > 4 else 0.2 * (h_sc / d + 1)
    solid = min(0.2 * pi * d**2 * min(f_u, 450), 0.29 * alpha * d**2 * sqrt(f_ck * E_cm)) / 1.25
    return solid * min(0.7 / sqrt(per_rib or 1) * b_0 / h_p * (h_sc / h_p - 1), 0.7)


@same_as(en1994_1_1.load_width)
def test_en_load_width(b_p, h_c, h_f):
    return b_p + 2 * h_c + 2 * h_f


@same_as(en1994_1_1.punching_perimeter, a_p=(50, 400))
def test_en_punching_perimeter(a_p, b_p, h_c, h_f, d_p):
    return 2 * (a_p + b_p) + 8 * h_f + 4 * d_p + (2 * pi - 4) * h_c


@same_as(en1994_1_1.support_mesh, propped=[True, False])
def test_en_support_mesh(h_c, propped):
    return (4 if propped else 2) * h_c


@same_as(lambda h: tuple(f(h=h) for f in (en1994_1_1.widest_bar_spacing, nbr8800.widest_bar_spacing)))
def test_bar_spacings(h):
    return min(2 * h, 350), min(2 * h, 200)


@same_as(lambda h, L: (en1994_1_1.ponding_threshold(h=h), nbr8800.ponding_threshold(L=L)))
def test_ponding_thresholds(h, L):
    return 0.1 * h, 0.004 * L


def in_each_edition(function, **arguments):
    return tuple(function(**arguments, edition=year) for year in (2014, 2023, 2026))


@same_as(partial(in_each_edition, nbr6118.mean_tensile_strength))
def test_nbr_tensile_strength(f_ck):
    if f_ck <= 50:
        return (0.3 * f_ck ** (2 / 3),) * 3
    return 2.12 * log(1 + 0.11 * f_ck), *(2.12 * log(1.8 + 0.1 * f_ck),) * 2


@same_as(nbr6118.secant_modulus)
def test_nbr_modulus(f_ck, alpha_E):
    E_ci = 21_500 * (f_ck / 10 + 1.25) ** (1 / 3) if f_ck > 50 else 5600 * sqrt(f_ck)
    return alpha_E * E_ci * min(0.8 + f_ck / 400, 1)


@same_as(partial(in_each_edition, nbr6118.block_stress))
def test_nbr_stress_block(f_ck, gamma_c):
    stress = 0.85 * (1 - max(f_ck - 50, 0) / 200) * f_ck / gamma_c
    return stress, *(stress * min((40 / f_ck) ** (1 / 3), 1),) * 2


@same_as(
    lambda f_ck: tuple(
        f(f_ck=f_ck) for f in (nbr6118.block_ratio, nbr6118.ultimate_strain, nbr6118.deepest_axis_ratio)
    )
)
def test_nbr_depths_and_strain(f_ck):
    if f_ck <= 50:
        return 0.8, 3.5e-3, 0.45
    return 0.925 - f_ck / 400, (2.6 + 35 * (0.9 - f_ck / 100) ** 4) / 1000, 0.35


@same_as(
    lambda f_ck, x: (
        nbr6118.redistributed_share(x_over_d=x, f_ck=f_ck),
        nbr8800.most_redistribution(f_ck=f_ck, axis_ratio=x),
    ),
    x=(0, 0.6),
)
def test_nbr_redistribution(f_ck, x):
    delta = max((0.56 if f_ck > 50 else 0.44) + 1.25 * x, 0.75)
    return min(delta, 1), 1 - delta


@same_as(lambda h: (nbr6118.cantilever_factor(h=h), nbr6118.slab_tie_stress(h=h)))
def test_nbr_rules_by_depth(h):
    tie = 250 if h <= 150 else 435 if h >= 350 else 250 + (435 - 250) * (h - 150) / (350 - 150)
    return 1.95 - 0.05 * h / 10 if h < 190 else 1, tie


@same_as(nbr6118.effective_span, clear=(1000, 5000), support=(0, 400), ends=[1, 2])
def test_nbr_effective_span(clear, support, h, ends):
    return clear + ends * min(support, 0.6 * h) / 2


@same_as(nbr6118.minimum_moment, W_0=(1e5, 1e6))
def test_nbr_minimum_moment(W_0, f_ctm):
    return 1.04 * W_0 * f_ctm


@same_as(nbr6118.effective_flange, b_2=(200, 900), a=(1000, 6000))
def test_nbr_flange(b_w, b_2, a):
    return b_w + min(b_2, a / 5)


@same_as(nbr6118.minimum_flange, b_2=(200, 900))
def test_nbr_minimum_flange(b_2):
    return 40 if b_2 < 600 else b_2 / 15


@same_as(nbr6118.distribution_steel, main=(100, 700))
def test_nbr_distribution_steel(main, topping):
    return max(main / 5, 90, 0.75 * topping)


@same_as(nbr6118.slab_shear_resistance, d=(70, 800))
def test_nbr_slab_shear(f_ctd, b_w, d, A_s):
    return f_ctd / 4 * max(1.6 - d / 1000, 1) * (1.2 * b_w * d + 40 * min(A_s, 0.02 * b_w * d))


@same_as(nbr6118.strut_resistance)
def test_nbr_strut(f_ck, gamma_c, b_w, d):
    return 0.27 * (250 - f_ck) / 250 * f_ck / gamma_c * b_w * d


@same_as(nbr6118.tie_resistance, A_sw=(20, 60), s=(150, 250), f_yd=(250, 520), alpha=(0.7, 1.5))
def test_nbr_ties(f_ctd, b_w, d, A_sw, s, f_yd, alpha):
    return d * (0.6 * f_ctd * b_w + 0.9 * A_sw / s * min(f_yd, 435) * (sin(alpha) + cos(alpha)))


@same_as(nbr6118.branson_inertia, M_a=(1e6, 9e6), M_r=(1e6, 4e6), I_c=(5e7, 9e7), I_2=(1e7, 8e7))
def test_nbr_branson(M_a, M_r, I_c, I_2):
    return I_c if M_a <= M_r else min(I_2 + (I_c - I_2) * (M_r / M_a) ** 3, I_c)


@same_as(nbr6118.creep_factor, t_0=(0.2, 80))
def test_nbr_creep(t_0):
    return max(2 - 0.68 * 0.996**t_0 * t_0**0.32, 0)


@same_as(nbr6118.crack_width, eta_1=[1, 1.4, 2.25], rho_r=(0.005, 0.08))
def test_nbr_crack_width(sigma_s, phi, eta_1, f_ctm, rho_r):
    common = phi / 12.5 / eta_1 * sigma_s / 210e3
    return min(common * 3 * sigma_s / f_ctm, common * (45 + 4 / rho_r))


@same_as(nbr6118.crack_zone_depth)
def test_nbr_crack_zone(cover, phi):
    return cover + 8 * phi


@same_as(nbr8800.concrete_modulus)
def test_nbr_8800_modulus(f_ck, density, alpha_E):
    return 0.85 * 5600 * alpha_E * sqrt(f_ck * min(density / 2400, 1) ** 3)


@same_as(nbr8800.rib_shear_resistance, A_v=(1e4, 3e4), A_s=(0, 600), pitch=(150, 330))
def test_nbr_8800_shear(f_ck, gamma_c, density, A_v, A_s, pitch):
    f_ctd = min(0.3 + 0.7 * density / 2400, 1) * 0.7 * 0.3 * min(f_ck, 50) ** (2 / 3) / gamma_c
    return 250 * f_ctd * (1.2 * A_v + min(40 * A_s, 0.8 * A_v)) / pitch


@same_as(nbr8800.punching_stress)
def test_nbr_8800_punching(f_ck, density, d_1, rho):
    eta = min(0.3 + 0.7 * density / 2400, 1)
    return 0.13 * eta * min(1 + sqrt(200 / d_1), 2) * (min(100 * rho, 2) * f_ck) ** (1 / 3)


@same_as(nbr8800.widest_spread)
def test_nbr_8800_widest_spread(t_c, h_F):
    return 2700 / (1 + h_F / t_c)


@same_as(nbr8800.transverse_moment, F_d=(1e3, 2e4), b_em=(300, 1500), b_1=(50, 2000))
def test_nbr_8800_transverse_moment(F_d, b_em, L, b_1):
    return F_d * b_em / 15 / (L if b_1 > L / 2 else L / 2 + b_1)


@same_as(nbr8800.column_factor, slenderness=(0.1, 3))
def test_nbr_8800_column(slenderness):
    return 0.877 / slenderness**2 if slenderness > 1.5 else 0.658 ** (slenderness * slenderness)


@same_as(lambda h: (nbr14859.minimum_topping(h=h), nbr14859.minimum_spacing(h=h)), h=near(110, 130, 240))
def test_joists_by_depth(h):
    return 50 if h > 240 else 40 if h > 110 else 30, 420 if h > 130 else 400


@same_as(nbr14859.cross_ribs, clear_span=[1000, *near(2000, 4000, 6000, 8000)])
def test_cross_ribs(clear_span):
    return sum(clear_span >= start for start in (4000, 6000, 8000))


# The American clauses are written again in pounds and inches, on a strip one foot wide.
IN, FT, LB = 25.4, 304.8, 4.4482216152605
PER_FOOT = FT / 1000


@same_as(lambda w: ponding_allowance(unit_weight=w * LB / FT**3) * FT**2 / LB, w=(90, 160))
def test_sdi_ponding(w):
    return min(max(2 + (w - 110) / 35, 2), 3)


@same_as(sdi_c_2017.concrete_modulus)
def test_sdi_modulus(f_c, density):
    return 33 * (density / PCF) ** 1.5 * sqrt(min(f_c / PSI, 6000)) * PSI


@same_as(sdi_c_2017.least_mesh)
def test_sdi_mesh(h_c):
    return max(0.00075 * 12 * h_c / IN, 0.028) * IN**2 / PER_FOOT


@same_as(sdi_c_2017.cracked_section, n=(7, 16), I_s=(1e5, 2e6))
def test_sdi_cracked_section(n, A_s, I_s, d, h_c):
    y = min((sqrt((n * A_s) ** 2 + 2000 * n * A_s * d) - n * A_s) / 1000, h_c)
    return y, 1000 / n * y**3 / 3 + A_s * (d - y) ** 2 + I_s


@same_as(sdi_c_2017.yield_moment, I_cr=(2e6, 2e7), y_cc=(20, 50))
def test_sdi_yield_moment(f_y, I_cr, h, y_cc):
    return min(f_y / PSI, 50_000) * PSI * I_cr / (h - y_cc)


def beta_1(psi):
    return 0.85 if psi <= 4000 else 0.85 - 0.05 * (psi - 4000) / 1000


@same_as(sdi_c_2017.crushing_moment)
def test_sdi_crushing(A_s, f_c, d):
    f_c, d, A_s = min(f_c / PSI, 6000), d / IN, A_s * PER_FOOT / IN**2
    # The block's force, f_c 12 β c, equals that of the elastic deck, 0.003 E A_s (d - c) / c.
    a, b = 12 * f_c * beta_1(f_c), 0.003 * 29.5e6 * A_s
    c = (sqrt(b**2 + 4 * a * b * d) - b) / (2 * a)
    return a * c * (d - beta_1(f_c) * c / 2) * LB * IN / PER_FOOT


@same_as(sdi_c_2017.is_under_reinforced, A_s=(1500, 5000))
def test_sdi_under_reinforced(A_s, f_y, f_c, h_c):
    f_y, f_c = min(f_y / PSI, 50_000), min(f_c / PSI, 6000)
    return A_s / 1000 * f_y / (0.85 * f_c * beta_1(f_c)) <= 88_500 / (88_500 + f_y) * h_c


@same_as(sdi_c_2017.shear_area, height=(38, 70), pitch=(200, 305), top=(130, 190), bottom=(40, 125))
def test_sdi_shear_area(h, height, pitch, top, bottom):
    meets = min((pitch - bottom) * height / (top - bottom), h)  # where the webs of two ribs meet
    return 1000 / pitch * (meets * (bottom + (top - bottom) * meets / height / 2) + (h - meets) * pitch)


@same_as(sdi_c_2017.one_way_shear, A_c=(3e4, 1e5), V_D=(1e4, 1e5))
def test_sdi_shear(f_c, density, A_c, V_D, asd):
    unit = sqrt(min(f_c / PSI, 6000)) * PSI * A_c
    V_c = unit * (2 if density / PCF > 130 else 1.5)
    return min(V_c / 2 + V_D / 1.75, 2 * unit) if asd else min(0.75 * V_c + 0.85 * V_D, 3 * unit)
