from xml.etree.ElementTree import tostring

import pytest
from hessdamp.experiments.report.elements import scripted, tag
from hessdamp.experiments.report.typeset import Typesetter, scientific

from .reading import Page


def typeset(text):
    setter = Typesetter()
    return Page(tostring(tag("p", setter(text), setter.glyphs()), "unicode", method="html"))


def test_a_formula_becomes_outlines_that_keep_their_source():
    page = typeset(r"So ($\alpha \geq x_k$), as before.")
    assert page.text == "So (), as before."
    assert page.values("aria-label") == [r"\alpha \geq x_k"]
    assert len(page.values("href")) == 4
    assert {link[1:] for link in page.values("href")} == set(page.values("id"))


def test_a_long_formula_can_break_and_loses_no_sign():
    page = typeset("$" + " + ".join("abcdefghijklmnopqrst") + " = 0$")
    boxes = [[float(n) for n in box.split()] for box in page.values("viewbox")]
    assert len(boxes) > 3
    assert max(width for _, _, width, _ in boxes) < 1000
    assert len(page.values("href")) == 20 + 19 + 2


def test_a_root_is_never_cut():
    page = typeset(r"$\sqrt{" + " + ".join("abcdefghijkl") + "}$")
    assert len(page.values("viewbox")) == 1


@pytest.mark.parametrize(
    "text", ["<script>a & b</script>", r"$\nonsense{<script>}$", "5$ <script>"]
)
def test_what_is_not_a_formula_stays_text(text):
    page = typeset(text)
    assert "<script>" in page.text
    assert "script" not in dict(page.tags)


def test_indices_and_powers_of_plain_text():
    html = tostring(tag("p", scripted("E_{k+1} < t_k² k^(2+r) t^10 min_f_x no_index")), "unicode")
    assert html == (
        "<p>E<sub>k+1</sub> &lt; t<sub>k</sub>² k<sup>2+r</sup> t<sup>10</sup> "
        "min<sub>f</sub><sub>x</sub> no_index</p>"
    )


def test_scientific():
    assert [scientific(0), scientific(9.96e-51)] == ["$0$", r"$1.0 \times 10^{-50}$"]
