"""Single faults in the 12 M circle around one rock, drawn with GeographicLib."""

import json
from random import Random

import pandas
import pytest

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.geodesy import Position
from boundaryqa.validators.diagnosis import diagnosing
from support import apart, read_rows, shoot, write_rows

ROCK = Position(46.3, -63.4)
TWELVE_MILES = 22_224.0


def circle(centre=ROCK, radius=TWELVE_MILES, count=24):
    return [shoot(centre, 10 + 13 * k, radius) for k in range(count)]


def decimal(positions):
    return [[f"{each.lat:.7f}", f"{each.lon:.7f}"] for each in positions]


def dms(value, pattern="{d}°{m:02d}′{s:06.3f}″{letter}", letters="NS"):
    minutes, units = divmod(round(abs(value) * 3_600_000), 60_000)
    return pattern.format(d=minutes // 60, m=minutes % 60, s=units / 1000, letter=letters[value < 0])


def sexagesimal(positions, *pattern):
    return [[dms(each.lat, *pattern), dms(each.lon, *pattern, letters="EW")] for each in positions]


def certified(rows, rocks=(ROCK,), **options):
    baselines = pandas.DataFrame([(each.lat, each.lon) for each in rocks], columns=["lat", "lon"])
    boundary = pandas.DataFrame(rows, columns=["lat", "lon"])
    result = boundaryqa.certify(boundary, baselines, crs="WGS84", distance="12M", unordered=True, **options)
    assert not messages(result, "diagnosis-stopped")
    return result


def messages(result, code):
    return [each.message for each in result.findings if each.code == code]


def causes(result):
    return {row: point.cause for row, point in enumerate(result.points) if point.verdict == "fail"}


def bumped(text, place):
    return f"{text[:place]}{(int(text[place]) + 1) % 6}{text[place + 1 :]}"


@pytest.mark.parametrize(
    ("rows", "place", "options"),
    [
        (sexagesimal(circle()), 4, {}),
        (sexagesimal(circle(), "{d} {m:02d} {s:06.3f}"), 6, {"hemisphere": "NW"}),
        (sexagesimal(circle(), "{d}{m:02d}{s:06.3f}{letter}"), 3, {"packed": True}),
        (decimal(circle()), 6, {}),
        ([[cell.replace(".", ",") for cell in row] for row in decimal(circle())], 1, {}),
    ],
)
def test_a_wrong_digit_is_restored_in_the_cells_own_spelling(rows, place, options):
    right = rows[5]
    result = certified([*rows[:5], [right[0], bumped(right[1], place)], *rows[6:]], **options)
    assert causes(result) == {5: "typo"}
    (cause,) = result.points[5].causes
    assert [cause.lat_text, cause.lon_text] == right
    assert not cause.reconstructed
    assert apart(cause.mended, circle()[5]) < 0.03


def test_swapped_digits_in_a_binary_number():
    rows = [[each.lat, each.lon] for each in circle()]
    right = repr(rows[2][0])
    rows[2][0] = float(right[:3] + right[4] + right[3] + right[5:])
    (message,) = messages(certified(rows), "off-line")
    assert message.endswith(f"Its latitude has two digits swapped, and should read {right}.")


@pytest.mark.parametrize("centre", [ROCK, Position(-17, 179.99), Position(89.5, 20)])
@pytest.mark.parametrize(("row", "source", "axis"), [(4, 3, 1), (8, 9, 0), (0, 1, 1), (23, 22, 0)])
def test_a_copied_cell_is_solved_for_on_its_own_side_of_the_circle(centre, row, source, axis):
    rows = decimal(circle(centre))
    rows[row][axis] = rows[source][axis]
    result = certified(rows, [centre])
    assert causes(result) == {row: "copied-cell"}
    (cause,) = result.points[row].causes
    assert cause.reconstructed
    assert apart(cause.mended, circle(centre)[row]) < 0.1
    assert f"repeats the row {'above' if source < row else 'below'}" in cause.explanation


def test_a_repeated_figure_is_no_copy_if_solving_for_it_breaks_the_order():
    rows = decimal(circle())
    rows[4] = [rows[9][0], rows[3][1]]
    assert causes(certified(rows)) == {4: None}


def test_an_edit_that_lands_out_of_order_counts_only_in_a_shuffled_list():
    rows = sexagesimal(circle())
    stray = sexagesimal([shoot(ROCK, 200, TWELVE_MILES)])[0]
    stray[0] = bumped(stray[0], 4)
    assert causes(certified([*rows[:4], stray, *rows[4:]])) == {4: None}
    Random(1).shuffle(rows)
    assert causes(certified([*rows[:4], stray, *rows[4:]])) == {4: "typo"}


def test_an_edit_that_chance_would_give_is_not_named():
    rows = [[f"{each.lat:.5f}", f"{each.lon:.5f}"] for each in circle()]
    rows[0][0] = f"{rows[0][0][:-1]}{(int(rows[0][0][-1]) + 5) % 10}"
    result = certified(rows)
    assert causes(result) == {0: None}
    assert messages(result, "off-line")[0].endswith("No cause was found.")


def test_one_fit_among_many_points_that_are_as_far_out_is_luck():
    rows = [[f"{each.lat:.6f}", f"{each.lon:.6f}"] for each in circle()]
    rows[0][0] = bumped(rows[0][0], 6)
    alone = certified(rows)
    assert causes(alone) == {0: "typo"}
    random, offset = Random(1), alone.points[0].offset_m
    crowd = [shoot(ROCK, 330 + k / 10, TWELVE_MILES + offset * random.uniform(0.6, 1.5)) for k in range(30)]
    assert set(causes(certified(rows + [[f"{p.lat:.6f}", f"{p.lon:.6f}"] for p in crowd])).values()) == {None}


def test_several_causes_are_listed_and_none_is_chosen():
    # The latitudes of rows 2 and 3 differ in one digit, so a copy is a typo too.
    first = circle()[2]
    azimuths = [36.0, 49.0]
    for _ in range(45):
        middle = sum(azimuths) / 2
        azimuths[shoot(ROCK, middle, TWELVE_MILES).lat < round(first.lat, 7) - 1e-4] = middle
    rows = decimal([*circle()[:3], shoot(ROCK, middle, TWELVE_MILES), *circle()[3:]])
    rows[3][0] = rows[2][0]
    result = certified(rows)
    assert causes(result) == {3: None}
    assert {cause.code for cause in result.points[3].causes} == {"typo", "copied-cell"}
    assert "Several causes fit. (1) " in messages(result, "off-line")[0]


def test_a_lost_sign_in_every_row_is_one_finding():
    result = certified([[lat, lon[1:]] for lat, lon in decimal(circle(count=4))])
    assert set(causes(result).values()) == {"hemisphere"}
    assert [point.causes[0].lon_text for point in result.points] == [r[1] for r in decimal(circle(count=4))]
    (message,) = messages(result, "systematic-cause")
    assert "longitudes are in the wrong hemisphere" in message


def test_exchanged_columns_are_named_once():
    centre = Position(10, 20)
    result = certified([row[::-1] for row in decimal(circle(centre, count=4))], [centre])
    assert [[cause.code for cause in point.causes] for point in result.points] == [["swapped-axes"]] * 4


def test_a_list_of_minutes_and_seconds_read_as_decimals():
    rows = [
        [dms(p.lat, "{d}.{m:02d}{s:02.0f}"), dms(p.lon, "-{d}.{m:02d}{s:02.0f}")] for p in circle(count=6)
    ]
    result = certified(rows)
    assert set(causes(result).values()) == {"dms-as-decimal"}
    assert result.points[0].causes[0].lat_text == dms(circle()[0].lat, "{d}°{m:02d}′{s:02.0f}″{letter}")


def test_another_mile_must_explain_the_whole_list():
    admiralty = decimal(circle(radius=12 * 6080 * 0.3048))
    assert "Admiralty miles" in messages(certified(admiralty), "systematic-cause")[0]
    admiralty[7] = decimal(circle())[7]
    assert set(causes(certified(admiralty)).values()) == {None}


def test_an_overlooked_rock_is_named():
    result = certified(decimal(circle()), [ROCK, shoot(ROCK, 90, 700)])
    assert set(causes(result).values()) == {"missed-base-point"}
    assert "It is right for 1, but overlooks base point 2" in result.points[6].causes[0].explanation


def test_a_diagnosis_runs_only_on_failure_and_cannot_cost_the_verdict(monkeypatch):
    def broken(*_):
        raise ZeroDivisionError("planted")

    rows = decimal(circle())
    faulty = [*rows[:5], [rows[5][0], bumped(rows[5][1], 6)], *rows[6:]]
    explained = certified(faulty)
    monkeypatch.setattr(diagnosing, "diagnose", broken)
    assert certified(rows).verdict == "pass"
    result = boundaryqa.certify(faulty, [(ROCK.lat, ROCK.lon)], crs="WGS84", distance="12M", unordered=True)
    assert [point.verdict for point in result.points] == [point.verdict for point in explained.points]
    assert result.verdict == explained.verdict == "fail"
    assert "planted" in messages(result, "diagnosis-stopped")[0]


def test_points_beyond_the_most_examined_are_not_said_to_have_no_cause(monkeypatch):
    monkeypatch.setattr(diagnosing, "MOST_EXAMINED", 1)
    rows = decimal(circle())
    rows[3][1], rows[8][1] = bumped(rows[3][1], 7), bumped(rows[8][1], 5)
    result = certified(rows)
    assert causes(result) == {3: None, 8: "typo"}
    assert "Too many points fail" in messages(result, "off-line")[0]


def test_the_command_shows_the_mended_text_everywhere(tmp_path, capsys):
    rows = sexagesimal(circle())
    right, rows[5][0] = rows[5][0], bumped(rows[5][0], 4)
    boundary = write_rows(tmp_path / "limit.csv", "lat,lon", rows)
    rock = write_rows(tmp_path / "rock.csv", "lat,lon", [(ROCK.lat, ROCK.lon)])
    out = tmp_path / "out"
    arguments = [
        "certify",
        boundary,
        "--baselines",
        rock,
        "--crs",
        "WGS84",
        "--distance",
        "12M",
        "--out",
        out,
    ]
    assert main(list(map(str, arguments))) == 1
    assert "Mended latitude" in capsys.readouterr().out
    assert f"should read {right}" in (out / "report.html").read_text(encoding="utf-8")
    row = read_rows(out / "points.csv")[5]
    assert (row["cause"], row["mended_lat"], row["reconstructed"]) == ("typo", right, "no")
    point = json.loads((out / "report.json").read_text(encoding="utf-8"))["points"][5]
    assert (point["cause"], point["causes"][0]["lat_text"]) == ("typo", right)
