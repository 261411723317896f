import io
import os

import pytest

from governance.files import BadFile, Problem, Problems, cells, limits, open_file, read_records
from tests.files.support import problem, records, refusal, workbook


def test_the_first_hundred_problems_are_listed_and_all_are_counted():
    error = refusal("code\nT0\n" + "T1,extra\n" * 250)
    assert ([found.line for found in error.problems], error.total) == (list(range(3, 103)), 250)
    assert str(error).startswith("topics.csv has 250 problems:\nLine 3: The row has 2 cells")
    assert str(error).endswith("and 150 more.")


def test_one_collector_holds_the_faults_of_reader_converters_and_importer_in_line_order():
    problems, scores = Problems(), []
    for record in records("code,score\nT1,1\nT2,high\nT3,1,extra\nT4,4\n", problems=problems):
        with problems:
            scores.append(cells.integer(record, "score"))
    problems.extend([Problem(2, "code", "Unknown.")], total=7)
    with pytest.raises(BadFile) as caught:
        problems.raise_if_any()
    assert scores == [1, 4]
    assert [(found.line, found.column) for found in caught.value.problems] == [(2, "code"), (3, "score"), (4, None)]
    assert caught.value.total == 9


def test_the_collector_lets_other_errors_through():
    with pytest.raises(KeyError), Problems():
        raise KeyError


def test_the_fault_that_ends_a_read_is_not_hidden_by_earlier_ones():
    error = refusal("code\nT0\n" + "T1,extra\n" * 150 + '"open\n')
    assert (error.problems[0].line, error.total, len(error.problems)) == (153, 151, 100)


@pytest.mark.parametrize(
    ("name", "start", "row"),
    [("a.csv", "code\n", "T" * 99 + "\n"), ("a.jsonl", "", '{"code": 1}\n'), ("a.json", "[", '{"code": 1},')],
)
def test_the_first_row_comes_before_the_file_is_read(name, start, row):
    stream = io.BytesIO((start + row * (8_000_000 // len(row))).encode())
    next(read_records(stream, name=name, columns=["code"]))
    assert stream.tell() < 3_000_000


@pytest.mark.parametrize(
    ("name", "start", "filler", "cause"),
    [
        ("a.csv", "code\n", "x", "longer than"),
        ("a.csv", 'code\n"', "x\n", "not closed"),
        ("a.csv", "code\n", '"x\n",', "not closed"),
        ("a.jsonl", '{"code": 1}\n{"code": "', "x", "longer than"),
        ("a.json", '[\n{"code": "', "x", "longer than"),
        ("a.json", '[\n{"code": [', "1,", "longer than"),
        ("a.json", '[\n{"code": ', "[", "nested"),
    ],
)
def test_an_endless_row_is_refused_without_reading_it_all(name, start, filler, cause):
    stream = io.BytesIO((start + filler * (8_000_000 // len(filler))).encode())
    with pytest.raises(BadFile, match=f"Line 2: .*{cause}"):
        list(read_records(stream, name=name, columns=["code"]))
    assert stream.tell() < 3_000_000


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    path = tmp_path / "big.csv"
    path.touch()
    os.truncate(path, limits.FILE_BYTES + 1)
    with open_file(path) as stream, pytest.raises(BadFile, match="larger than 2048 MiB"):
        next(read_records(stream, name=path.name, columns=["code"]))


@pytest.mark.parametrize(("data", "kind"), [(b"\xd0\xcf\x11\xe0....", "xls format"), (b"\x1f\x8b\x08", "gzip")])
def test_another_format_is_named(data, kind):
    assert kind in problem(data, "a.xlsx").cause


@pytest.mark.parametrize("data", [b"code\nT1\n", workbook([["code"], ["T1"]])], ids=["csv", "xlsx"])
def test_a_stream_can_be_read_twice(data):
    stream = io.BytesIO(data)
    for _ in range(2):
        assert [record.values for record in read_records(stream, name="a", columns=["code"])] == [{"code": "T1"}]


@pytest.mark.parametrize(("name", "cause"), [("gone.csv", "does not exist"), ("", "is a folder"), ("pipe", "a pipe")])
def test_a_path_that_is_no_file_is_explained(tmp_path, name, cause):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(BadFile, match=cause):
        open_file(tmp_path / name)
