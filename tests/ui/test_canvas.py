from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from foodweb_gui.model import edits
from foodweb_gui.model.project import Selection
from tests.random_webs import niche_web
from tests.webs import chile


@pytest.fixture
def pair(user):
    user.add_species("Roach", 300, 280)
    user.add_species("Pike", 300, 110)
    return user


def right_click(user, point, choice):
    with user.answering(choice):
        QApplication.sendEvent(
            user.canvas, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, user.canvas.mapToGlobal(point))
        )


def test_a_taken_name_is_refused_in_place_and_escape_keeps_the_old_one(pair):
    pair.double_click(pair.canvas, pair.canvas.point_of("Pike"))
    pair.type("Roach")
    assert pair.canvas.name_editor.isVisible()
    pair.press("Esc")
    assert list(pair.project.species_index) == ["Roach", "Pike"]
    pair.press("F2")
    pair.type("Perch")
    assert pair.document.selection.species == {"Perch"}


def test_mutual_predation_and_cannibalism_are_drawn_and_can_be_clicked(pair):
    pair.link("Roach", "Pike")
    pair.link("Pike", "Roach")
    centre = pair.canvas.point_of("Pike")
    pair.drag(pair.canvas, centre - QPoint(28, 0), centre - QPoint(90, 0), centre)
    assert list(pair.project.link_index) == [("Roach", "Pike"), ("Pike", "Roach"), ("Pike", "Pike")]
    for point, key in (
        (QPoint(315, 195), ("Roach", "Pike")),
        (QPoint(285, 195), ("Pike", "Roach")),
        (centre + QPoint(29, -29), ("Pike", "Pike")),
    ):
        pair.click(pair.canvas, point)
        assert pair.document.selection == Selection(links=frozenset({key}))
    pair.link("Roach", "Pike")
    assert pair.status == "Pike already eats Roach."


def test_the_tools(user):
    user.tool("species")
    for name, x in (("A", 200), ("B", 400)):
        user.click(user.canvas, QPoint(x, 200))
        user.type(name)
    user.tool("link")
    user.drag(user.canvas, QPoint(200, 200), QPoint(250, 100))
    user.link("A", "B")
    assert (list(user.project.link_index), user.canvas.point_of("A")) == ([("A", "B")], QPoint(200, 200))


def test_a_band_selects_and_one_drag_is_one_step(pair):
    pair.drag(pair.canvas, QPoint(200, 40), QPoint(400, 350))
    before = pair.project
    pair.drag(pair.canvas, QPoint(300, 110), QPoint(350, 120), QPoint(420, 130))
    assert pair.canvas.point_of("Roach") == QPoint(420, 300)
    pair.press("Ctrl+Z")
    assert pair.project == before


def test_escape_cancels_a_drag(pair):
    before = pair.project
    QTest.mousePress(pair.canvas, Qt.MouseButton.LeftButton, pos=QPoint(300, 110))
    QTest.mouseMove(pair.canvas, QPoint(500, 110))
    pair.press("Esc")
    QTest.mouseRelease(pair.canvas, Qt.MouseButton.LeftButton, pos=QPoint(500, 110))
    assert pair.project == before


def test_copy_paste_duplicate_cut_and_delete(pair):
    pair.link("Roach", "Pike")
    for keys in ("Ctrl+A", "Ctrl+C", "Ctrl+V"):
        pair.press(keys)
    assert list(pair.project.link_index) == [("Roach", "Pike"), ("Roach 2", "Pike 2")]
    pair.press("Del")
    pair.select("Pike")
    pair.press("Ctrl+D")
    assert list(pair.project.link_index) == [("Roach", "Pike"), ("Roach", "Pike 2")]
    pair.press("Ctrl+X")
    assert list(pair.project.species_index) == ["Roach", "Pike"]


def test_context_menus(pair):
    pair.link("Roach", "Pike")
    right_click(pair, QPoint(300, 195), "Reverse Link")
    right_click(pair, QPoint(300, 110), "Eats Its Own Kind")
    assert list(pair.project.link_index) == [("Pike", "Roach"), ("Pike", "Pike")]
    right_click(pair, QPoint(600, 200), "Add Species")
    assert pair.canvas.point_of("Species 1") == QPoint(600, 200)


def test_a_web_can_be_drawn_by_keyboard(user):
    for name in ("Alga", "Snail"):
        user.press("Ctrl+E")
        user.type(name)
    user.press("Ctrl+PgUp")
    with user.answering(lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Return)):
        user.press("Ctrl+L")
    assert list(user.project.link_index) == [("Alga", "Snail")]


def test_zoom_pan_and_fit(chilean):
    canvas = chilean.canvas
    fitted, other = canvas.point_of("Sardines"), canvas.point_of("Fisheries")
    turn = QWheelEvent(QPointF(fitted), QPointF(), QPoint(), QPoint(0, 480), Qt.MouseButton.NoButton,
                       Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)  # fmt: skip
    QApplication.sendEvent(canvas, turn)
    assert (
        (canvas.point_of("Sardines") - fitted).manhattanLength()
        <= 2
        < (canvas.point_of("Fisheries") - other).manhattanLength()
    )
    chilean.drag(canvas, QPoint(50, 50), QPoint(150, 90), button=Qt.MouseButton.MiddleButton)
    assert (canvas.point_of("Sardines") - fitted - QPoint(100, 40)).manhattanLength() <= 2
    chilean.tool("fit")
    assert canvas.point_of("Sardines") == fitted


def test_arranging_gives_every_species_a_label_of_its_own(user):
    user.open(edits.move(chile(), dict.fromkeys(chile().species_index, (0, 0))))
    user.tool("arrange")
    user.run()
    user.canvas.repaint()
    assert len(user.canvas.labels) == 10
    assert not any(one.intersects(other) for one, other in combinations(user.canvas.labels.values(), 2))


def test_a_large_web_can_be_clicked_and_run(user):
    user.open(niche_web(0, 150, 2500))
    user.select("S70")
    assert user.document.selection.species == {"S70"}
    user.run()
    assert user.status.startswith("Equilibrium found")
