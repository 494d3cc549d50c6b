import contextlib
import io
import random
from datetime import datetime

import openpyxl
import pytest
from pytest import approx

from foodweb_gui import InputError
from foodweb_gui.files.counts import CountOptions, preview_counts, with_counts
from foodweb_gui.files.tables.sheet import TableOptions
from foodweb_gui.model import edits
from tests.synthetic_counts import classical

CLEAN = {"Hare": ((0, 1, 3), (30, 47.2, 1077.4)), "Lynx": ((0, 3), (4, 35.2))}
ROWS = [["Year", "Hare", "Lynx"], [1900, 30, 4], [1901, 47.2, None], [1903, 1077.4, 35.2]]


@pytest.fixture
def read(tmp_path):
    def read_content(content, prey="Hare", predator="Lynx", **options):
        path = tmp_path / "counts"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        project = edits.rename(edits.rename(classical(), "Hare", prey), "Lynx", predator)
        project, notes = with_counts(project, preview_counts(path, project, CountOptions(**options)))
        return {one.species: (one.times, one.values) for one in project.counts}, " ".join(notes)

    return read_content


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


FORMS = {
    "plain": "Year,Hare,Lynx\n1900,30,4\n1901,47.2,\n1903,1077.4,35.2\n",
    "semicolons": "\ufeffsep=;\r\nYEAR;lynx;hares\r\n1900;4;30\r\n1901;-;47,2\r\n;;\r\n1903;35,2;1.077,4\r\n",
    "UTF-16 tabs": "Year\tHare\tLynx\n1900\t30\t4\n1901\t47,2\tNA\n1903\t1 077,4\t35,2".encode("utf-16"),
    "quoted commas": 'Year,Hare,Lynx\n1900,30,4\n1901,"47,2",n/a\n1903,"1077,4","35,2"',
    "thousands": 'Year,Hare,Lynx\n"1,900",30,4\n"1,901",47.2,-999\n"1,903","1,077.4",35.2',
    "title, units and total": "Pelts, 1900 to 1903\nCounted on,2017-10-15\n\n"
    "Year,Hare (x1000),Lynx [k]\n,k,k\n1900,30,4\n"
    "1901,47.2,?\n1903,1077.4,35.2\nTotal,1154.6,39.2\nSource: ledgers\n",
    "spaces": "# From the ledgers, page 4\n# Year Hare Lynx\n1900  30   4\n1901  47,2 NA\n1903 1077,4 35,2\n",
    "R": '"","Year","Hare","Lynx"\n"1",1900,30,4\n"2",1901,47.2,NA\n"3",1903,1077.4,35.2\n',
    "R table": '"Year" "Hare" "Lynx"\n"1" 1900 30 4\n"2" 1901 47.2 NA\n"3" 1903 1077.4 35.2\n',
    "newest first, time last": "Lynx,Hare,t\n35.2,1077.4,13\n,47.2,11\n4,30,10\n",
    "long": "species,year,count,se\nHare,1900,30,1\nLynx,1900,4,1\n"
    "hare ,1901,47.2,1\nHare,1903,1077.4,2\nLynx,1903,35.2,1\n",
    "across": "Species,1900,1901,1903\nHare,30,47.2,1077.4\nLynx,4,,35.2\n",
    "ISO dates": "Date,Hare,Lynx\n1900-01-01,30,4\n1901-01-01T00:00,47.2,\n1903-01-01,1077.4,35.2\n",
    "named months": "Date;Hare;Lynx\nJan 1900;30;4\n1 January 1901;47.2;\nJan 1st, 1903;1077.4;35.2\n",
    "serial dates": "Date,Hare,Lynx\n36526,30,4\n36892,47.2,\n37622,1077.4,35.2\n",
    "seasons": "Season,Hare,Lynx\n1900/01,30,4\n1901/02,47.2,\n1903/04,1077.4,35.2\n",
    "year and month": "Year,Month,Hare,Lynx\n1900,Jan,30,4\n1901,1,47.2,\n1903,1,1077.4,35.2\n",
    "workbook": workbook(Notes=[["Read me"], ["Page", 4]], Pelts=[["Pelts"], [], *ROWS]),
    "workbook dates": workbook(A=[ROWS[0], *([datetime(year + 100, 1, 1), *rest] for year, *rest in ROWS[1:])]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_way_of_saving_gives_the_same_counts(read, form):
    assert read(FORMS[form])[0] == CLEAN


@pytest.mark.parametrize(
    ("name", "encoding"), [("Lièvre", "cp1252"), ("Lièvre", "cp850"), ("Заяц", "cp1251"), ("野兎", "cp932")]
)
def test_a_legacy_code_page_is_told_by_the_names_it_spells(read, name, encoding):
    counts, notes = read(FORMS["plain"].replace("Hare", name).encode(encoding), prey=name)
    assert (counts[name], "not in UTF-8" in notes) == (CLEAN["Hare"], True)


def test_the_order_of_day_and_month(read):
    def times(*dates, **options):
        return read("Date,Hare\n" + "".join(f"{date},1\n" for date in dates), **options)[0]["Hare"][0]

    month = approx((0, 31 / 365))
    for dates in (("01.01.2023", "01.02.2023"), ("13/01/2023", "13/02/2023"), ("1/13/23", "2/13/23")):
        assert times(*dates) == month
    assert times("01/01/2023", "02/01/2023", table=TableOptions(date_order="month-first")) == month
    with pytest.raises(InputError, match="could be 2 January or 1 February"):
        times("01/01/2023", "02/01/2023")


def test_unmatched_columns_are_named_and_can_be_matched(read):
    text = FORMS["plain"].replace("Lynx", "Luchs")
    assert "No species matches “Luchs”" in read(text)[1]
    assert read(text, species={"Luchs": "Lynx"})[0] == CLEAN


def test_one_of_several_experiments(read):
    text = "Tank,Day,Hare\n" + "".join(
        f"{tank},{day},{day + more}\n" for tank, more in (("A", 0), ("B", 10)) for day in range(3)
    )
    assert "only the first, “Tank A”" in read(text)[1]
    assert read(text, experiment="B")[0]["Hare"][1] == (10, 11, 12)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (FORMS["plain"].replace("47.2", "many"), "Cell B3 .row 3, “Hare”.: “many” is not a number"),
        (FORMS["plain"].replace("1901", "19O1"), "Cell A3"),
        (FORMS["plain"].replace("1901", ""), "Cell A3.*no time"),
        (FORMS["plain"].replace("47.2", "-47"), "Cell B3.*negative"),
        (FORMS["plain"].replace(".", ","), "Row 4 has 5 cells.*decimal comma"),
        (FORMS["across"].replace("47.2", "x"), "Cell C2"),
        ("Year;Hare\n1;950\n2;1.200\n", "could mean 1.200 or 1200"),
        ("Year Hare Lynx\n1 3 4\n2 5\n", "Write NA for a gap"),
        ("Year,Wolf\n1,2\n2,3\n", "None of its columns .“Wolf”."),
        ("Year,Hare,Hare\n1,2,3\n2,3,4\n", "None of its columns"),
        ("Hare,Lynx\n1,2\n2,3\n", "no column of times"),
        ("1900,30,4\n1901,47,6\n", "no row of headings"),
        ("\n", "empty"),
        (b"\xd0\xcf\x11\xe0", "old Excel"),
        (FORMS["workbook"][:2000], "damaged"),
    ],
    ids=range(15),
)
def test_refusals_name_the_cell_or_column(read, content, reason):
    with pytest.raises(InputError, match=reason):
        read(content)


def test_damage_gives_counts_or_a_clear_error(read):
    rng, outcomes = random.Random(0), 0
    for _ in range(1500):
        content = rng.choice(list(FORMS.values()))
        content = content.encode() if isinstance(content, str) else content
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(content))
            content = (
                content[:start]
                + bytes(rng.choices(b',;"\n\t 019-./#x\xe9\0', k=rng.randint(0, 3)))
                + content[start + rng.randint(0, 8) :]
            )
        with contextlib.suppress(InputError):
            assert all(min(times) >= 0 <= min(values) for times, values in read(content)[0].values())
            outcomes += 1
    assert 200 < outcomes < 1400


@pytest.mark.parametrize(
    ("file", "prey", "predator", "sizes", "first"),
    [
        ("hudson-bay-lynx-hare.csv", "Hare", "Lynx", (21, 21), 30),
        ("Data_wolves_moose_Isle_Royale_June2019--Tab1.csv", "Moose", "Wolf", (61, 61), 538),
        ("gause_1934_book_f32.csv", "Paramecium", "Didinium", (17, 17), 2.9),
        ("gause_1934_book_f32.csv", "Prey", "Predator", (17, 17), 2.9),
        ("huffaker_1963.csv", "Prey", "Predator", (60, 58), 51),
        ("C1.csv", "Algae", "Rotifers", None, 1.5),
    ],
)
def test_public_series(read, shared, file, prey, predator, sizes, first):
    counts = read((shared / "data" / "series" / file).read_bytes(), prey, predator)[0]
    assert counts[prey][1][0] == first
    found = (len(counts[prey][0]), len(counts[predator][0]))
    assert found == sizes if sizes else sum(found) == 718
