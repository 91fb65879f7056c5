import re

import pytest

from dashboard.text.formula import svg


def height(source):
    return float(re.search(r"height:([\d.]+)em", svg(source, display=True))[1])


@pytest.mark.parametrize(
    "body", [r"\sum_j a_j", r"\sum_{k=1}^N a_k", r"\prod_{a<b} z", r"\int_0^1 f", r"\sqrt{\sum_j x}", r"\frac{a}{b}"]
)
def test_brackets_grow_to_what_they_hold(body):
    assert height(body) - 0.1 < height(rf"\left( {body} \right)") < 1.6 * height(body)
    assert height(rf"\left( {body} \right)") > 1.5 * height("(x)")


@pytest.mark.parametrize("body", [r"\lVert x \rVert", r"\lvert x \rvert", r"\lfloor x \rfloor"])
def test_a_plain_bracket_does_not_grow_beside_a_fraction(body):
    def outlines(source):
        return set(re.findall(r' d="([^"]+)"', svg(source, display=True)))

    assert outlines(body) <= outlines(rf"{body} + \frac{{a}}{{b}}")
