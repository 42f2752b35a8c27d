"""The order list and the prop schedule. Each is whole by itself, for a supplier or for the site."""

from collections.abc import Iterable, Iterator

from spantables.design.floor import order
from spantables.design.floor.takeoff import RATE_OF, TOP_REACH
from spantables.report.catalogue.bars import bar_set_name
from spantables.report.design.parts import conditions, known, reason
from spantables.report.floor import phrases
from spantables.report.floor.drawing import drawings
from spantables.report.floor.job import Job
from spantables.report.floor.listing import Column, Listing, Measured, cell_text, measured_text
from spantables.report.labels import input_text
from spantables.report.page.parts import Banner, Bullets, Heading, NewPage, Paragraph, Part
from spantables.report.wording import Wording

_UNITS = {"kg": ("kg", 0), "m3": ("m³", 1), "m": ("m", 1), "studs": ("", 0)}  # by the ending of an item
_BAYS_NAMED = 24


def _column(w: Wording, key: str, *facts: object) -> Column:
    return Column(w(f"floor.{key}"), *facts)  # type: ignore[arg-type]


def mark(w: Wording, job: Job, piece: phrases.Row) -> str:
    return w(f"floor.mark_{job.study.system}", number=piece["mark"])


def totals(w: Wording, job: Job) -> Listing:
    """Each material, with its price where the study has rates."""
    quantities, cost = job.answer["quantities"], job.answer["cost"]

    def row(item: str) -> list[object]:
        own = f"floor.item_{item}_{job.study.system}"
        amount = Measured(known(quantities[item]), *_UNITS[item.rpartition("_")[2]])
        price = cost and cost["items"][item]
        return [
            w(own if w.has(own) else f"floor.item_{item}"),
            amount,
            w("floor.no_rate") if cost and price is None else price,
        ]

    columns = [
        _column(w, "item"),
        _column(w, "quantity", "", 0),
        Column((cost and cost["unit"]) or w("floor.price"), "", 0),
    ]
    rows = [row(item) for item in RATE_OF if quantities[item] != 0]
    total = [w("floor.total"), "", cost["total"]] if cost else ()
    return Listing(w("floor.to_order"), columns, rows, total).without_empty_columns()


def pieces(w: Wording, job: Job, *, brief: bool = False) -> Listing:
    """`brief` leaves out what the slab's name says already."""
    system, slab = job.study.system, job.answer["slab"]

    def row(piece: phrases.Row) -> list[object]:
        own = {k: piece[k] for k in ("thickness_mm", "truss") if k in piece and not (brief and k in slab)}
        bars = piece.get("added_bars")
        return [
            mark(w, job, piece),
            ", ".join(input_text(w, key, value) for key, value in own.items()),
            None if bars in (None, "0") else bar_set_name(w, bars),
            w("floor.not_known") if piece["count"] is None else piece["count"],
            piece["length_m"],
            None if brief or piece["count"] is None else piece["count"] * piece["length_m"],
            phrases.names(w, piece["bays"], 4 if brief else _BAYS_NAMED),
        ]

    columns = [
        *(_column(w, key) for key in ("mark", f"section_{system}", "bars_mm")),
        _column(w, f"pieces_{system}", "", 0),
        _column(w, "length", "m", 2),
        _column(w, "total_length", "m", 1, "up"),
        _column(w, "in_bays"),
    ]
    rows = [row(piece) for piece in job.answer["quantities"]["pieces"]]
    total: list[object] = []
    if not brief and all(each[5] for each in rows):
        total = [w("floor.total"), "", "", sum(r[3] for r in rows), "", sum(r[5] for r in rows), ""]  # type: ignore[misc]
    heading = w("floor.cut_list" if brief else f"floor.pieces_{system}")
    return Listing(heading, columns, rows, total).without_empty_columns()


def _cast_on_site(w: Wording, job: Job) -> Listing:
    quantities, rows = job.answer["quantities"], []
    for each in quantities["concrete"]:
        name = w("floor.concrete", strength=input_text(w, "fck_mpa", each["fck_mpa"]))
        rows.append([name, Measured(each["volume_m3"], "m³", 1), None, None])
    if quantities["blocks_m3"]:
        for name in _blocks(w, job):
            count = quantities["blocks"] and Measured(quantities["blocks"], "", 0)
            rows.append([name, Measured(quantities["blocks_m3"], "m³", 1), count, None])
    for each in quantities["mesh"]:
        name = w(f"floor.mesh_{each['use']}", steel=w.quantity("mm²/m", each["steel_mm2_m"], 0, "up"))
        if sum(other["use"] == each["use"] for other in quantities["mesh"]) > 1:
            name += f" ({phrases.names(w, each['bays'])})"
        rows.append([name, Measured(each["area_m2"], "m²", 1), None, Measured(each["mass_kg"], "kg", 0)])
    if quantities["studs"]:
        built = job.bays[0][0]
        diameter = input_text(
            w, "stud_diameter_mm", order.value_of(job.found.best, built, "stud_diameter_mm")
        )
        rows.append([w("floor.studs", diameter=diameter), Measured(quantities["studs"], "", 0), None, None])
    columns = [
        _column(w, "item"),
        _column(w, "quantity", "", 0),
        *(_column(w, key, "", 0) for key in ("units", "mass")),
    ]
    return Listing(w("floor.on_site"), columns, rows).without_empty_columns()


def _blocks(w: Wording, job: Job) -> Iterator[str]:
    """One line, which names each size of block that the floor has."""
    sizes: dict[str, None] = {}
    for built, _ in job.bays:
        size = built.details
        text = " × ".join(
            w.value("mm", size[key])
            for key in ("block_height_mm", "block_width_mm", "block_length_mm")
            if key in size
        )
        material = input_text(w, "block", order.value_of(job.found.best, built, "block", "eps"))
        sizes[f"{material}, {text} {w.unit('mm')}"] = None
    has_length = "block_length_mm" in job.bays[0][0].details
    yield w("floor.blocks_whole" if has_length else "floor.blocks", sizes="; ".join(sizes))


def _bars(w: Wording, job: Job) -> Iterator[Listing]:
    quantities = job.answer["quantities"]
    if not quantities["bars"]:
        return
    grade = order.value_of(job.found.best, job.bays[0][0], "bar_grade")
    by_diameter = quantities["bars_by_diameter"]
    yield Listing(
        w("floor.bars_by_diameter", grade=input_text(w, "bar_grade", grade)),
        [_column(w, "diameter"), _column(w, "total_length", "m", 1, "up"), _column(w, "mass", "kg", 1, "up")],
        [[f"φ{w.number(each['diameter_mm'])}", each["length_m"], each["mass_kg"]] for each in by_diameter],
        [w("floor.total"), "", sum(each["mass_kg"] for each in by_diameter)] if len(by_diameter) > 1 else (),
    )

    def use(each: phrases.Row) -> str:
        in_the_base = each["use"] == "bottom" and job.study.system == "joist"
        return w("floor.use_in_joists" if in_the_base else f"floor.use_{each['use']}")

    columns = [_column(w, "use"), _column(w, "diameter"), _column(w, "bar_count", "", 0)]
    yield Listing(
        w("floor.bars_to_cut"),
        [*columns, _column(w, "length", "m", 2, "up"), _column(w, "in_bays")],
        [
            [
                use(each),
                f"φ{w.number(each['diameter_mm'])}",
                each["count"],
                each["length_m"],
                phrases.names(w, each["bays"], _BAYS_NAMED),
            ]
            for each in quantities["bars"]
        ],
    )


def order_listings(w: Wording, job: Job) -> list[Listing]:
    return [pieces(w, job), _cast_on_site(w, job), *_bars(w, job)]


def order_notes(w: Wording, job: Job) -> Iterator[str]:
    answer, quantities, study = job.answer, job.answer["quantities"], job.study
    yield w("floor.note_lengths", bearing=w.quantity("mm", answer["bearing_mm"]))
    if quantities["sheet_kg"]:
        strengths = sorted({built.details["fy_mpa"] for built, _ in job.bays})
        yield w("floor.note_steel", strength=" / ".join(input_text(w, "fy_mpa", each) for each in strengths))
    if not study.is_ribbed:
        cover, mass = (
            getattr(study.product, "cover_width_mm", None),
            Measured(quantities["sheet_kg"], "kg", 0),
        )
        fields = {"mass": measured_text(w, mass), "longest": w.quantity("m", answer["longest_sheet_m"])}
        yield (
            w("floor.note_sheets", cover=w.quantity("mm", cover), **fields)
            if cover
            else w("floor.note_no_cover", **fields)
        )
        if study.is_family:
            yield w("floor.note_scrap")
    else:
        yield w("floor.note_joists")
    if quantities["precast_concrete_m3"]:
        yield w("floor.note_bases")
    if doubled := [row["bay"] for _, row in job.bays if row["details"].get("wall_joists", 0) > 1]:
        yield w("floor.note_wall_joists", bays=phrases.names(w, doubled, _BAYS_NAMED))
    if quantities["ponding_m3"] > 0:
        yield w("floor.note_ponding", volume=measured_text(w, Measured(quantities["ponding_m3"], "m³", 2)))
    yield (
        w("floor.note_waste", waste=answer["waste_percent"])
        if answer["waste_percent"]
        else w("floor.note_no_waste")
    )
    if any(each["use"].startswith("top") for each in quantities["bars"]):
        yield w("floor.note_top_bars", reach=TOP_REACH)
    if crossed := [row["bay"] for _, row in job.bays if row.get("cross_ribs")]:
        yield w("floor.note_cross_ribs", bays=phrases.names(w, crossed, _BAYS_NAMED))
    yield w("floor.note_not_included")


def reservations(w: Wording, job: Job) -> list[str]:
    """Each with the bays that have it."""

    def whose(name: str) -> str:
        return phrases.names(w, [row["bay"] for _, row in job.bays if name in row["reservations"]])

    return [f"{whose(name)}: {reason(w, name)}." for name in job.answer["reservations"]]


def _head(w: Wording, job: Job, subject: str) -> Iterator[Part]:
    yield NewPage()
    yield phrases.title(w, job, subject)
    yield Paragraph(phrases.slab_text(w, job, job.answer["slab"]), "lead")
    if reserved := reservations(w, job):
        yield Banner(w("floor.reservations"), " ".join(reserved), "warning")


def order_parts(w: Wording, job: Job) -> Iterator[Part]:
    yield from _head(w, job, "order_list")
    for listing in order_listings(w, job):
        yield from (Heading(listing.title), listing.table(w))
    yield from (Heading(w("design.notes")), Bullets([*order_notes(w, job), w("common.verify")], "compact"))


def props(w: Wording, job: Job) -> Listing:
    by_name = {row["bay"]: built for built, row in job.bays}

    def places(at_m: Iterable[float]) -> list[str]:
        return [cell_text(w, Column("", "m", 2), at) for at in at_m]

    def rows(each: phrases.Row) -> Iterator[list[object]]:
        built = by_name[each["bay"]]
        name, overhang, width = phrases.bay_name(built), built.size.overhang, each["length_m"]
        if (lines := each["lines"]) != 0:
            count, reaction = (lines, each["reaction_kn_m"]) if lines else (w("common.not_checked"), None)
            at = ";  ".join(places(each["at_m"])) or None
            yield [name, built.bay.span_m, count, at, width, reaction, each["camber_mm"] or None]
        if count := each["overhang_lines"]:
            inner = places(overhang * line / count for line in range(1, count))
            at, name = ";  ".join([*inner, w("floor.under_the_tip")]), f"{name}, {w('floor.its_overhang')}"
            yield [name, overhang, count, at, width, each["overhang_reaction_kn_m"], None]

    columns = [
        _column(w, "bay"),
        _column(w, "span", "m", 2),
        _column(w, "lines", "", 0),
        Column(w("floor.from_the_support", unit=w.span_unit)),
        _column(w, "line_length", "m", 2),
        _column(w, "design_load", "kN/m", 2, "up"),
        _column(w, "camber", "mm", 1),
    ]
    return Listing(
        w("floor.prop_lines"),
        columns,
        [row for each in job.answer["quantities"]["props"] for row in rows(each)],
    ).without_empty_columns()


def prop_notes(w: Wording, job: Job) -> Iterator[str]:
    quantities = job.answer["quantities"]
    propped = {each["bay"] for each in quantities["props"]}
    if free := [row["bay"] for _, row in job.bays if row["bay"] not in propped]:
        yield (
            w("floor.cast_without_props", bays=phrases.names(w, free, 200))
            if propped
            else w("floor.no_bay_propped")
        )
    if quantities["props_m"]:
        yield w("floor.props_in_all", length=measured_text(w, Measured(quantities["props_m"], "m", 1)))
    if propped:
        yield from (w(f"floor.props_{topic}") for topic in ("across", "loads", "removal"))
    if any(each["under_overhang"] for each in quantities["props"]):
        yield w("floor.props_overhang")
    if any(each["lines"] is None for each in quantities["props"]):
        yield w("floor.props_unknown")
    for _, row in job.bays:
        if row["bay"] not in propped and row.get("camber_mm"):
            yield f"{row['bay']}: {w('sheet.camber', camber=w.quantity('mm', row['camber_mm'], 1))}"
    if not job.study.is_ribbed and any(piece["spans"] > 1 for piece in quantities["pieces"]):
        runs = (
            " + ".join(bay.name for bay in piece.bays)
            for built, _ in job.bays
            for piece in built.member.pieces
            if len(piece.bays) * piece.repeats > 1
        )
        yield w("floor.props_sheets", sheets="; ".join(dict.fromkeys(runs)))
    yield from filter(None, [conditions(w, job.study)])


def prop_parts(w: Wording, job: Job, *, drawn: bool = True) -> Iterator[Part]:
    yield from _head(w, job, "prop_schedule")
    if (listing := props(w, job)).rows:
        yield from (Heading(listing.title), listing.table(w))
    yield from (Heading(w("design.notes")), Bullets([*prop_notes(w, job), w("common.verify")], "compact"))
    propped = {each["bay"] for each in job.answer["quantities"]["props"]}
    if drawn and (runs := [run for run in job.floor.runs if any(bay.name in propped for bay in run.bays)]):
        yield from drawings(w, job, runs, loaded=False)
