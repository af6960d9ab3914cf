import math
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from boundaryqa.formats.angles import format_dms, format_like, parse_angle, read_angle, reparse
from boundaryqa.geodesy import InputError


def degrees(whole, minutes=0, seconds="0"):
    return float(whole + Fraction(minutes) / 60 + Fraction(seconds) / 3600)


@pytest.mark.parametrize(
    "text",
    [
        "28º30’15’’N",
        "28°30′15″N",
        "28° 30 ˈ 15″ N",
        "28°30'15\"N",
        "28°30 ´15´´ N",
        "28°30`15” N.",
        "N 28° 30' 15\"",
        "N28 30 15",
        "28 30 15 north",
        "28:30:15N",
        "28-30-15N",
        "28d30m15sN",
        "28deg. 30' 15\" North",
        "28 degrees 30 minutes 15 seconds North",
        "28o30'15\" Noorderbreedte",
        "28° 30' 15\" de latitude nord",
        "Latitude 28°30′15″ N",
        "28° 30' 15\" n. Br.",
        "28°30.25′N",
        "28°30′,25 N",
        "+28 30 15",
        "28\u00a030\u202f15\u00a0N",
        "28°30′015.0″N",
    ],
)
def test_spellings_of_one_latitude(text):
    assert parse_angle(text, "lat") == degrees(28, 30, "15")


@pytest.mark.parametrize(
    ("text", "axis", "expected"),
    [
        ("18°56′60.00″S", "lat", -18.95),
        ("-0 30 00", "lat", -0.5),
        ("0°30'S", "lat", -0.5),
        ("−0°30′", "lon", -0.5),
        ("44°46′35″.346N.", "lat", degrees(44, 46, "35.346")),
        ("51°22'25\",0 N", "lat", degrees(51, 22, "25")),
        ("28,504167", "lat", 28.504167),
        ("-1e-05", "lon", -1e-5),
        ("28.5E", "lon", 28.5),
        ("3°21'52\",5 Oosterlengte", "lon", degrees(3, 21, "52.5")),
        ("3°21' Ø", "lon", 3.35),
        ("3°21' oeste", "lon", -3.35),
        ("28d30m15sS", "lat", -degrees(28, 30, "15")),
    ],
)
def test_values(text, axis, expected):
    assert parse_angle(text, axis) == expected


@pytest.mark.parametrize(
    ("text", "axis", "cause"),
    [
        ("149°30′61″W", "lon", "61 seconds"),
        ("149°30′60.01″W", "lon", "over 60 seconds"),
        ("149°60′01″W", "lon", "over 60 minutes"),
        ("03°21'52,5\"O", "lon", "--hemisphere"),
        ("07 57 09.83", "lon", "--hemisphere"),
        ("28d30m15s", "lat", "--hemisphere"),
        ("91", "lat", "beyond 90"),
        ("188°31′25″W", "lon", "beyond 180"),
        ("28°30′W", "lat", "is a longitude"),
        ("-28°30′S", "lat", "both a sign and a hemisphere"),
        ("N 28°30′ S", "lat", "more than one"),
        ("28.5°30′N", "lat", "after its decimals"),
        ("28°15″N", "lat", "out of place"),
        ("28°30′0015″N", "lat", "more than two digits"),
        ("28.30.15", "lat", "after its decimals"),
        ("0 -30 00", "lat", "cannot follow"),
        ("(28.5)", "lat", "out of place"),
        ("2_8.5x", "lat", "out of place"),
        ("nan", "lat", "not a number"),
        ("inf", "lat", "not a number"),
        ("", "lat", "empty"),
        ("1" * 5000, "lat", "too long"),
    ],
)
def test_refusals(text, axis, cause):
    with pytest.raises(InputError, match=cause):
        parse_angle(text, axis)


def test_the_hemisphere_option_settles_o_but_not_a_stated_letter():
    assert parse_angle("03°21'O", "lon", hemisphere="NE") == 3.35
    assert parse_angle("03°21'O", "lon", hemisphere="NW") == -3.35
    assert parse_angle("03°21'E", "lon", hemisphere="NW") == 3.35


def test_steps():
    steps = [read_angle(text).step for text in ("28", "28.50", "28°30′", "28°30′15″.34", "2.5e-03")]
    assert steps == pytest.approx([1, 0.01, 1 / 60, 0.01 / 3600, 1e-4], rel=1e-15)


def test_sixty_seconds_are_never_written():
    assert format_dms(28.99999988888889, "lat", 3) == "29°00′00.000″N"
    assert format_dms(-64.5231103, "lon", 0) == "64°31′23″W"
    assert format_dms(-1e-12, "lat", 1) == "0°00′00.0″N"
    with pytest.raises(InputError):
        format_dms(math.nan, "lat", 1)


@pytest.mark.parametrize(
    ("text", "value", "axis", "expected"),
    [
        ("161°08 ´10.00″ W", -degrees(160, 9, "5.126"), "lon", "160°09 ´05.13″ W"),
        ("8° 4 ˈ 3.25″ S", degrees(8, 14, "3.2"), "lat", "8° 14 ˈ 3.20″ N"),
        ("03°21'52,5\"O", 4.5, "lon", "04°30'00,0\"O"),
        ("07 57 09.83", -7.5, "lon", "07 30 00.00"),
        ("-0 30 00", 0.25, "lat", "0 15 00"),
        ("90,2500", -90.12346, "lon", "-90,1235"),
        ("9deg. 22' 53\" South", 9.5, "lat", "9deg. 30' 00\" North"),
        ("S28d30m15s", 1.5, "lat", "N1d30m00s"),
        ("28d30m15sS", 1.5, "lat", "1d30m00sN"),
        ("465622.35N", 5.5, "lat", "53000.00N"),
        ("", 1.25, "lat", "1.25"),
    ],
)
def test_format_like(text, value, axis, expected):
    assert format_like(text, value, axis) == expected


def test_reparse():
    assert reparse("07 30 00", "lon", like=-7.9) == -7.5
    assert reparse("07°30′O", "lon", like=7.9) == 7.5
    assert reparse("07°30′E", "lon", like=-7.9) == 7.5
    assert reparse("463000.0", "lat", like=-46) == -46.5
    assert reparse("07 30 70", "lon", like=7) is None
    assert reparse("", "lon", like=7) is None


@given(st.floats(-180, 180), st.integers(0, 8))
def test_written_angles_read_back(value, decimals):
    text = format_dms(value, "lon", decimals)
    assert not re.search("[°′]60", text)
    assert abs(parse_angle(text, "lon") - value) <= 0.5 * 10**-decimals / 3600 + 1e-13


@given(
    st.tuples(st.integers(0, 179), st.integers(0, 59), st.integers(0, 59_999)),
    st.tuples(*map(st.sampled_from, (["°", "º ", " ", "deg. ", ":"], ["′", "' ", " ´", "’", " "], ".,"))),
    st.sampled_from(["″", '"', "''", "”", ""]),
    st.sampled_from([("E", 1), (" W", -1), (" West", -1), (" est", 1), ("W.", -1)]),
    st.floats(-179, 179),
)
def test_any_mix_of_marks(figures, marks, second_mark, hemisphere, other):
    (whole, minutes, thousandths), (degree_mark, minute_mark, point) = figures, marks
    seconds = f"{thousandths / 1000:06.3f}"
    text = f"{whole}{degree_mark}{minutes:02}{minute_mark}{seconds.replace('.', point)}{second_mark}"
    text += hemisphere[0]
    assert parse_angle(text, "lon") == hemisphere[1] * degrees(whole, minutes, seconds)
    assert abs(parse_angle(format_like(text, other, "lon"), "lon") - other) <= 0.00051 / 3600


@given(st.text("0123456789 °'\"′″.,-+:NSEWOdms/e", max_size=20) | st.text(max_size=20))
def test_any_text_gives_a_latitude_or_an_error(text):
    try:
        assert abs(parse_angle(text, "lat")) <= 90
    except InputError as error:
        assert repr(text) in str(error)
