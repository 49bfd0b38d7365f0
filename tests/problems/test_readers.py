"""Graph and auction files as they really are, and what a bad one is told."""

import gzip
import io

import pytest

from msformats.errors import InputError
from msformats.problems import encode

PATH = "c a path\np edge 3 2\ne 1 2\ne 2 3\n"
BINARY_HEAD = b"c a path\np edge 3 2\n"
BINARY_PATH = b"%d\n" % len(BINARY_HEAD) + BINARY_HEAD + bytes([0, 0b1000_0000, 0b0100_0000])
AUCTION = "goods 2\nbids 2\ndummy 1\n0 1.5 0 2 #\n1 2 1 2 #\n"


def read(data, problem="clique"):
    return encode(io.BytesIO(data.encode() if isinstance(data, str) else data), problem)


@pytest.mark.parametrize(
    "data",
    [
        PATH.replace("\n", "\r\n"),
        PATH.replace("\n", "\r"),
        PATH.upper().replace(" ", " \t ").rstrip(),
        PATH.replace("edge", "col"),
        PATH.replace("3 2", "3 4"),
        PATH + "e 2 1\ne 3 2\n",
        PATH.replace("3 2", "3 4") + "e 2 1\ne 3 2\n",
        PATH + "e 2 2\nn 1 1\n",
        PATH.encode("utf-16"),
        PATH.encode("utf-8-sig"),
        gzip.compress(PATH.encode()),
        BINARY_PATH,
        gzip.compress(BINARY_PATH),
    ],
)
def test_spellings_of_one_graph(data):
    encoding = read(data)
    assert [clause for _, clause in encoding.formula] == [(1,), (2,), (3,), (-1, -3)]
    assert not encoding.warnings


def test_binary_and_text_files_agree(shared):
    graphs = shared / "instances" / "graphs"
    binary, text = (graphs / "dimacs-binary/keller4.clq.b", graphs / "dimacs/keller4.clq")
    assert list(encode(binary, "clique").formula) == list(encode(text, "clique").formula)


def test_edge_listed_twice_is_cut_once():
    assert read("p edge 3 4\ne 1 2 5\ne 2 1 5\ne 2 3\ne 3 2\n", "maxcut").decode("010").value == 6


def test_auction_in_utf16():
    formula = read(AUCTION.encode("utf-16"), "auction").formula
    assert [(weight, clause) for weight, clause in formula][:2] == [(15, (1,)), (20, (2,))]
    assert formula.clause(2) == (-1, -2)


def test_counts_that_are_off_get_a_warning():
    assert "declares 7 edges but the file has 2" in read(PATH.replace("3 2", "3 7")).warnings[0]
    assert (
        "declares 5 bids but the file has 2"
        in read(AUCTION.replace("bids 2", "bids 5"), "auction").warnings[0]
    )


@pytest.mark.parametrize(
    ("problem", "data", "line", "cause"),
    [
        ("clique", "", 1, "not a DIMACS graph"),
        ("clique", "e 1 2\n", 1, "expected `p edge"),
        ("clique", PATH + "e 1 4\n", 5, "no vertex 4"),
        ("clique", PATH + "e 0 1\n", 5, "no vertex 0"),
        ("clique", PATH + "e 1", 5, "an edge must be"),
        ("clique", PATH + "e 1 x\n", 5, "whole number"),
        ("clique", PATH + "e 1 " + "9" * 10**6, 5, "whole number"),
        ("clique", PATH + "n 1 2\nn 1 3\n", 6, "weighs 3 here and 2"),
        ("clique", PATH + "n 1 1e999999999\n", 5, "out of range"),
        ("clique", PATH + PATH, 6, "joined"),
        ("clique", "p edge 2000000000 0\n", 1, "over the limit"),
        ("clique", "p edge 90000000 0\n", None, "over the limit"),
        ("clique", "p wcnf 1 1\n1 1 0\n", 1, "leave out --problem"),
        ("clique", AUCTION, 1, "use --problem auction"),
        ("clique", BINARY_PATH[:-1], 4, "cut off at vertex 3"),
        ("clique", BINARY_PATH * 2, 4, "joined"),
        ("maxcut", PATH + "e 2 1 3\n", 5, "weighs 3 here and 1"),
        ("auction", "", 1, "not a CATS auction"),
        ("auction", PATH, 1, "change --problem"),
        ("auction", AUCTION[:-3], 5, "cut off"),
        ("auction", AUCTION * 2, 6, "joined"),
        ("auction", AUCTION + "2 1 3 #\n", 6, "no good 3"),
        ("auction", AUCTION + "1 1 0 #\n", 6, "second bid"),
        ("auction", AUCTION + "2 1,5 0 #\n", 6, "price must be a number"),
        ("auction", AUCTION + "2 1e-30 0 #\n", None, "do not fit in 64 bits"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_bad_files(problem, data, line, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(data, problem)
    assert refusal.value.line == line
    assert len(str(refusal.value)) < 160


def test_poll_can_end_a_long_encoding():
    def poll():
        polls.append(None)
        if len(polls) == 4:
            raise TimeoutError

    polls = []
    with pytest.raises(TimeoutError):
        encode(io.BytesIO(b"p edge 30000 0\n"), "clique", poll=poll)


@pytest.mark.parametrize(
    ("text", "problem"), [(b"p edge 2 1\n\x1b[1me 1 2\n", "clique"), (b"goods 1\nbids 1\x1b[0m\n", "auction")]
)
def test_colour_codes_are_named(text, problem):
    with pytest.raises(InputError, match=r":2: .*colour codes"):
        encode(io.BytesIO(text), problem)
