"""EN 1994-1-2, Annex D, against its tables as transcribed (github.com/elinorprodger/slimfloor-case)."""

from math import hypot, sqrt

import pytest

from spantables.codes.en1994_1_2 import Rib, strength_factor
from tests.validation.scalar_clauses import agree, near

TABLE_D1 = """
NC -28.8 1.55 -12.6 0.33 -735 48.0
LC -79.2 2.18 -2.44 0.56 -542 52.3
"""
TABLE_D2 = """
NC 60 lower 951 -1197 -2.32 86.4 -150.7
NC 60 web 661 -833 -2.96 537.7 -351.9
NC 60 upper 340 -3269 -2.62 1148.4 -679.8
NC 90 lower 1018 -839 -1.55 65.1 -108.1
NC 90 web 816 -959 -2.21 464.9 -340.2
NC 90 upper 618 -2786 -1.79 767.9 -472.0
NC 120 lower 1063 -679 -1.13 46.7 -82.8
NC 120 web 925 -949 -1.82 344.2 -267.4
NC 120 upper 770 -2460 -1.67 592.6 -379.0
LC 30 lower 800 -1326 -2.65 114.5 -181.2
LC 30 web 483 -286 -2.26 439.6 -244.0
LC 30 upper 331 -2284 -1.54 488.8 -131.7
LC 60 lower 955 -622 -1.32 47.7 -81.1
LC 60 web 761 -558 -1.67 426.5 -303.0
LC 60 upper 607 -2261 -1.02 664.5 -410.0
LC 90 lower 1019 -478 -0.91 32.7 -60.8
LC 90 web 906 -654 -1.36 287.8 -230.3
LC 90 upper 789 -1847 -0.99 469.5 -313.0
LC 120 lower 1062 -399 -0.65 19.8 -43.7
LC 120 web 989 -629 -1.07 186.1 -152.6
LC 120 upper 903 -1561 -0.92 305.2 -197.2
"""
TABLE_D3 = """
NC 60 1191 -250 -240 -5.01 1.04 -925
NC 90 1342 -256 -235 -5.30 1.39 -1267
NC 120 1387 -238 -227 -4.79 1.68 -1326
LC 30 809 -135 -243 -0.70 0.48 -315
LC 60 1336 -242 -292 -6.11 1.63 -900
LC 90 1381 -240 -269 -5.46 2.24 -918
LC 120 1397 -230 -253 -4.44 2.47 -906
"""
SIZES = {"l1": (70, 160), "l2": (30, 150), "l3": (35, 340), "h1": (40, 130), "h2": (30, 110)}


def rows(table):
    return pytest.mark.parametrize("row", [line.split() for line in table.strip().splitlines()], ids=" ".join)


def fit(coefficients, *terms):
    return sum(float(c) * term for c, term in zip(coefficients, terms, strict=True))


def massivity_and_view(l1, l2, l3, h2):
    web = hypot(h2, (l1 - l2) / 2)
    return h2 * (l1 + l2) / (2 * l2 + 4 * web), (hypot(h2, l3 + (l1 - l2) / 2) - web) / l3


@rows(TABLE_D1)
def test_insulation(row):
    def scalar(l1, l2, l3, h1, h2):
        massivity, view = massivity_and_view(l1, l2, l3, h2)
        return fit(row[1:], 1, h1, view, massivity, 1 / l3, massivity / l3)

    agree(lambda **sizes: Rib(**sizes, lightweight=row[0] == "LC").insulation_time(), scalar, SIZES)


@rows(TABLE_D2)
def test_the_temperature_of_the_deck(row):
    def scalar(l1, l2, l3, h1, h2):
        massivity, view = massivity_and_view(l1, l2, l3, h2)
        return fit(row[3:], 1, 1 / l3, massivity, view, view * view)

    def ours(**sizes):
        return Rib(**sizes, lightweight=row[0] == "LC").deck_temperature(int(row[1]), row[2])

    agree(ours, scalar, SIZES)


@rows(TABLE_D3)
def test_the_temperature_of_a_bar(row):
    def scalar(l1, l2, l3, h1, h2):
        z = 1 / sum(1 / sqrt(u) for u in (45, 60, 35))
        return fit(row[2:], 1, 35 / h2, z, massivity_and_view(l1, l2, l3, h2)[0], 70, 1 / l3)

    def ours(**sizes):
        return Rib(**sizes, lightweight=row[0] == "LC").bar_temperature(
            int(row[1]), u1=45, u2=60, u3=35, alpha=70
        )

    agree(ours, scalar, SIZES)


def test_the_effective_thickness():
    def scalar(l1, l2, l3, h1, h2):
        return h1 if l3 > 2 * l1 else h1 + min(h2 / 2, 0.75 * h1) * (l1 + l2) / (l1 + l3)

    agree(lambda **sizes: Rib(**sizes, lightweight=False).effective_thickness(), scalar, SIZES)


@pytest.mark.parametrize(
    ("inside", "table_d7"),
    [
        ((100, 145, 60, 80, 50), ((77, 135), (110, 150), (38.5, 97.5), (50, 130), (30, 60))),
        ((140, 60, 80, 80, 70), ((80, 155), (32, 132), (40, 115), (50, 125), (50, 100))),
    ],
    ids=["re-entrant", "trapezoidal"],
)
def test_the_field_of_application(inside, table_d7):
    for place, (low, high) in enumerate(table_d7):
        for size in near(low, high):
            sizes = [*inside[:place], size, *inside[place + 1 :]]
            assert Rib(*sizes, lightweight=False).in_field_of_application() == (low <= size <= high), sizes


def test_the_strength_of_hot_steel():
    hot_rolled = [1, 1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0, 0]
    cold_worked = [1, 1, 0.94, 0.67, 0.40, 0.12, 0.11, 0.08, 0.05, 0.03, 0, 0]

    def scalar(temperature, cold_worked_bar):
        row, (step, rest) = cold_worked if cold_worked_bar else hot_rolled, divmod(temperature - 200, 100)
        return row[int(step)] + (row[int(step) + 1] - row[int(step)]) * rest / 100

    def ours(temperature, cold_worked_bar):
        return strength_factor(temperature=temperature, cold_worked=cold_worked_bar)

    agree(ours, scalar, {"temperature": (200, 1300), "cold_worked_bar": [True, False]})
    assert strength_factor(temperature=500) == 0.78
