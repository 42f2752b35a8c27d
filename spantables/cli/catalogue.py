"""The commands `catalogue`, `init` and `products`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from spantables.cli.console import print_json, print_table
from spantables.cli.options import AsJson, Settings, open_study
from spantables.errors import InputError
from spantables.messages import Flag, Message


def catalogue(
    study: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[STUDY]...",
            help="A study, or a results.nc to print again; several make a range. Default: the MF-50 example.",
        ),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="A folder, or FILE.pdf for the PDF alone.")
    ] = Path("outputs"),
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Cores to use. Default: all, up to 4.")
    ] = None,
    formats: Annotated[
        str, typer.Option(help="Which files to write. html adds a slab selector for a web site.")
    ] = "pdf,nc,csv,xlsx",
    settings: Settings = None,
    language: Annotated[str | None, typer.Option(help="en or pt. Default: the study's.")] = None,
    load_unit: Annotated[
        str | None, typer.Option(help="kN/m2, daN/m2 or kgf/m2. Default: the study's.")
    ] = None,
    decimal_comma: Annotated[
        bool | None,
        typer.Option("--decimal-comma/--decimal-point", help="CSV with semicolons and decimal commas."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Compute on this Dask scheduler.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Turn studies into load-span tables: PDF, NetCDF, CSV, XLSX and HTML."""
    from spantables.api import catalogue as api
    from spantables.api.examples import DEFAULT_EXAMPLE, example_path

    sources = study or [example_path(DEFAULT_EXAMPLE)]
    if settings and (source := next(filter(api.is_results, sources), None)):
        raise InputError(
            Message(
                "{source} is already computed; set the input on its study",
                "{source} já está calculado; altere o dado no seu estudo",
                source=source,
            ).at(Flag("--set"))
        )
    files = api.catalogue(
        [open_study(source, settings) if settings else source for source in sources],
        output,
        formats=formats,
        jobs=jobs,
        scheduler=scheduler,
        language=language,
        load_unit=load_unit,
        decimal_comma=decimal_comma,
    )
    if as_json:
        print_json({"files": [str(path) for path in files]})
    else:
        print(*files, sep="\n")


def init(
    example: Annotated[str, typer.Argument(metavar="[EXAMPLE]", help="One that --list shows.")] = "mf-50",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: the example's name, here.")
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a commented study to start from."""
    from spantables.api import examples

    lines = (
        sorted([*examples.example_names(), *examples.folder_names()])
        if listing
        else [str(examples.init(example, output))]
    )
    if as_json:
        print_json({"examples" if listing else "files": lines})
    else:
        print(*lines, sep="\n")


def products(as_json: AsJson = False) -> None:
    """List the bundled decks, forms, joists, trusses and bases, with their sources."""
    from spantables.api.products import list_products

    found = list_products()
    if as_json:
        print_json(found)
        return
    for kind in ("deck", "form", "joist"):
        for product in found[f"{kind}s"]:
            print(*_described(kind, product), "", sep="\n")
    keys = ("height_mm", "top_mm", "diagonal_mm", "bottom_mm", "mass_kg_m")
    rows = [
        [truss["name"], truss["source"], *(f"{truss[key]:g}" for key in keys)] for truss in found["trusses"]
    ]
    print_table([["truss", "source", *keys], *rows], text_columns=2)
    for basis in found["bases"]:
        inferred = " (inferred)" if basis["inferred"] else ""
        print(f'\n{basis["name"]}{inferred}: basis = "{basis["use"]}"\n  source: {basis["source"]}')
        print(*(f"  {key} = {value}" for key, value in basis["grid"].items()), sep="\n")


def _described(kind: str, product: dict[str, Any]) -> Iterator[str]:
    from spantables.products.values.bond import METHOD_KEYS

    yield f'{product["name"]}: [{kind}] use = "{product["use"]}"'
    yield f"  source: {product['source']}"
    if product.get("stand_in"):
        yield "  The section is a stand-in, not the maker's drawing."
    for sheet in product.get("sheet", ()):
        yield f"  {sheet['thickness_mm']:g} mm"
        for method, keys in METHOD_KEYS.items():
            for key in sheet.keys() & set(keys):
                yield f"    {method}: {sheet['sources'].get(key, product['source'])}"
        if "buckling" in sheet:
            yield f"    critical moments: {sheet['buckling']['source']}"


COMMANDS = (catalogue, init, products)
