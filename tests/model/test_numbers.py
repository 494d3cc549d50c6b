import random

import pytest

from foodweb_gui import InputError
from foodweb_gui.model.numbers import decimal_mark_of, exact_text, parse_number, rounded_text


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.00012", 0.00012), ("1,2e-4", 1.2e-4), (" 1.2E-04 ", 1.2e-4), ("−3", -3), ("+.5", 0.5), (",5", 0.5),
        ("0,125", 0.125), ("1.234", 1.234), ("1234,567", 1234.567), ("1 234,5", 1234.5), ("1\u202f234", 1234),
        ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1'234.5", 1234.5), ("1,234,567", 1234567), ("1,234e3", 1234),
        ("1.2×10^-4", 1.2e-4), ("2 x 10³", 2000), ("１２", 12), ("5.", 5), ("1,2340", 1.234),
    ],
)  # fmt: skip
def test_numbers_are_read_as_typed(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    ["", "abc", "nan", "inf", "1e999", "1e-999", "1_000", "1 2", "1,2,3", "5%", "10³", "1/2", "--1", "0x10", "½"],
)
def test_anything_else_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_comma_with_two_readings_needs_a_context():
    with pytest.raises(InputError, match=r"1\.234 or 1234"):
        parse_number("1,234")
    assert parse_number("1,234", decimal_mark_of(["0,5", "7"])) == 1.234
    with pytest.raises(InputError, match="could mean"):
        parse_number("1.234", decimal_mark_of(["0,5"]))


def test_shown_numbers_read_back_exactly():
    rng = random.Random(0)
    for _ in range(2000):
        value = rng.choice([-1, 1]) * rng.random() * 10 ** rng.uniform(-300, 300)
        assert parse_number(exact_text(value)) == value


def test_rounded_text():
    assert [rounded_text(value) for value in (0.0, -0.0, 1077.79, 123456.7, 1.23456e-7, 2e9)] == [
        "0", "0", "1078", "123457", "1.235e-7", "2e9",
    ]  # fmt: skip
