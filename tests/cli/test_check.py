import gzip
import io
import itertools
import sys
from pathlib import Path

import pytest

THIRDS = "2/3\n2/3\n2/3\n0\n"


@pytest.fixture
def check(run):
    def call(content, *options, graph="paw.txt"):
        Path("shares").write_bytes(content if isinstance(content, bytes) else content.encode())
        return run("check", graph, "shares", *options)

    return call


def test_the_json_of_a_yes_names_a_coalition_of_least_excess(check):
    outcome = check(THIRDS, "--json")
    found = outcome.json
    assert (outcome.status, found["in_core"], found["in_least_core"]) == (0, False, True)
    assert found["coalition"] in map(list, itertools.combinations(range(3), 2)) and found["excess"] == "-1/3"


def test_a_no_names_the_edges_that_would_leave(check):
    outcome = check("1\n1\n0\n0\n")
    assert outcome.status == 1 and "2 edges: a-b, b-c. It pays 2 and would cost 1 alone" in outcome.prose
    assert "--tolerance" not in outcome.prose


@pytest.mark.parametrize("suffix", ["json", "csv", "tsv", "xlsx", "parquet"])
@pytest.mark.parametrize("game", ["arboricity", "fractional"])
def test_what_nucleolus_writes_passes(run, suffix, game):
    if suffix == "parquet":
        pytest.importorskip("pyarrow")
    Path("odd.csv").write_text('from,to,n\n=a,007,2\n007,"x, y",1\n"x, y",=a,1\n7,7,1\n7,007,0\n')
    for graph in (["network.csv"], ["odd.csv", "--weight", "n"]):
        assert run("nucleolus", *graph, "--game", game, "-o", f"out.{suffix}").status == 0
        assert run("check", *graph, f"out.{suffix}", "--game", game).status == 0


@pytest.mark.parametrize(
    "content",
    [
        THIRDS.encode("utf-16"),
        gzip.compress(THIRDS.encode()),
        '\ufeffshare\r\n"2/3"\r\n 4 / 6 \r\n\r\n# the rest\r\n2/3,,\r\n0.0e0',
        '["2/3", "2/3", "2/3", 0]',
        ",share\n0,2/3\n1,2/3\n2,2/3\n3,0\n",
        '"share";"edge"\n0;4\n2/3;1\n2/3;2\n2/3;3\n',
        "link share\nab 2/3\nbc 2/3\nca 2/3\ncd 0\n",
        'My proposal, 2024\n""\nshare\n' + THIRDS,
        "c d 0\na c 2/3\nb a 2/3\nb c 2/3\n",
        "source;target;owner;Share\nc;d;x;0\na;b;x;2/3\nb;c;y;2/3\nc;a;y;2/3\n",
    ],
)
def test_the_forms_that_shares_come_in(check, content):
    assert check(content).status == 0


def test_decimals_are_exact(check):
    Path("path.txt").write_text("a b\nb c\nc d\n")
    for content in ("0.1\n0.2\n0.7\n", "0,1\n0,2\n0,700\n", "[0.1, 2e-1, 0.7]"):
        found = check(content, "--json", graph="path.txt").json
        assert (found["in_core"], found["in_least_core"], found["excess"]) == (True, False, "1/10")
    assert not check("[0.1, 0.2, 0.70000000000000000001]", "--json", graph="path.txt").json["in_core"]


def test_thousands_of_digits_stay_exact(check):
    zeros = "0" * 5000
    found = check(f"2{zeros}1/3{zeros}0\n2/3\n2/3\n0\n", "--json").json
    assert not found["in_least_core"] and found["excess"] == f"-1{zeros}1/3{zeros}0"
    assert check(f"[1{zeros}, 0, 0, 0]").status == 1


def test_rounded_shares_get_a_hint_that_works(check, run):
    outcome = check("0.667\n0.667\n0.667\n0\n")
    assert (
        outcome.status == 1 and "add up to 2.001" in outcome.prose and "--tolerance 0.001." in outcome.prose
    )
    assert check("0.667\n0.667\n0.667\n0\n", "--tolerance", "0.001").status == 0
    assert check("0.667\n0.667\n0.667\n0\n", "--tolerance", "1/3001").status == 1
    run("nucleolus", "paw.txt", "-o", "out.csv")
    assert "--tolerance 1e-9." in run("check", "paw.txt", "out.csv", "--column", "share_decimal").prose


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1\n1\n1/2\n-1/2\n", "edge 3 pays -1/2, but no share may be negative"),
        ("1/3\n1/3\n1/3\n0\n", "add up to 1, but the whole graph costs 2: 1 too little"),
    ],
)
def test_shares_that_are_no_allocation_are_a_no(check, content, message):
    outcome = check(content)
    assert outcome.status == 1 and message in outcome.prose


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1\n1\n0\n", "shares: it has 3 shares, but the graph has 4 edges"),
        ("", "shares: the file is empty"),
        ("share\n1\n\n1/0\n0\n0\n", "shares, line 4: the share is '1/0', not a number"),
        ("nan\n1\n1\n0\n0\n", "line 1: the share is 'nan'"),
        ("1\n#N/A\n1\n0\n", "line 2: the share is '#N/A'"),
        ("edge,share\n0,0,5\n", "line 2: the heading has 2 columns, but this row has 3"),
        ("02-Mar\n02-Mar\n02-Mar\n0\n", "taken a fraction for a date"),
        ("1,000\n1\n0\n0\n", "decimal comma or a thousands separator"),
        ("0,5\n1.5\n0\n0\n", "line 2: the share is '1.5', but other shares have a decimal comma"),
        ("1e999999999\n1\n0\n0\n", "not a number"),
        ('{"shares": [1, 1, null, 0]}', "the share of edge 2 is missing"),
        ('{"shares": [1, 1,\n0', "not valid JSON: it ends early"),
        ('{"trees": 1}', "no key 'shares'"),
        ('{"shares": [], "shares": []}', "given twice"),
        ("[" * 5000, "nested too deeply"),
        ("u,v,share\na,b,1\nb,c,1\nc,a,0\na,d,0\n", "data row 4 ('a', 'd') is no edge of the graph"),
        ("u,v,share\na,b,1\nb,c,1\nc,b,0\nc,d,0\n", "data row 3 ('c', 'b') repeats an edge"),
        ("u,v,share\na,b,1\nb,c,\nc,a,0\nc,d,0\n", "data row 2 ('b', 'c') is missing"),
        ("u,v,p,q\na,b,1,1\n", "name one of 'p', 'q' with --column"),
        ("a b\nb c\nc a\nc d\n", "expected one share on each line"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_explained(check, content, message):
    outcome = check(content)
    assert (outcome.status, outcome.out) == (2, "") and message in outcome.err


def test_a_quick_check_names_only_a_forest(check):
    Path("four.txt").write_text("a b\n" * 4)
    for options, expected in (([], ("-2", True)), (["--quick"], ("-1", False))):
        found = check("2\n2\n0\n0\n", "--json", *options, graph="four.txt").json
        assert not found["in_least_core"] and (found["excess"], found["is_worst"]) == expected


def test_bad_usage(check, run):
    assert "cannot be negative" in check(THIRDS, "--tolerance", "-1").err
    assert "Only one of" in run("check", "-", "-").err
    Path("s.csv").write_text(THIRDS)
    assert run("check", "paw.txt", "s.csv", "-o", "s.csv").status == 2 and Path("s.csv").read_text() == THIRDS


def test_shares_from_standard_input_and_the_coalition_as_a_table(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("1\n1\n0\n0\n"))
    assert run("check", "paw.txt", "-", "-o", "out.csv").status == 1
    assert Path("out.csv").read_text().split() == [
        "source,target,in_coalition",
        "a,b,1",
        "b,c,1",
        "c,a,0",
        "c,d,0",
    ]


@pytest.mark.slow
def test_huge_multiplicities_are_still_judged(check):
    Path("heavy.txt").write_text("a b 1000000000000\nb c 1000000000000\nc a 1000000000001\n")
    found = check("1500000000001\n0\n0\n", "--weight", "3", "--json", graph="heavy.txt").json
    assert not found["in_least_core"] and found["excess"].startswith("-")
