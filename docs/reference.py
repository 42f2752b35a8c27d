"""The study reference, from the program's own input declarations."""

from collections.abc import Iterable, Iterator

from spantables.codes.editions import EDITIONS, PRODUCT_OF_SYSTEM
from spantables.inputs import TOPICS, Input, inputs_of, kinds
from spantables.lab.files import MOST_TESTS
from spantables.products.deck import Deck
from spantables.products.form import Form
from spantables.products.model import Model
from spantables.products.polyline import MOST_POINTS
from spantables.reading import dxf_file, dxf_view
from spantables.report.wording import Wording
from spantables.study import bases, grid, limits
from spantables.study.presentation import LARGEST_LOGO, Presentation
from spantables.study.rates import Rates
from spantables.study.reliability import LOAD_MODEL, Reliability
from spantables.study.workshop import Workshop
from spantables.values import units

# The editions of one standard share their inputs and defaults.
_FAMILIES = {
    "NBR 8800": ("nbr8800-2024", "deck"),
    "EN": ("en1994-2004", "deck"),
    "SDI": ("sdi-c-2017", "deck"),
    "trussed": ("nbr6118-2023", "trussed"),
    "joists": ("nbr6118-2023", "joist"),
}
_GROUPS = {"decks": ("NBR 8800", "EN", "SDI"), "ribbed": ("trussed", "joists")}


def _keys(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


_HEAD = f"""# Study reference

`make docs` writes this page from the program's own declarations.

| Top level | Holds |
|---|---|
| `format` | 1 |
| `title` | Printed as typed. Default: the product's name |
| `code` | {_keys(EDITIONS)} |
| `system` | {_keys(PRODUCT_OF_SYSTEM)}. Default: that of the code and the product's table |
| `basis` | {_keys(bases.BUNDLED)}, or the path of [your own](bases.md) |
| {_keys(f"[{kind}]" for kind in PRODUCT_OF_SYSTEM.values())} | `use = "name or relative path"`, or [the product's data](your-own-product.md) |
| `[[truss]]` | A truss of your own |
| `[[load]]`, `[[opening]]` | [Loads and openings](loads.md), one by one |
| `[grid]` | Every input of the calculation |
| `[catalogue]` | Presentation |
| `[cost]`, `[carbon]` | Rates for `optimise` and `shape` |
| `[shape]` | The workshop's limits, for a [family of profiles](shape.md) |
| `[reliability]` | The target and the random variables of [`reliability`](reliability.md) |

Each `[grid]` input is a value, a list, or `{{ from = 2.0, to = 4.0, step = 0.2 }}` with both ends included. A list
gives alternatives, and never loads that act together. Numbers are sorted. Names may have any case and spacing.
Files may be UTF-8, UTF-16 or Windows-1252. Zero switches an option or a limit off. The optimiser picks among the
values of a key marked ◆, and must satisfy all the values of any other. A key marked ‡ is a back-fit.

An input that changes no result draws a warning, and so does a repeated value.
"""

_US = f"""## US units

Any key of a study, basis or product file may take a US ending in place of its own, under every standard. A
quantity that is given twice is an error. `units = "us"` under `[catalogue]` sets what is printed.

| Ending | Or |
|---|---|
{chr(10).join(f"| `{ending}` | {_keys(unit.ending for unit in others)} |" for ending, others in units.endings().items())}

Three keys change their stem: `weight_psf` and `weight_lb_ft` are the masses, and `concrete_pcf` is the concrete's
density (in a ribbed slab, its weight). `gage` may stand for `thickness_mm`: {", ".join(map(str, units.GAGES))}. It is
the thickness of the bare steel.

An option's number may end in its unit, as in `--load 100psf` or `--span 8:12:0.5ft`. Without one it is in SI.
"""


def _most(model: type[Model], key: str) -> int:
    """The items that a list may have."""
    schema = model.model_json_schema()["properties"][key]
    return int(schema.get("anyOf", [schema])[0]["maxItems"])


_DXF = f"{dxf_file.LARGEST_FILE // 10**6} MB; {dxf_file.MOST_ENTITIES}; {dxf_view.MOST_SPLINE_POINTS}"
_LIMITS = f"""## Size limits

A study past a limit is refused before any work is done, except that past the last it only lacks its spans for a load.

| What | At most |
|---|---|
| A study or product file; a logo | 1 MB; {LARGEST_LOGO // 10**6} MB |
| A table; the tests in one calibration | 20 MB and 200 000 rows; {MOST_TESTS} tests |
| A DXF file; its lines and blocks; the points of a curved spline that is read | {_DXF} |
| Points of a profile; sheets of a deck; sheets of a U form | {MOST_POINTS}; {_most(Deck, "sheet")}; {_most(Form, "sheet")} |
| Items of `bar_sets`; of `loads_kn_m2` | {_most(Presentation, "bar_sets")}; {_most(Presentation, "loads_kn_m2")} |
| Values of one input; lists in a study | {kinds.LONGEST_AXIS:,}; {grid.MOST_AXES} |
| Cells in `results.nc`; from `evaluate` | {grid.MOST_CELLS:,}; {limits.MOST_CELLS_IN_MEMORY:,} |
| Rows in a CSV | {limits.MOST_CSV_ROWS:,} |
| Cells in the XLSX; its spans; the rows of a sheet | {limits.MOST_XLSX_CELLS:,}; {limits.MOST_XLSX_SPANS:,}; {limits.MOST_XLSX_ROWS:_} |
| Cells in `selector.html` | {limits.MOST_HTML_CELLS:,} |
| Pages of load tables in the PDF | {limits.MOST_PDF_PAGES:,} |
| Slabs searched for the span for a load; if `loads_kn_m2` is given | {limits.MOST_SLABS_UNASKED:,}; {limits.MOST_SLABS_SEARCHED:,} |
""".replace(",0", " 0").replace("1_048_", "1 048 ")


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_shown, value))
    if isinstance(value, float):
        return f"{value:.5g}"
    return "" if value is None else str(value).replace("False", "false")


def _named(families: list[str]) -> str:
    for group, members in _GROUPS.items():
        if set(members) <= set(families):
            families = list(dict.fromkeys(group if name in members else name for name in families))
    return ", ".join(families)


def _by_family(texts: dict[str, str]) -> str:
    """One text, or each with the families that it holds for."""
    families: dict[str, list[str]] = {}
    for family, text in texts.items():
        families.setdefault(text, []).append(family)
    if len(families) == 1:
        return next(iter(families))
    return "; ".join(f"{_named(names)}: {text}" for text, names in families.items() if text)


def _rows(wanted: str) -> Iterator[str]:
    """Those of a topic, or else the everyday ones."""
    declared: dict[str, dict[str, Input]] = {}
    for family, (code, system) in _FAMILIES.items():
        for name, item in inputs_of(code, system).items() if code in EDITIONS else ():
            if ("everyday" if item.everyday else item.topic) == wanted:
                declared.setdefault(name, {})[family] = item
    for name, items in declared.items():
        first = next(iter(items.values()))
        columns = [
            f"`{name}`{' ◆' * (first.role == 'choice')}{' ‡' * first.back_fit}",
            "all" if len(items) == len(_FAMILIES) else _named(list(items)),
            _by_family({family: item.kind.range_text() for family, item in items.items()}),
            _by_family(
                {f: "required" if item.required else _shown(item.default) for f, item in items.items()}
            ),
            _by_family({family: item.meaning for family, item in items.items()}),
        ]
        yield f"| {' | '.join(columns)} |"


def study_reference() -> str:
    lines, w = [_HEAD], Wording()
    for topic, title in (("everyday", "Everyday inputs"), *((name, w(f"topics.{name}")) for name in TOPICS)):
        if rows := list(_rows(topic)):
            lines += [
                f"## {title}\n",
                "| Key | For | Range | Default | Meaning |\n|---|---|---|---|---|",
                *rows,
                "",
            ]
    for title, model in (
        ("`[catalogue]`", Presentation),
        ("`[cost]` and `[carbon]`", Rates),
        ("`[shape]`", Workshop),
    ):
        fields = model.model_fields.items()
        rows = [f"| `{name}` | {_shown(field.default)} | {field.description} |" for name, field in fields]
        lines += [f"## {title}\n", "| Key | Default | Meaning |\n|---|---|---|", *rows, ""]
    lines += ["## `[reliability]`\n", "| Key | Default | Meaning |\n|---|---|---|"]
    for name, field in Reliability.model_fields.items():
        law = "{law}, bias {bias}, cov {cov}".format(**LOAD_MODEL[name]) if name in LOAD_MODEL else None
        lines.append(f"| `{name}` | {law or _shown(field.default)} | {field.description} |")
    lines.append(
        '\nA variable is written as `{ law = "gumbel", bias = 1.0, cov = 0.4 }`. The other laws are `normal` and `lognormal`.\n'
    )
    return "\n".join([*lines, _US, _LIMITS])
