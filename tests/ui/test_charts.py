import re
from decimal import Decimal

import pytest
from django.utils import translation

from governance.ui import charts
from governance.ui.charts import Column, Part, Point
from governance.ui.content import exact, score


def drawn():
    return [
        charts.shares([Part("a", 1, "good"), Part("b", 2, "none")]),
        charts.columns("<b>", [Column("<b>", [Part("<b>", 1234, "good", '/?"><b>')]) for _day in range(3)]),
        charts.calibration("<b>", [Point("<b>", 0.55, 0.33, 0.1, 0.7, "/")], x_label="<b>", diagonal_label="<b>"),
    ]


def test_text_stays_text_and_nothing_is_styled_inline():
    assert not any("<b>" in markup or "style" in markup for markup in drawn())


def test_coordinates_keep_their_decimal_point_in_vietnamese():
    with translation.override("vi"):
        numbers = re.findall(r' (?:x|y|width|height)="([^"]+)"', "".join(drawn()))
    assert any("." in number for number in numbers)
    assert not any("," in number for number in numbers)


@pytest.mark.parametrize("highest", [1, 4, 5, 39, 41, 399, 1_000_000])
def test_the_tallest_column_fits_and_fills_a_fair_part_of_the_frame(highest):
    height = float(re.search(r'height="([^"]+)"', charts.columns("", [Column("", [Part("", highest, "good")])]))[1])
    assert 0.25 <= height / (charts.BOTTOM - charts.TOP) <= 1


def test_only_everything_reads_as_100_percent():
    assert [charts.percent(share) for share in (0.9999, 1, 0.29)] == ["99%", "100%", "29%"]


def test_long_labels_are_thinned_until_they_do_not_collide():
    def places(label):
        markup = charts.columns("", [Column(label, [Part("", 1, "good")])] * 14)
        return [int(x) for x in re.findall(r'<text x="(\d+)"[^>]+"middle"', markup)]

    assert len(places("21/12")) == 7
    first, second, *_rest = places("21 Tháng 12")
    assert second - first >= 120


def test_a_score_has_two_decimals_and_rounds_down_but_a_setting_is_exact():
    assert [score(value) for value in (Decimal("0.6999"), 0.29, 1, None)] == ["0.69", "0.29", "1.00", "—"]
    assert [exact(Decimal(value)) for value in ("0.7050", "0.7")] == ["0.705", "0.70"]
