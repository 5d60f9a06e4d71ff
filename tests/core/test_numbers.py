import pytest
from hypothesis import given
from hypothesis import strategies as st

from maut_app import StudyError
from maut_app.core.attributes import Attribute
from maut_app.core.numbers import fixed, money_prefix, parse_number, percent, significant, use_locale
from maut_app.core.units import Units

LOCALES = ["en", "pt_BR", "de", "fr"]


@pytest.mark.parametrize(
    ("locale", "text"),
    [
        ("en", "1,234,567.89"),
        ("pt_BR", "1.234.567,89"),
        ("pt-BR", "1.234.567,89"),
        ("de", "1.234.567,89"),
        ("fr", "1\u202f234\u202f567,89"),
        ("no such place", "1,234,567.89"),
    ],
)
def test_numbers_are_written_and_read_in_the_locale(locale, text):
    use_locale(locale)
    assert fixed(1234567.891, 2) == text
    assert parse_number(text) == 1234567.89


def test_lc_all_outranks_the_other_variables(monkeypatch):
    for name, value in {"LC_ALL": "pt_BR.UTF-8", "LC_NUMERIC": "en_US.UTF-8", "LANGUAGE": "en"}.items():
        monkeypatch.setenv(name, value)
    use_locale(None)
    assert fixed(0.5, 1) == "0,5"


def test_rounding_and_signs():
    assert [fixed(-0.001, 1), fixed(-2.5, 1), fixed(50749, -2)] == ["0.0", "−2.5", "50,700"]
    assert [significant(x) for x in (0, 0.00123456, 99.99, 123456.7)] == ["0", "0.00123", "100", "123,457"]
    assert [percent(0.5), significant(float("inf"))] == ["50%", "inf"]


@pytest.mark.parametrize("locale", LOCALES)
def test_either_decimal_mark_is_read_everywhere(locale):
    use_locale(locale)
    texts = ["0,35", "0.35", " ,5 ", "0,125", "−2", "1e-3", "1,5E2", "1.234,5", "1,234.5", "1 234", "1'234.5"]
    values = [0.35, 0.35, 0.5, 0.125, -2, 0.001, 150, 1234.5, 1234.5, 1234, 1234.5]
    assert [parse_number(text) for text in texts] == values


@pytest.mark.parametrize("locale", LOCALES)
def test_a_lone_mark_before_three_digits_is_never_guessed(locale):
    use_locale(locale)
    own, foreign = ("1.234", "1,234") if locale == "en" else ("1,234", "1.234")
    assert parse_number(own) == 1.234
    with pytest.raises(StudyError, match=f"two ways. Type 1234 or {own}"):
        parse_number(foreign)


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1e999", "1.2.3", "1,2,3", "1 2", "1_000", "--1"])
def test_what_is_no_number_is_refused_with_an_example(text):
    with pytest.raises(StudyError, match=r"such as 12\.5"):
        parse_number(text)


@given(st.sampled_from(LOCALES), st.floats(-1e12, 1e12), st.integers(1, 6), st.booleans())
def test_what_is_written_is_read_back(locale, value, decimals, group):
    use_locale(locale)
    assert parse_number(fixed(value, decimals, group=group)) == round(value, decimals)


@pytest.mark.parametrize(
    ("value", "dimension", "text"),
    [
        (0.35, "time", "21 minutes"),
        (168, "time", "1 week"),
        (730, "time", "1 month"),
        (0.1, "rate", "0.1 per hour"),
        (4 / 8760, "rate", "4 per year"),
        (0.85, "probability", "85%"),
        (1200, "money", "R$\u00a01,200"),
    ],
)
def test_inputs_are_shown_in_a_human_unit(value, dimension, text):
    assert Units(currency="BRL").show(value, dimension) == text


def test_amounts_have_the_precision_that_tells_them_apart():
    cost = Attribute(name="cost", label="Cost", goal="min", factor=8760, prefix="€", period="a year")
    assert cost.readable_over(5.488, 6.087).show(5.63495) == "€49,360 a year"
    assert cost.readable_over(5.6349, 5.6352).show(5.63495) == "€49,362.16 a year"
    downtime = Attribute(name="downtime", label="Downtime", goal="min", unit="hours")
    assert [downtime.show(1), downtime.show(2)] == ["1 hour", "2 hours"]


@pytest.mark.parametrize(
    ("locale", "currency", "prefix"),
    [("C.UTF-8", "EUR", "€"), ("en_US", "USD", "$"), ("pt_BR", "USD", "US$\xa0"), ("pt_BR", "EUR", "€\xa0")],
)
def test_money_is_marked_as_the_locale_does(locale, currency, prefix):
    use_locale(locale)
    assert money_prefix(currency) == prefix
