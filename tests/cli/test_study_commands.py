import json

import pytest

from foodweb_gui.cli.main import main
from foodweb_gui.files.project_writer import save
from foodweb_gui.model import edits
from foodweb_gui.model.observations import DIET
from foodweb_gui.model.project import Link
from foodweb_gui.studies.index_tables import indices
from tests.studies.asking import asked, chain, columns
from tests.webs import chile, example, runaway


def test_the_bottom_up_preset_scales_the_cost_of_eating_producers(foodweb):
    status, answer, _ = foodweb("sweep", chain(), "--preset", "bottom-up", "--json")
    assert (status, answer["factors"]) == (0, [tenths / 10 for tenths in range(5, 21)])
    assert answer["species"]["Plant"] == pytest.approx([20 * factor for factor in answer["factors"]])


def test_top_down_falls_back_on_top_predators_and_says_so(foodweb):
    answer = foodweb("sweep", chain(), "--preset", "top-down", "--json")[1]
    assert (answer["species"]["Grazer"][::9], "stood in" in answer["message"]) == (pytest.approx([1.6, 2.5]), True)


def test_any_parameter_can_be_swept(foodweb):
    options = "--parameter", "inflow", "--species", "Plant", "--from", "1", "--to", "2", "--points", "2"
    assert foodweb("sweep", chain(), *options)[1].split()[-4:] == ["2", "20", "2", "17.6"]


def test_an_ensemble_repeats_with_its_seed_and_has_no_width_without_spread(foodweb):
    one, again, other = (foodweb("ensemble", chile(), "--runs", "30", "--seed", seed, "--json")[1] for seed in "112")
    assert (one == again != other, one["runs"], one["failed"]) == (True, 30, 0)
    plant = foodweb("ensemble", chain(), "--runs", "3", "--spread", "0", "--json")[1]["species"]["Plant"]
    assert plant == pytest.approx({"median": 20, "low": 20, "high": 20, "persistence": 1})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("ensemble", "--spread", "10"), "write 0.1"),
        (("ensemble", "--runs", "0"), "number of draws"),
        (("ensemble", "--workers", "0"), "--workers"),
        (("sweep", "--parameter", "colour"), "no parameter called"),
        (("sweep", "--parameter", "inflow", "--species", "Yeti"), "no species called"),
        (("sweep", "--parameter", "maintenance", "--from", "0"), "more than 0"),
    ],
)
def test_bad_options_are_named(foodweb, arguments, cause):
    status, _, complaint = foodweb(arguments[0], chain(), *arguments[1:])
    assert (status, cause in complaint) == (2, True)


def test_a_web_that_does_not_settle_has_no_answer(foodweb):
    assert foodweb("ensemble", runaway())[0] == 1


def test_a_population_project_is_studied_in_its_own_model(foodweb):
    project = example("A harvested predator")
    species = foodweb("ensemble", project, "--runs", "2", "--spread", "0", "--json")[1]["species"]
    assert [one["median"] for one in species.values()] == pytest.approx([30, 40 / 3])
    assert "flow model" in foodweb("sweep", project, "--preset", "bottom-up")[2]


def test_analyse_and_the_indices_study_both_take_levels_from_typed_diets(tmp_path, capsys):
    project = edits.add_links(chain(), [Link("Plant", "Hunter")])
    shares = {("Plant", "Grazer"): 1, ("Grazer", "Hunter"): 0.25, ("Plant", "Hunter"): 0.75}
    project = edits.change_links(project, shares, lambda link: edits.with_observation(link, DIET, shares[link.key]))
    save(project, path := tmp_path / "web.foodweb")
    assert main(["analyse", str(path), "--json"]) == 0
    printed = [one["trophic_level"] for one in json.loads(capsys.readouterr().out)["species"]]
    assert (
        printed
        == list(columns(asked(indices, project), "Each species")["Trophic level"])
        == pytest.approx([1, 2, 2.25])
    )
