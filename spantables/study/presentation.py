"""A study's [catalogue] table: how results are shown. Nothing here changes a load."""

import re
import warnings
from collections.abc import Container
from io import BytesIO
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, model_validator

from spantables.errors import InputError
from spantables.mechanics.arrays import GRAVITY
from spantables.messages import File, Message, Place
from spantables.products.model import Model, Text
from spantables.reading.access import check_access
from spantables.study.bar_sets import BarSet, BarSets
from spantables.values.names import choose, folded
from spantables.values.quantities import FORCE, Quantity
from spantables.values.units import us_keys

LARGEST_LOGO = 5_000_000  # bytes
_MOST_PIXELS = 25_000_000
_LANGUAGES = {"en": ("english", "engb", "enus", "ingles"), "pt": ("ptbr", "portuguese", "portugues")}
_Load = Annotated[float, Quantity("kN/m²", 0.5, 200, FORCE)]
_Loads = Annotated[tuple[_Load, ...], Field(min_length=1, max_length=30)]

OF_EACH_SHEET = ("load", "span", "casting", "bars")
TABLES = (*OF_EACH_SHEET, "arrangements")
# In a range, each study keeps these. The others are the look, which is the first study's.
OF_EACH_STUDY = (
    *("tables", "loads_kn_m2", "least_load_kn_m2", "cap_kn_m2", "bar_loads_kn_m2", "bar_sets"),
    *("text", "contact"),
)
CHAPTERS = ("cover", "contents", "section", "guide", "methods", "curves", "example")
_PSF = us_keys("load_kn_m2")["load_psf"]
_KGF = GRAVITY / 1000  # kN
_SI_LOADS = (1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.5, 10.0, 12.5)
# By the unit that loads are printed in, the defaults that are round numbers there.
_USUAL_LOADS = {
    "kgf": tuple(round(100 * load * _KGF, 9) for load in _SI_LOADS),
    "psf": tuple(_PSF.to_si(psf) for psf in (40, 50, 60, 80, 100, 125, 150, 200, 250, 300)),
}
# Of those, the few for a table that has several sheets side by side.
_MAIN_LOADS = {"psf": (1, 4, 6, 7), "": (2, 5, 7, 8)}
_ROUND_DEFAULTS = {
    "kgf": {
        "cap_kn_m2": 2000 * _KGF,
        "least_load_kn_m2": 50 * _KGF,
        "bar_loads_kn_m2": tuple(round(kgf * _KGF, 9) for kgf in (150, 250, 350, 500, 750)),
    },
    "psf": {
        "cap_kn_m2": _PSF.to_si(400),
        "least_load_kn_m2": _PSF.to_si(10),
        "bar_loads_kn_m2": tuple(_PSF.to_si(psf) for psf in (40, 60, 80, 100, 150)),
    },
}


def usual_tables(swept: Container[str], *, is_ribbed: bool) -> tuple[str, ...]:
    """For a study that names none. `swept` are its inputs of several values."""
    if not is_ribbed:
        return ("arrangements",) if "deck_spans" in swept else OF_EACH_SHEET
    return OF_EACH_SHEET if any(key in swept for key in BarSet._fields) else ("bars", "casting")


def _lines(value: Any) -> Any:
    return value.splitlines() if isinstance(value, str) else value


def _printed_in(units: Any, load_unit: Any) -> str:
    return "psf" if folded(str(units)) == "us" else folded(str(load_unit))[:3]


def _some_of(names: tuple[str, ...]) -> Any:
    return tuple[Annotated[str, BeforeValidator(lambda name: choose(name, names))], ...]


def _language(value: Any) -> str:
    spelled_out = (code for code, names in _LANGUAGES.items() if folded(str(value)) in names)
    return next(spelled_out, None) or choose(value, _LANGUAGES)


def _colour(text: str) -> str:
    if not re.fullmatch("#?[0-9A-Fa-f]{6}", text):
        raise ValueError(
            Message(
                '{text!r} is not a colour; write six hexadecimal digits, as in "#1F4E79"',
                '{text!r} não é uma cor; escreva seis algarismos hexadecimais, como em "#1F4E79"',
                text=text[:20],
            )
        )
    return "#" + text.lstrip("#")


class Presentation(Model):
    """Each field's description goes into the study reference."""

    language: Annotated[str, BeforeValidator(_language)] = Field(
        "en",
        description=Message("`en` or `pt`", "`en` ou `pt`").on_page(
            "The language of the reports", "O idioma dos relatórios"
        ),
    )
    load_unit: Annotated[str, BeforeValidator(lambda unit: choose(unit, ("kN/m²", "daN/m²", "kgf/m²")))] = (
        Field(
            "kN/m²",
            description=Message(
                "`kN/m2`, `daN/m2` or `kgf/m2`, in the PDF and the XLSX",
                "`kN/m2`, `daN/m2` ou `kgf/m2`, no PDF e no XLSX",
            ).on_page(
                "The unit of the loads in the PDF and the XLSX", "A unidade das cargas no PDF e no XLSX"
            ),
        )
    )
    units: Annotated[str, BeforeValidator(lambda units: choose(units, ("si", "us")))] = Field(
        "si",
        description=Message(
            "`si`, or `us` for psf, feet and inches, gages and Letter paper",
            "`si`, ou `us` para psf, pés e polegadas, bitolas e papel Carta",
        ).on_page(
            "US units are psf, feet and inches, gages and Letter paper",
            "As unidades americanas são psf, pés e polegadas, bitolas (gage) e papel Carta",
        ),
    )
    paper: Annotated[str, BeforeValidator(lambda paper: choose(paper, ("a4", "letter")))] | None = Field(
        None,
        description=Message(
            "`a4` or `letter`. Default: by the units", "`a4` ou `letter`. Padrão: conforme as unidades"
        ).on_page(
            "Default: A4 with SI units, and Letter with US units",
            "Padrão: A4 com unidades SI, e Carta com unidades americanas",
        ),
    )
    decimals: Annotated[int, Quantity("", 0, 3, whole=True)] | None = Field(
        None,
        description=Message(
            "Of the loads. Default for kN/m²: 1 in the PDF and 2 in the XLSX; else none",
            "Das cargas. Padrão para kN/m²: 1 no PDF e 2 no XLSX; nas demais unidades, nenhuma",
        ),
    )
    loads_kn_m2: _Loads | None = Field(
        None,
        description=Message(
            "The columns of the span-for-load tables. Default: 1.5 to 12.5, or 40 to 300 psf",
            "As colunas das tabelas de vão por carga. Padrão: 1,5 a 12,5, ou 40 a 300 psf",
        ),
    )
    least_load_kn_m2: Annotated[float, Quantity("kN/m²", 0, 20, FORCE)] = Field(
        0.5,
        description=Message("Lower loads are printed as dashes", "Cargas menores são impressas como traços"),
    )
    cap_kn_m2: _Load = Field(
        20.0,
        description=Message(
            "Higher loads are printed as this cap, with a mark",
            "Cargas maiores são impressas como este teto, com uma marca",
        ),
    )
    tables: Annotated[_some_of(TABLES), Field(min_length=1)] | None = Field(  # type: ignore[valid-type]
        None,
        description=Message(
            "Some of `load`, `span`, `casting`, `bars` and `arrangements`. Default: `arrangements` for a "
            "deck with several `deck_spans`; `bars` and `casting` for a ribbed slab with one set of bars; "
            "otherwise the first four",
            "Algumas de `load`, `span`, `casting`, `bars` e `arrangements`. Padrão: `arrangements` para uma "
            "fôrma com vários `deck_spans`; `bars` e `casting` para uma laje nervurada com uma só armadura; "
            "nos demais casos, as quatro primeiras",
        ).on_page("The tables that the PDF prints", "As tabelas que o PDF imprime"),
    )
    chapters: _some_of(CHAPTERS) = Field(  # type: ignore[valid-type]
        CHAPTERS,
        description=Message(
            "What the PDF holds besides the tables and the design basis",
            "O que o PDF traz além das tabelas e da base de cálculo",
        ),
    )
    maker: Text | None = Field(
        None,
        description=Message(
            "The maker's name, for the cover and the footer", "O nome do fabricante, para a capa e o rodapé"
        ),
    )
    revision: Text | None = Field(
        None,
        description=Message("Your revision and date, as typed", "A sua revisão e a data, como digitadas"),
    )
    subtitle: Text | None = Field(
        None, description=Message("A second line on the cover", "Uma segunda linha na capa")
    )
    logo: Text | None = Field(
        None,
        description=Message(
            "A PNG or JPEG file for the cover, relative to the study",
            "Um arquivo PNG ou JPEG para a capa, com caminho relativo ao estudo",
        ),
    )
    text: Text | None = Field(
        None,
        description=Message(
            "A Markdown file with the maker's own pages, relative to the study",
            "Um arquivo Markdown com as páginas do fabricante, com caminho relativo ao estudo",
        ),
    )
    contact: Annotated[tuple[Text, ...], Field(max_length=20), BeforeValidator(_lines)] | None = Field(
        None,
        description=Message("The lines of the back cover", "As linhas da contracapa"),
    )
    colour: Annotated[Text, AfterValidator(_colour)] = Field(
        "#1F4E79", description=Message("The maker's colour", "A cor do fabricante")
    )
    decimal_comma: StrictBool = Field(
        False,
        description=Message(
            "CSV with semicolons and decimal commas", "CSV com ponto e vírgula e vírgula decimal"
        ),
    )
    bar_loads_kn_m2: _Loads = Field(
        (1.5, 2.5, 3.5, 5.0, 7.5),
        description=Message(
            "Ribbed slabs: the loads in the tables of added bars",
            "Lajes nervuradas: as cargas das tabelas de armadura adicional",
        ),
    )
    bar_sets: BarSets | None = Field(
        None,
        description=Message(
            'Ribbed slabs: the stocked sets of added bars, as in `["0", "2x8", "2x8+1x6.3"]`. Default: 16 '
            "usual sets",
            'Lajes nervuradas: as armaduras adicionais em estoque, como em `["0", "2x8", "2x8+1x6.3"]`. '
            "Padrão: 16 conjuntos usuais",
        ),
    )

    @model_validator(mode="before")
    @classmethod
    def _round_defaults(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return _ROUND_DEFAULTS.get(_printed_in(given.get("units"), given.get("load_unit")), {}) | given

    @model_validator(mode="after")
    def _leaves_some_loads(self) -> "Presentation":
        if self.least_load_kn_m2 > self.cap_kn_m2:
            raise ValueError(
                Message(
                    "{key:least_load_kn_m2} is above {key:cap_kn_m2}, so no load would be printed; lower it",
                    "{key:least_load_kn_m2} está acima de {key:cap_kn_m2}, e nenhuma carga seria impressa; "
                    "reduza-o",
                )
            )
        return self

    @property
    def span_loads(self) -> list[float]:
        """The loads for which the longest span is found, rising."""
        usual = _USUAL_LOADS.get(_printed_in(self.units, self.load_unit), _SI_LOADS)
        return sorted(set(self.loads_kn_m2 or usual))

    @property
    def main_loads(self) -> list[float]:
        """Those that the maker chose, or four of the usual ones."""
        loads, places = self.span_loads, _MAIN_LOADS["psf" if self.units == "us" else ""]
        return loads if self.loads_kn_m2 else [loads[place] for place in places]


def read_logo(path: Path, *, where: Place) -> bytes:
    """The file's bytes, once they are known to be a picture that a page can show."""
    from PIL import Image

    check_access(path)
    try:
        if not path.is_file():
            raise InputError(
                Message(
                    "there is no file {path}; give its path relative to the file that names it",
                    "não existe o arquivo {path}; informe o caminho relativo ao arquivo que o cita",
                    path=File(str(path)),
                )
                .on_page(
                    "there is no file {path}; choose the picture again",
                    "não existe o arquivo {path}; escolha a imagem de novo",
                )
                .at(where)
            )
        if path.stat().st_size > LARGEST_LOGO:
            raise InputError(
                Message(
                    "{path} is over {limit} MB; save it smaller",
                    "{path} tem mais de {limit} MB; salve-o menor",
                    path=File(str(path)),
                    limit=LARGEST_LOGO // 10**6,
                ).at(where)
            )
        data = path.read_bytes()
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(BytesIO(data), formats=("PNG", "JPEG")) as image,
        ):
            if image.width * image.height > _MOST_PIXELS:
                raise InputError(
                    Message(
                        "{path} has too many pixels; save it smaller",
                        "{path} tem pixels demais; salve-o menor",
                        path=File(str(path)),
                    ).at(where)
                )
            image.load()
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(
            Message(
                "cannot read {path} as a picture; save it as PNG or JPEG",
                "não é possível ler {path} como imagem; salve-o como PNG ou JPEG",
                path=File(str(path)),
            ).at(where)
        ) from None
    return data
