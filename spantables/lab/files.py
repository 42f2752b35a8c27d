"""Reading bending tests, their records and bond curves from CSV or XLSX."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from spantables.errors import InputError
from spantables.lab import columns
from spantables.lab.bond_curves import StressSlipCurve
from spantables.lab.columns import GAGE
from spantables.lab.findings import Finding, listed
from spantables.lab.records import failure_load, first_slip_load
from spantables.lab.specimens import BendingTest, Record
from spantables.products import ranges
from spantables.products.library import user_path
from spantables.reading.table import Table, match_layout, read_table
from spantables.reading.text import excerpt, refuse
from spantables.values import units
from spantables.values.names import choose, folded
from spantables.values.us_input import as_typed, explained

Row = dict[str, Any]

MOST_TESTS = 500
_EFFECTIVE_FOR_OVERALL = re.compile(
    r"no column depth_mm\..*(effective.d|altura.(útil|util|efetiva)|\bd_?[pf]?(\b|_))", re.I
)
_LOADS_AGREE = 0.05
_OPTIONAL_GAUGES = tuple(replace(column, required=False) for column in columns.GAUGES)
_NEEDED_GAUGES = [column.name for column in columns.GAUGES if column.required]


def read_tests(paths: Sequence[Path]) -> tuple[list[BendingTest], list[Finding]]:
    """A file has a row for each test or, if it has the gauges' columns, a row for each reading."""
    tests: dict[str, BendingTest] = {}
    findings: list[Finding] = []
    for path in paths:
        table = _table_of_tests(path)
        if table.ignored:
            findings.append(Finding("ignored", file=path.name, names=listed(map(excerpt, table.ignored))))
        has_readings = table.present.issuperset(_NEEDED_GAUGES)
        names_repeat = len({row["specimen"] for row in table.rows}) < len(table.rows)
        if names_repeat and not has_readings and table.present.intersection(_NEEDED_GAUGES):
            missing = ", ".join(name for name in _NEEDED_GAUGES if name not in table.present)
            raise InputError(f"{path}: this looks like a slip record, but lacks {missing}. Add that column.")
        groups: dict[Any, list[Row]] = {}
        for row, line in zip(table.rows, table.lines, strict=True):
            placed = row | {"place": f"{path}, row {line}", "spelling": table.spelling}
            groups.setdefault(row["specimen"] if has_readings else line, []).append(placed)
        problems: list[str] = []
        for rows in groups.values():
            try:
                test = _test_of_readings(rows) if has_readings else _test_of_row(rows[0], path, findings)
                if test.name in tests:
                    raise InputError(
                        f"{test.place}: specimen '{test.name}' is also at {tests[test.name].place}. Give "
                        "each test its own name (simulate takes --name)."
                    )
                tests[test.name] = test
            except InputError as error:
                problems += [as_typed(problem, table.spelling) for problem in error.problems]
        refuse(problems, where=str(path))
        if len(tests) > MOST_TESTS:
            raise InputError(f"{path}: more than {MOST_TESTS} tests. Calibrate one thickness at a time.")
    return list(tests.values()), findings


def read_bond_curve(path: Path, name: str | None) -> StressSlipCurve:
    """The file's only curve, or the one of that name."""
    curves = _rows_by_curve(path)
    if name not in curves and (name or len(curves) > 1):
        known = f"one of {listed(map(excerpt, curves))}" if any(curves) else "no name: it has one curve"
        raise InputError(f"{path}: say which curve to use. Give --curve {known}.")
    return _curve(curves[name or next(iter(curves))], path)


def read_bond_curves(path: Path, thickness: float) -> list[tuple[float, StressSlipCurve]]:
    """That sheet's curves which have an L_s/d, each with it."""
    curves = [
        rows
        for rows in _rows_by_curve(path).values()
        if rows[0]["slenderness"] is not None
        and units.same_in_inches(rows[0]["thickness_mm"] or thickness, thickness)
    ]
    ratios = [rows[0]["slenderness"] for rows in curves]
    for ratio in ratios:
        try:
            columns.SLENDERNESS.check(ratio)
        except ValueError as error:
            raise InputError(f"{path}: slenderness: {error}") from None
    return [(ratio, _curve(rows, path)) for ratio, rows in zip(ratios, curves, strict=True)]


def _rows_by_curve(path: Path) -> dict[str, list[Row]]:
    curves: dict[str, list[Row]] = {}
    for row in read_table(path, columns.BOND_CURVE).rows:
        curves.setdefault(str(row["curve"] or ""), []).append(row)
    return curves


def _curve(rows: list[Row], path: Path) -> StressSlipCurve:
    try:
        curve = StressSlipCurve(slip=[r["slip_mm"] for r in rows], stress=[r["stress_mpa"] for r in rows])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    try:
        ranges.BOND_STRESS.check(curve.peak_stress)
    except ValueError as error:
        raise InputError(f"{path}: the highest stress_mpa: {error}") from None
    return curve


def _table_of_tests(path: Path) -> Table:
    wanted = (*columns.SPECIMEN, columns.LOAD, *_OPTIONAL_GAUGES)
    try:
        table = read_table(path, wanted)
    except InputError as error:
        # To rename that column, as the reader would advise, raises every bond value.
        problems = [
            f"{path}: this has the effective depth. Add the deck's centroid to it, and give that as depth_mm."
            if _EFFECTIVE_FOR_OVERALL.search(problem)
            else problem
            for problem in error.problems
        ]
        with suppress(InputError):
            if match_layout(path, {"tests": wanted, "record": columns.READINGS}) == "record":
                problems.append(f"{path}: or name this slip record in the record column of a table of tests.")
        raise InputError(*problems) from None
    if not table.present & {"thickness_mm", "gage"}:
        raise InputError(f"{path}: no column thickness_mm. Add it, or gage.")
    return table


def _test_of_row(row: Row, path: Path, findings: list[Finding]) -> BendingTest:
    test = _test(row)
    if not row["record"]:
        return test
    file = user_path(row["record"], path.parent)
    table = read_table(file, columns.READINGS)
    record = _record(
        [
            values | {"place": f"{file}, row {line}"}
            for values, line in zip(table.rows, table.lines, strict=True)
        ]
    )
    recorded = failure_load(record, span=test.span, shear_span=test.shear_span)
    if abs(recorded / test.load - 1) > _LOADS_AGREE:
        loads = {"given_kn": round(test.load / 1e3, 2), "recorded_kn": round(recorded / 1e3, 2)}
        findings.append(Finding("loads_differ", name=test.name, **loads))
    return _with_record(test, record)


def _test_of_readings(rows: list[Row]) -> BendingTest:
    first = rows[0]
    if len(rows) == 1 and first["origin"] != columns.UNFINISHED:
        raise InputError(
            f"{first['place']}: '{excerpt(first['specimen'])}' has only one reading. Write a specimen's name "
            "alike in all its rows; for a row per test, remove the deflection and slip columns."
        )
    for row in rows:
        if changed := [column.name for column in columns.SPECIMEN if _differ(row, first, column.name)]:
            raise InputError(
                f"{row['place']}: {changed[0]} changes within the readings of '{excerpt(row['specimen'])}'. "
                "Repeat the same value, or give each specimen its own name."
            )
    record = _record(rows)
    test = _test(first | {"load_kn": float(record.load.max()) / 1e3})
    load = failure_load(record, span=test.span, shear_span=test.shear_span)
    if load <= 0:
        raise InputError(f"{test.place}: the record starts beyond span/50. Zero the deflections, in mm.")
    return _with_record(replace(test, load=load), record)


def _differ(row: Row, other: Row, name: str) -> bool:
    return row[name] != other[name] and not (
        isinstance(row[name], str) and folded(row[name]) == folded(other[name] or "")
    )


def _with_record(test: BendingTest, record: Record) -> BendingTest:
    slip_load = first_slip_load(record) if test.slip_load is None else test.slip_load
    return replace(test, record=record, slip_load=slip_load)


def _record(rows: list[Row]) -> Record:
    def readings(name: str) -> Any:
        for row in rows:
            if row[name] is None:
                raise InputError(f"{row['place']}: {name} is empty. Fill it in, or delete the row.")
        return np.array([row[name] for row in rows])

    has_midspan = any(row["midspan_deflection_mm"] is not None for row in rows)
    record = Record(
        load=1e3 * readings("load_kn"),
        deflection_1=readings("deflection_1_mm"),
        deflection_2=readings("deflection_2_mm"),
        end_slip=readings("end_slip_mm"),
        midspan_deflection=readings("midspan_deflection_mm") if has_midspan else None,
    )
    for name, values in vars(record).items():
        if values is not None and values.max() < -values.min():
            raise InputError(f"{rows[0]['place']}: the record's {name} runs negative. Change its sign.")
    return record


def _test(row: Row) -> BendingTest:
    place, problems = row["place"], []
    origin = _choice(row, "origin", columns.ORIGINS, columns.MEASURED)
    if origin == columns.UNFINISHED:
        raise InputError(f"{place}: this simulation did not converge or did not reach failure. Run it again.")
    row = row | {"thickness_mm": _thickness(row)}
    for name, quantity in columns.RANGES.items():
        try:
            if row[name] is not None:
                quantity.check(row[name])
        except ValueError as error:
            typed = row["spelling"].get(name)
            problems.append(f"{place}: {typed.key if typed else name}: {explained(error, typed)}")
    refuse(problems, where=place)
    uniform = _choice(row, "loading", columns.LOADINGS, False)
    if len(row["specimen"]) > columns.LONGEST_NAME:
        problems.append(
            f"{place}: the specimen's name is too long. Shorten it to {columns.LONGEST_NAME} letters."
        )
    if 2 * row["shear_span_mm"] > row["span_mm"]:
        problems.append(f"{place}: shear_span_mm is over half of span_mm. Measure it from the support.")
    if uniform and abs(4 * row["shear_span_mm"] / row["span_mm"] - 1) > 0.01:
        problems.append(f"{place}: under a uniform load, give a quarter of span_mm as shear_span_mm.")
    refuse(problems, where=place)
    return BendingTest(
        name=row["specimen"],
        place=place,
        thickness=row["thickness_mm"],
        span=row["span_mm"],
        shear_span=row["shear_span_mm"],
        overhang=row["overhang_mm"],
        width=row["width_mm"],
        depth=row["depth_mm"],
        self_weight=row["self_weight_kn_m2"] / 1e3,
        f_c=row["fc_mpa"],
        f_y=row["fy_mpa"],
        load=1e3 * row["load_kn"],
        rig_weight=1e3 * (row["rig_weight_kn"] or 0.0),
        slip_load=None if row["slip_load_kn"] is None else 1e3 * row["slip_load_kn"],
        uniform=uniform,
        simulated=origin == columns.SIMULATED,
        spelling=row["spelling"] | ({} if row["gage"] is None else {"thickness_mm": GAGE}),
    )


def _thickness(row: Row) -> float:
    """Makers print a gage's thickness beside it, so the two may agree."""
    place, given = row["place"], row["thickness_mm"]
    if row["gage"] is None:
        if given is None:
            raise InputError(f"{place}: thickness_mm is empty. Fill it in, or delete the row.")
        return given
    try:
        steel = units.gage_thickness(row["gage"])
    except ValueError as error:
        raise InputError(f"{place}: gage: {error}") from None
    if given is not None and not units.same_in_inches(given, steel):
        raise InputError(f"{place}: gage and thickness_mm disagree. Keep one of them.")
    return steel


def _choice(row: Row, name: str, meanings: Mapping[str, Any], default: Any) -> Any:
    try:
        return meanings[choose(row[name], meanings)] if row[name] else default
    except ValueError as error:
        raise InputError(f"{row['place']}: {name}: {error}") from None
