import pytest
import sympy

from greenvendor.notebook import equation, quoted


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (7.8126, "7.81"),
        (7.8, "7.80"),
        (34073.16, "34,073"),
        (34073.16, "34073.2"),
        (0.1254, "12.5%"),
        (-1169.7, "−1,170"),
        (-1e-12, "0.00"),
    ],
)
def test_quoted_accepts_the_rounded_value_and_no_other(value, text):
    quoted(value, text)
    with pytest.raises(AssertionError, match="the text says"):
        quoted(value + 1, text)


@pytest.mark.parametrize("value", [7.816, 7.804, -7.81, float("nan"), float("inf")])
def test_quoted_rejects_a_near_miss(value):
    with pytest.raises(AssertionError):
        quoted(value, "7.81")


@pytest.mark.parametrize(("text", "error"), [(7.81, TypeError), ("$7.81", ValueError)])
def test_quoted_says_how_to_write_the_number(text, error):
    with pytest.raises(error, match="text must be"):
        quoted(7.81, text)


def test_equation_leads_with_gains_and_keeps_every_sign(capsys):
    c, h, p, x, y = sympy.symbols("c h p x y")
    equation("z", (-c - h) * x + (p - c) * y)
    equation("z", p - (-c - h) * x)
    assert capsys.readouterr().out.splitlines() == [
        r"z = y \left(p - c\right) - x \left(c + h\right)",
        r"z = p + x \left(c + h\right)",
    ]
