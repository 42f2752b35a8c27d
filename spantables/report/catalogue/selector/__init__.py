"""`selector.html`: one file that finds the slabs for a span and a load. It only looks results up."""

import json
from base64 import b64encode
from hashlib import sha256
from html import escape
from pathlib import Path

from spantables.report.basis import basis_parts, product_warnings, revision_line
from spantables.report.catalogue import captions
from spantables.report.catalogue.drawings import section_svg
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.selector.offers import Offers
from spantables.report.labels import input_name, input_text
from spantables.report.page.html import as_html, inline, stylesheet
from spantables.report.page.parts import Banner, Image, Title
from spantables.report.wording import topic

_FOLDER = Path(__file__).parent
_COLUMNS = ("slab", "depth", "weight", "carries", "governs", "props", "needs")


def _field(name: str, label: str, control: str) -> str:
    return f'<div class="field"><label for="{name}">{inline(label)}</label>{control}</div>'


def _form(results: Results, offers: Offers) -> str:
    w = results.wording
    labels = {
        "span": w(f"selector.span_{offers.span_measure}", unit=w.unit("span_m")),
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
    if offers.has_unpropped:
        box = '<input id="unpropped" type="checkbox">'
        fields.append(f'<label class="tick">{box} {inline(w("selector.unpropped"))}</label>')
    return f"<form autocomplete='off'>{''.join(fields)}</form>"


def _body(results: Results, offers: Offers) -> str:
    w, shown, study = results.wording, results.shown, results.study
    logo = as_html([Image(results.logo, 170, 56, shown.maker or "")]) if results.logo else ""
    lead = captions.DOT.join(filter(None, (shown.maker, shown.subtitle, results.description["standard"])))
    warnings = [Banner("", text, "warning") for text in product_warnings(w, study)]
    headers = "".join(f'<th scope="col">{inline(w(f"selector.{name}"))}</th>' for name in _COLUMNS)
    revision = revision_line(w, shown.revision, results.dataset.attrs["spantables_version"])
    basis = [Title(w("basis.title"), "", revision), *basis_parts(w, study, results.description)]
    return f"""<header><div>{logo}<h1>{inline(study["title"])}</h1><p class="muted">{inline(lead)}</p></div>
{section_svg(results)}</header>
<main>{as_html(warnings)}{_form(results, offers)}
<noscript><p>{inline(w("selector.no_script"))}</p></noscript>
<p id="summary" class="lead" role="status"></p><p id="shared" class="muted"></p>
<table id="slabs" hidden><thead><tr>{headers}</tr></thead><tbody></tbody></table>
<button id="more" type="button" hidden></button>
<ol id="remarks" class="small"></ol><p id="notes" class="small"></p>
<p class="small">{inline(w("selector.method"))}</p>
{as_html(basis, colour=shown.colour, top_level=2)}</main>"""


def _hash(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


def selector_page(results: Results) -> str:
    w, offers = results.wording, Offers(results)
    style = stylesheet(results.shown.colour) + (_FOLDER / "selector.css").read_text(encoding="utf-8")
    script = (_FOLDER / "selector.js").read_text(encoding="utf-8")
    words = {key: w.template(f"selector.{key}") for key in topic("selector")}
    data = json.dumps(offers.data() | {"words": words}, ensure_ascii=False, separators=(",", ":"))
    data = data.replace("<", "\\u003c")  # so that no name can end the element
    policy = f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)}"
    return f"""<!doctype html>
<html lang="{w.locale}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{inline(results.study["title"])}</title><style>{style}</style></head>
<body class="page">{_body(results, offers)}
<script id="data" type="application/json">{data}</script><script>{script}</script></body></html>
"""


def write_selector(results: Results, path: Path) -> None:
    path.write_text(selector_page(results), encoding="utf-8", errors="replace", newline="\n")
