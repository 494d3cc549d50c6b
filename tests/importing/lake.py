"""One small lake, written in each format that can be imported."""

import io

import openpyxl

from foodweb_gui.files.importing.draft import ImportOptions
from foodweb_gui.files.importing.importer import import_web

LINKS = {("Algae", "Daphnia"), ("Algae", "Gardon doré"), ("Daphnia", "Gardon doré"), ("Gardon doré", "Pike")}
NAMES = ["Algae", "Daphnia", "Gardon doré", "Pike"]

LIST = "Prey,Predator,Diet\nAlgae,Daphnia,1\nAlgae,Gardon doré,0.25\nDaphnia,Gardon doré,0.75\nGardon doré,Pike,1\n"
MATRIX = ",Daphnia,Gardon doré,Pike\nAlgae,1,0.25,0\nDaphnia,0,0.75,0\nGardon doré,0,0,1\nPike,0,0,0\n"
GROUPS = "Species,Biomass,P/B,Q/B,EE\nAlgae,10,50,,\nDaphnia,,10,40,0.8\nGardon doré,4,0.5,5,\nPike,0.5,0.4,2,\n"
SCOR = (
    "A lake\n 4 4\nAlgae\nDaphnia\nGardon doré\nPike\n1 10.\n2 2.\n3 4.\n4 .5\n-1\n1 .1+03\n-1\n4 0.25\n-1\n"
    "1 20\n2 60\n3 19\n4 0.75\n-1\n1 2 75\n1 3 5\n2 3 15\n3 4 1\n-1\n"
)
_EDGES = [(1, 2, 75), (1, 3, 5), (2, 3, 15), (3, 4, 1)]
_NODES = list(enumerate(NAMES, 1))
PAJEK = "\n".join(
    ["*Vertices 4", *(f'{n} "{name}"' for n, name in _NODES), "*Arcs", *(f"{a} {b} {w}" for a, b, w in _EDGES)]
)
GML = "\n".join(
    [
        "graph [\ndirected 1",
        *(f'node [ id {n} label "{name}" ]' for n, name in _NODES),
        *(f"edge [ source {a} target {b} weight {w} ]" for a, b, w in _EDGES),
        "]",
    ]
)
GRAPHML = "\n".join(
    [
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '<key id="n" for="node" attr.name="name" attr.type="string"/>',
        '<key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="directed">',
        *(f'<node id="n{n}"><data key="n">{name}</data></node>' for n, name in _NODES),
        *(f'<edge source="n{a}" target="n{b}"><data key="w">{w}</data></edge>' for a, b, w in [*_EDGES, (4, 1, 0)]),
        "</graph></graphml>",
    ]
)


def workbook(**tables):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, text in tables.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([float(cell) if cell[:1].isdigit() else cell or None for cell in line.split(",")])
    book.save(content)
    return content.getvalue()


def imported(folder, *contents, **options):
    """The files have no telling names, as formats are known by their content."""
    paths = [folder / f"file {number}" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return import_web(paths, ImportOptions(**options))
