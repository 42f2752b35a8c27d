"""Each clause on cold-formed steel, written again as plain scalar arithmetic, over all its branches."""

from functools import partial
from math import pi, sin, sqrt

import pytest

from spantables.codes import aisi_s100, en1993_1_3, nbr14762
from tests.validation.scalar_clauses import agree, near, second_writing

USUAL = {
    **dict.fromkeys(("f_y", "stress", "sigma_a"), (150, 600)),
    **dict.fromkeys(("b", "b_p", "h", "s_w"), (15, 200)),
    **dict.fromkeys(("M_y", "M_n", "M_Re"), (1e5, 1e6)),
    **dict.fromkeys(("M_e", "M_l", "M_dist"), (1e5, 3e6)),
    **dict.fromkeys(("bending", "shear", "crippling"), (0, 1.2)),
    "t": (0.6, 1.6),
    "E": (2e5, 2.1e5),
    "A_s": (20, 60),
    "I_s": (20, 900),
    "lrfd": [True, False],
}
same_as = second_writing(USUAL)


@same_as(aisi_s100.counted_yield, f_y=[230, 410, 420, *near(550), 600])
def test_aisi_yield(f_y):
    return min(f_y if f_y < 550 else 0.75 * f_y, 413.685)


@same_as(aisi_s100.web_shear_strength)
def test_aisi_shear(h, t, f_y, E):
    V_y, V_cr = 0.6 * h * t * f_y, h * t * pi**2 * E * 5.34 / (10.92 * (h / t) ** 2)
    slenderness = sqrt(V_y / V_cr)
    return V_y if slenderness <= 0.815 else 0.815 * sqrt(V_cr * V_y) if slenderness <= 1 / 0.815 else V_cr


@same_as(
    lambda A_s, I_s, b_o, **others: aisi_s100.stiffened_flange_stress(
        [aisi_s100.IntermediateStiffener(A_s, I_s, b_o * share) for share in (0.25, 0.5, 0.75)],
        b_o=b_o,
        **others,
    ),
    b_o=(100, 400),
    b_p=(20, 90),
)
def test_aisi_stiffened_flange(A_s, I_s, b_o, b_p, h, t, E):
    omega = sum(sin(pi * place / 4) ** 2 for place in (1, 2, 3))
    gamma, delta = omega * 10.92 * I_s / b_o / t**3, omega * A_s / b_o / t
    beta = (2 * gamma + 1) ** 0.25
    k_d = ((1 + beta**2) ** 2 + 2 * gamma) / (beta**2 * (1 + 2 * delta))
    R = 2 if b_o / h < 1 else max((11 - b_o / h) / 5, 0.5)
    return min(R * k_d, 4 * b_o**2 / b_p**2) * pi**2 * E / 10.92 * t**2 / b_o**2


def crippling(row, t, f_y, sin_theta, radius, bearing, h):
    C, C_R, C_N, C_h, longest = row
    roots = sqrt(radius / t), sqrt(min(bearing, longest * h) / t), sqrt(h / t)
    return C * t**2 * f_y * sin_theta * (1 - C_R * roots[0]) * (1 + C_N * roots[1]) * (1 - C_h * roots[2])


CRIPPLING = USUAL | {"sin_theta": (0.7, 1), "R": (1, 5), "r_i": (1, 5), "N": (20, 400), "c": (20, 400)}


@pytest.mark.parametrize(
    ("case", "row", "factors"),
    [
        (aisi_s100.END_FASTENED, (4, 0.04, 0.25, 0.025, 3), (1.70, 0.90)),
        (aisi_s100.END_LOOSE, (3, 0.04, 0.29, 0.028, 3), (2.45, 0.60)),
        (aisi_s100.INTERIOR, (8, 0.10, 0.17, 0.004, 3), (1.75, 0.85)),
    ],
)
def test_aisi_table_g5_5(case, row, factors):
    def scalar(t, f_y, sin_theta, R, N, h):
        return crippling(row, t, f_y, sin_theta, R, min(N, 210 * t), h)

    agree(partial(aisi_s100.crippling_strength, case[0]), scalar, CRIPPLING)
    assert case[1] == factors


@pytest.mark.parametrize(
    ("case", "row"),
    [
        (nbr14762.HAT_END, (4.0, 0.25, 0.68, 0.04, 2)),
        (nbr14762.HAT_INNER, (19.5, 0.13, 0.13, 0.04, 2)),
        (nbr14762.DECK_END, (round(1.35 * 0.60 * 3, 1), 0.04, 0.29, 0.028, 3)),
        (nbr14762.DECK_END_FASTENED, (round(1.35 * 0.90 * 4, 1), 0.04, 0.25, 0.025, 3)),
        (nbr14762.DECK_INNER, (round(1.35 * 0.85 * 8, 1), 0.10, 0.17, 0.004, 3)),
    ],
)
def test_nbr_annex_d(case, row):
    def scalar(t, f_y, sin_theta, r_i, c, h):
        return crippling(row, t, f_y, sin_theta, r_i, min(c, 200 * t), h) / 1.35

    agree(partial(nbr14762.crippling_resistance, case), scalar, CRIPPLING)


@same_as(aisi_s100.bending_with_crippling)
def test_aisi_bending_with_crippling(bending, crippling, lrfd):
    if lrfd:
        return (0.91 * 0.85 * crippling + 0.90 * bending) / (1.33 * 0.90)
    return (0.91 * crippling / 1.75 + bending / 1.67) * 1.70 / 1.33


def winter(slenderness):
    return (slenderness - 0.22) / slenderness**2 if slenderness > 0.673 else 1


def direct(M_y, M_e, M_l, M_dist):
    squared = M_y / M_e
    M_Re = M_y if squared <= 0.6**2 else M_e if squared >= 1.336**2 else 1.11 * M_y * (1 - 0.278 * squared)
    share = (M_l / M_Re) ** 0.4
    local = M_Re * share * (1 - 0.15 * share) if M_Re / M_l > 0.776**2 else M_Re
    return min(M_Re, local, M_y * winter(sqrt(M_y / M_dist)))


@same_as(nbr14762.direct_strength)
def test_nbr_direct_strength(M_y, M_e, M_l, M_dist):
    return direct(M_y, M_e, M_l, M_dist)


@same_as(nbr14762.effective_inertia_ratio)
def test_nbr_effective_inertia(M_n, M_e, M_l, M_dist):
    return min(direct(M_n, M_e, M_l, M_dist) / M_n, 1)


@same_as(nbr14762.effective_width)
def test_nbr_effective_width(b, t, stress, E):
    return b * winter(b / t / 1.9 * sqrt(stress / E))


@same_as(
    lambda s_w, psi, **others: nbr14762.effective_web(s_w=s_w, s_n=s_w / (1 - psi), **others), psi=(-2, 0)
)
def test_nbr_effective_web(s_w, psi, t, stress, E):
    k = 4 + 2 * (1 - psi) + 2 * (1 - psi) ** 3
    width = s_w * winter(s_w / t / 0.95 * sqrt(stress / k / E))
    return width / (3 - psi), width * (2 - psi) / (3 - psi) if psi > -0.236 else width / 2


@same_as(nbr14762.web_shear_strength)
def test_nbr_shear(h, t, f_y, E):
    unit = sqrt(5 * E / f_y)
    if h / t <= 1.08 * unit:
        return 0.6 * f_y * h * t
    return 0.65 * t**2 * f_y * unit if h / t <= 1.4 * unit else 4.525 * E * t**3 / h


@same_as(en1993_1_3.corners_may_be_ignored, r=(0, 10))
def test_en_corners(r, t, b_p):
    return r <= min(5 * t, b_p / 10)


@same_as(en1993_1_3.flange_curling, b_s=(20, 100), z=(10, 60))
def test_en_curling(sigma_a, b_s, t, z, E):
    return 2 * (sigma_a / E * b_s**2 / t) ** 2 / z


@same_as(en1993_1_3.effective_width)
def test_en_effective_width(b, t, stress):
    return b * min(winter(b / t / 56.8 * sqrt(stress / 235)), 1)


@same_as(en1993_1_3.effective_web)
def test_en_effective_web(t, stress, E):
    return 0.76 * t * sqrt(E / stress), 1.14 * t * sqrt(E / stress)


@same_as(en1993_1_3.distortional_factor, sigma_cr=(50, 1500))
def test_en_distortional_factor(f_y, sigma_cr):
    slenderness = sqrt(f_y / sigma_cr)
    return 0.66 / slenderness if slenderness >= 1.38 else min(1.47 - 0.723 * slenderness, 1)


def k_w(k_w0, l_b, s_w):
    return 1 + (k_w0 - 1) * (1 - min(l_b / s_w, 2)) ** 2


@same_as(en1993_1_3.one_stiffener_stress, b_p=(20, 80), b_s=(15, 45), s_w=(40, 300))
def test_en_one_stiffener(A_s, I_s, b_p, b_s, s_w, t, E):
    l_b = 3.07 * (I_s * b_p**2 * (2 * b_p + 3 * b_s) / t**3) ** (1 / 4)
    k_w0 = sqrt((s_w + 4 * b_p + 2 * b_s) / (s_w + b_p + b_s / 2))
    return 2.1 * k_w(k_w0, l_b, s_w) * E / A_s / b_p * sqrt(I_s * t**3 / (2 * b_p + 3 * b_s))


@same_as(en1993_1_3.two_stiffeners_stress, b_1=(25, 50), b_e=(130, 220), s_w=(40, 300))
def test_en_two_stiffeners(A_s, I_s, b_1, b_e, s_w, t, E):
    rest = 3 * b_e - 4 * b_1
    l_b = 3.65 * (I_s * b_1**2 * rest / t**3) ** (1 / 4)
    k_w0 = sqrt((2 * b_e + s_w) * rest / (4 * b_1 * b_e - 6 * b_1**2 + s_w * rest))
    return 4.2 * k_w(k_w0, l_b, s_w) * E / A_s / b_1 * sqrt(I_s * t**3 / 8 / rest)


@same_as(en1993_1_3.web_stiffener_stress, A_sa=(20, 60), s_1=(60, 120), s_2=(15, 50))
def test_en_web_stiffener(A_sa, I_s, s_1, s_2, t, E):
    return 1.05 * E * t * sqrt(I_s * t * s_1) / A_sa / (s_1 * s_2 - s_2**2)


@same_as(en1993_1_3.joint_stiffener_stress, flange=(100, 900), web=(100, 900), beta_s=(0.2, 1))
def test_en_both_stiffeners(flange, web, beta_s):
    return (flange**-4 + (web / beta_s) ** -4) ** (-1 / 4)


@same_as(en1993_1_3.stiffened_shear_depth, s_d=(70, 150), s_p=(30, 100))
def test_en_stiffened_shear(s_d, s_p, I_s, t):
    return max(s_p, s_d / sqrt(1 + 2.1 / 5.34 / t * (I_s / s_d) ** (1 / 3)))


@same_as(en1993_1_3.stiffened_crippling_factor, e_max=(0.5, 22), e_min=(0, 3), b_d=(60, 200), s_p=(15, 50))
def test_en_stiffened_crippling(e_max, e_min, b_d, s_p, t):
    if e_max / t <= 2:
        return 1
    return max(min(1.45 - e_max / t / 20, 0.95 + 35_000 * (t / b_d) ** 2 * e_min / s_p), 0.25)


@same_as(en1993_1_3.web_shear_strength)
def test_en_shear(s_w, t, f_y, E):
    slenderness = 0.346 * s_w / t * sqrt(f_y / E)
    share = (
        0.58 if slenderness <= 0.83 else 0.67 / slenderness**2 if slenderness >= 1.4 else 0.48 / slenderness
    )
    return share * f_y * s_w * t


@same_as(en1993_1_3.crippling_strength, alpha=[0.075, 0.15], r=(1, 6), l_a=(10, 200), phi=(45, 90))
def test_en_crippling(alpha, t, f_y, E, r, l_a, phi):
    bend, bearing = 1 - sqrt(r / t) / 10, 0.5 + sqrt(l_a / t / 50)
    return alpha * t * t * sqrt(f_y * E) * bend * bearing * (2.4 + phi**2 / 8100)


@same_as(en1993_1_3.inner_bearing, s_s=(40, 300), beta_v=(0, 0.5))
def test_en_inner_bearing(s_s, beta_v):
    full = min(s_s, 200)
    return full if beta_v <= 0.2 else 10 if beta_v >= 0.3 else full + (10 - full) * (10 * beta_v - 2)


@same_as(
    lambda bending, shear: (
        en1993_1_3.bending_with_shear(bending=bending, shear=shear),
        en1993_1_3.bending_with_crippling(bending=bending, crippling=shear),
        nbr14762.bending_with_shear(bending=bending, shear=shear),
    )
)
def test_interactions(bending, shear):
    eurocode = max(bending + max(2 * shear - 1, 0) ** 2, shear)
    return eurocode, 0.8 * (bending + shear), sqrt(bending * bending + shear * shear)
