import csv
from dataclasses import replace

import networkx
import openpyxl
import pytest

from foodweb_gui import solve
from foodweb_gui.cli.main import main
from foodweb_gui.files.exporting import export
from foodweb_gui.files.importing.draft import ImportOptions
from foodweb_gui.files.importing.importer import import_web
from foodweb_gui.files.project_writer import save
from foodweb_gui.model import edits
from tests.importing.lake import GROUPS, MATRIX, imported
from tests.webs import chile, example

AWKWARD = ["=1+1", "-5", "007", 'A "big", <b>fish</b>', "NA", "Total", "鱈", "@home", "Import", "TRUE"]


def awkward():
    project = chile()
    for species, name in zip(project.species, AWKWARD, strict=True):
        project = edits.rename(project, species.name, name)
    return replace(project, species=(replace(project.species[0], notes="Two\nlines "), *project.species[1:]))


@pytest.mark.parametrize("files", [{"a.xlsx": None}, {"a.graphml": None}, {"a.csv": "species", "b.csv": "links"}])
def test_what_is_exported_reads_back_without_loss(tmp_path, files):
    for project in (awkward(), example("Lynx and hare"), imported(tmp_path, GROUPS, MATRIX).project):
        for name, table in files.items():
            export(project, tmp_path / name, table, solve(project))
        back = import_web([tmp_path / name for name in files], ImportOptions()).project
        assert (back.species, back.links) == (project.species, project.links)


def test_other_programs_read_names_as_text_and_numbers_to_the_last_digit(tmp_path):
    result = solve(project := awkward())
    for name, table in (("a.xlsx", None), ("a.csv", "biomasses"), ("a.graphml", None)):
        export(project, tmp_path / name, table, result)
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx")["Biomasses"].rows)[1:]
    assert [(row[0].value, row[0].data_type) for row in rows] == [(name, "s") for name in AWKWARD]
    assert [row[1].value for row in rows] == result.biomass.tolist()
    lines = list(csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))[1:]
    assert (lines[0][0], [float(line[1]) for line in lines]) == ("'=1+1", result.biomass.tolist())
    graph = networkx.read_graphml(tmp_path / "a.graphml")
    assert {tuple(graph.nodes[end]["name"] for end in edge) for edge in graph.edges} == set(project.link_index)


def test_the_commands_export_a_matrix_and_import_it_either_way_round(tmp_path, capsys):
    web, matrix, back = (str(tmp_path / name) for name in ("web.foodweb", "matrix.csv", "back.foodweb"))
    save(example("Prey and predator"), tmp_path / "web.foodweb")
    (prey, predator) = example("Prey and predator").links[0].key
    assert (main(["export", web, "-o", matrix, "--table", "matrix"]), main(["import", matrix, "-o", back])) == (0, 0)
    assert f"{predator} eats {prey}" in capsys.readouterr().out
    assert main(["import", matrix, "-o", back, "--direction", "predator-to-prey"]) == 0
    assert f"{prey} eats {predator}" in capsys.readouterr().out
    assert (main(["import", matrix, "-o", matrix]), main(["export", web, "-o", str(tmp_path / "a.doc")])) == (2, 2)
