import base64
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QFileOpenEvent, QImage
from PySide6.QtWidgets import QApplication

from foodweb_gui.cli.main import main
from foodweb_gui.files.project_writer import save
from foodweb_gui.model import edits
from foodweb_gui.ui.application import FileOpener
from foodweb_gui.ui.figures.paper import Paper, image_of, rendered
from foodweb_gui.ui.figures.plot_figure import plot_figure
from foodweb_gui.ui.manual import PAGES, Manual
from foodweb_gui.ui.plots.plot import Plot
from tests.ui.test_studies import ask, run
from tests.webs import chile, example

ODD_NAME = "<b>$x$</b> =1 鱈"


def texts_in(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


@pytest.fixture
def odd(tmp_path):
    save(replace(edits.rename(chile(), "Sardines", ODD_NAME), title="<script>"), tmp_path / "odd.foodweb")
    return str(tmp_path / "odd.foodweb")


def test_the_web_is_exported_at_its_size_with_every_name_as_text(qapp, odd, tmp_path):
    for name in ("a.svg", "a.png", "a.pdf"):
        assert (
            main(["export", odd, "-o", str(tmp_path / name), "--width", "254", "--height", "127", "--dpi", "100"]) == 0
        )
    texts = " ".join(texts_in((tmp_path / "a.svg").read_bytes()))
    assert all(word in texts for word in [*chile().species_index.keys() - {"Sardines"}, "<b>$x$</b> =1", "鱈"])
    picture = QImage(str(tmp_path / "a.png"))
    assert (picture.size().toTuple(), picture.pixelColor(0, 499).name()) == ((1000, 500), "#ffffff")
    assert re.search(rb"MediaBox \[0 0 720\.0* 360\.0*\]", (tmp_path / "a.pdf").read_bytes())
    assert main(["export", odd, "-o", str(tmp_path / "a.png"), "--dpi", "9000"]) == 2


def test_a_report_is_self_contained_and_keeps_names_as_text(qapp, odd, tmp_path):
    assert [main(["report", odd, "-o", str(tmp_path / name)]) for name in ("r.html", "r.pdf", "r.doc")] == [0, 0, 2]
    html = (tmp_path / "r.html").read_text("utf-8")
    assert ("<script>" in html, "<b>" in html, "&lt;b&gt;$x$&lt;/b&gt; =1 鱈" in html) == (False, False, True)
    assert all(words in html for words in ("residual is", "Mullon", "Food Web Studio 0.", "Parameters"))
    (source,) = re.findall(r'src="([^"]*)"', html)
    assert "Phytoplankton" in texts_in(base64.b64decode(source.removeprefix("data:image/svg+xml;base64,")))


def test_a_plot_is_saved_and_copied_from_the_dialog(chilean, tmp_path):
    def export(dialog):
        chilean.qtbot.keyClicks(dialog.which, "Biomass")
        dialog.sizes[0].setText("wide")
        assert not dialog.save.isEnabled()
        dialog.sizes[0].setText("127")
        chilean.click(dialog.copy)
        with chilean.answering(tmp_path / "plot"):
            chilean.click(dialog.save)

    chilean.run()
    with chilean.answering(export):
        chilean.press("Ctrl+Shift+E")
    assert {"Sardines", "Biomass (t/km²)"} <= set(texts_in((tmp_path / "plot.svg").read_bytes()))
    assert QApplication.clipboard().image().width() == 1500


@pytest.mark.parametrize("title", ["Chilean coastal fishery", "Lynx and hare"])
def test_every_plot_makes_a_figure_on_white_in_the_dark_theme(user, title):
    user.window.set_theme("dark")
    user.open(example(title))
    user.run()
    user.select_link(*user.project.links[0].key)
    drawn = 0
    for place in range(user.space.tabs.count()):
        user.tab(user.space.tabs.widget(place))
        user.qtbot.wait(150)
        for plot in (one for one in user.window.findChildren(Plot) if one.isVisible() and one.spans):
            assert image_of(plot_figure(plot), Paper(dots_per_inch=50)).pixelColor(0, 0).name() == "#ffffff"
            assert b"#e7eaed" not in rendered(plot_figure(plot), Paper(), ".svg")
            drawn += 1
    assert drawn >= 3


def test_a_report_from_the_window_holds_the_studies_that_were_run(user, tmp_path):
    run(user, ask(user, example("Humboldt against Benguela"), "keystones"))
    with user.answering(tmp_path / "report"):
        user.window.commands["report"].trigger()
    headings = re.findall("<h2>(.*?)</h2>", (tmp_path / "report.html").read_text("utf-8"))
    assert headings == ["Results", "Scenarios", "Keystone species", "Parameters", "Method"]


def test_f1_opens_the_manual_at_the_page_for_the_tab(chilean):
    chilean.tab(chilean.space.observations)
    chilean.press("F1")
    manual = chilean.window.findChild(Manual)
    assert manual.reader.toPlainText().startswith("Your own data")
    manual.reader.anchorClicked.emit(QUrl("studies.md#scenarios"))
    assert (manual.reader.toPlainText().startswith("Studies"), manual.pages.count()) == (True, len(PAGES))


def test_a_file_open_event_opens_the_project(user, tmp_path):
    save(chile(), path := tmp_path / "chile.foodweb")
    FileOpener(user.window).eventFilter(user.window, QFileOpenEvent(str(path)))
    assert user.project == chile()
