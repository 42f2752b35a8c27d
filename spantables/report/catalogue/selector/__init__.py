"""`selector.html`: one file that finds the slabs for a span and a load. It only looks results up."""

import json
from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from html import escape
from pathlib import Path

from spantables.report.basis import joint_basis_parts, revision_line
from spantables.report.catalogue import captions
from spantables.report.catalogue.drawings import section_svg
from spantables.report.catalogue.front import range_warnings
from spantables.report.catalogue.results import Results, range_title, standards
from spantables.report.catalogue.selector.offers import Offers, conditions_of
from spantables.report.labels import input_name, input_text
from spantables.report.page.html import as_html, inline, stylesheet
from spantables.report.page.parts import Banner, Image, Title
from spantables.report.wording import topic

_FOLDER = Path(__file__).parent
_COLUMNS = ("slab", "depth", "weight", "carries", "governs", "props", "needs")


def _field(name: str, label: str, control: str) -> str:
    return f'<div class="field"><label for="{name}">{inline(label)}</label>{control}</div>'


def _form(each: Sequence[Offers]) -> str:
    offers, w = each[0], each[0].w
    measures = {tables.table.span_measure for own in each for tables in own.tables}
    # A clear span is the shorter, so a table of clear spans is safe for a span between centres.
    measure = "either" if "span_measure" in offers.conditions else min(measures)
    labels = {
        "span": w(f"selector.span_{measure}", unit=w.unit("span_m")),
        "load": w("selector.load", unit=w.load_unit),
    }
    fields = [
        _field(
            name,
            label,
            f'<input id="{name}" inputmode="decimal" value="{escape(offers.example[name])}" '
            f'aria-describedby="{name}-fault"><span id="{name}-fault" class="fault"></span>',
        )
        for name, label in labels.items()
    ]
    for place, (key, values) in enumerate(offers.conditions.items()):
        options = "".join(f"<option>{inline(input_text(w, key, value))}</option>" for value in values)
        control = f'<select id="condition-{place}" class="condition">{options}</select>'
        fields.append(_field(f"condition-{place}", input_name(w, key), control))
    if any(own.has_unpropped for own in each):
        box = '<input id="unpropped" type="checkbox">'
        fields.append(f'<label class="tick">{box} {inline(w("selector.unpropped"))}</label>')
    return f"<form autocomplete='off'>{''.join(fields)}</form>"


def _body(members: Sequence[Results], each: Sequence[Offers]) -> str:
    results, w, shown = members[0], members[0].wording, members[0].shown
    logo = as_html([Image(results.logo, 170, 56, shown.maker or "")]) if results.logo else ""
    lead = captions.DOT.join(filter(None, (shown.maker, shown.subtitle, *standards(members))))
    warnings = [Banner("", text, "warning") for text in range_warnings(members)]
    headers = "".join(f'<th scope="col">{inline(w(f"selector.{name}"))}</th>' for name in _COLUMNS)
    revision = revision_line(w, shown.revision, results.dataset.attrs["spantables_version"])
    studies = {one.name: (one.study, one.description) for one in members}
    basis = [Title(w("basis.title"), "", revision), *joint_basis_parts(w, studies)]
    return f"""<header><div>{logo}<h1>{inline(range_title(members))}</h1>
<p class="muted">{inline(lead)}</p></div>
{"" if members[1:] else section_svg(results)}</header>
<main>{as_html(warnings)}{_form(each)}
<noscript><p>{inline(w("selector.no_script"))}</p></noscript>
<p id="summary" class="lead" role="status"></p><p id="shared" class="muted"></p>
<table id="slabs" hidden><thead><tr>{headers}</tr></thead><tbody></tbody></table>
<button id="more" type="button" hidden></button>
<ol id="remarks" class="small"></ol><p id="notes" class="small"></p>
<p class="small">{inline(w("selector.method"))}</p>
{as_html(basis, colour=shown.colour, top_level=2)}</main>"""


def _hash(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


def selector_page(members: Sequence[Results]) -> str:
    w, conditions, texts = members[0].wording, conditions_of(members), dict[str, int]()
    each = [Offers(results, conditions, texts, in_range=len(members) > 1) for results in members]
    style = stylesheet(members[0].shown.colour) + (_FOLDER / "selector.css").read_text(encoding="utf-8")
    script = (_FOLDER / "selector.js").read_text(encoding="utf-8")
    words = {key: w.template(f"selector.{key}") for key in topic("selector")}
    whole = {
        "studies": [offers.data() for offers in each],
        "units": {"span": w.unit("span_m"), "load": w.load_unit},
        "decimalMark": w.number(0.5)[1],
        "texts": list(texts),
        "words": words,
    }
    data = json.dumps(whole, ensure_ascii=False, separators=(",", ":"))
    data = data.replace("<", "\\u003c")  # so that no name can end the element
    policy = f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)}"
    return f"""<!doctype html>
<html lang="{w.locale}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{inline(range_title(members))}</title><style>{style}</style></head>
<body class="page">{_body(members, each)}
<script id="data" type="application/json">{data}</script><script>{script}</script></body></html>
"""


def write_selector(members: Sequence[Results], path: Path) -> None:
    path.write_text(selector_page(members), encoding="utf-8", errors="replace", newline="\n")
