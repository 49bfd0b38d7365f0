"""Files as people save them, the shared conformance cases, and calls from Python."""

import bz2
import csv
import gzip
import io
import lzma
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError

import pytest

import mschecker
from mschecker.verification import read_instance
from tests.checker.helpers import check_both, extended, steps_of, stream, wcnf
from tests.support import HARD, brute_force, random_clauses, wcnf_text

INSTANCE = "c é\n" + wcnf("2 1, 3 -1")
PROOF = extended("core 2 1 2 0", "o 2, s OPTIMUM FOUND, v 0")
OUTPUT = "o 2\ns OPTIMUM FOUND\nv -1\n"
PACKERS = [gzip.compress, bz2.compress, lzma.compress]
SAVED_AS = {
    "latin-1": lambda text: text.encode("latin-1"),
    "marked utf-8": lambda text: text.encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "shouted": lambda text: text.upper().replace(" ", "\t ").replace("\n", " \n\n\f ").encode(),
    "unfinished": lambda text: text.rstrip().encode(),
    "gzip in parts": lambda text: gzip.compress(text[:9].encode()) + b"\0" + gzip.compress(text[9:].encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of utf-16": lambda text: lzma.compress(text.encode("utf-16")),
}


class Trickle(io.BytesIO):
    """A pipe that gives one byte at a time."""

    def read1(self, size):
        return self.read(1)


@pytest.mark.parametrize("kind", SAVED_AS)
def test_every_kind_of_file(kind):
    instance, proof, output = map(SAVED_AS[kind], (INSTANCE, PROOF, OUTPUT))
    result = check_both(instance, proof, solution=output)
    assert (result.status, result.upper) == ("optimum", 2)
    assert mschecker.check(Trickle(instance), Trickle(proof), solution=Trickle(output)) == result


@pytest.mark.parametrize("pack", PACKERS)
def test_compressed_files_must_be_whole_and_alone(pack):
    assert "cut off" in check_both(INSTANCE, pack(PROOF.encode())[:-3]).reason
    with pytest.raises(mschecker.InputError, match="joined to another"):
        mschecker.check(stream(pack(INSTANCE.encode()) + b"7 1 0\n" * 9), stream(PROOF))


@pytest.mark.parametrize("pack", [bytes, *PACKERS])
def test_lines_are_counted_across_blocks(pack):
    certificate = "p mscert 1 max\r\n" + f"c {'long ' * 20}\r\n" * 7000 + "t core 9 1 2 0\r\n"
    assert check_both(INSTANCE, pack(certificate.encode())).reason.startswith("<stream>:7002: core:")


def rows(path):
    return list(csv.reader(path.read_text().splitlines(), delimiter="\t"))[1:]


@pytest.mark.parametrize("suite", ["conformance", "conformance-2"])
def test_conformance(shared, suite):
    folder = shared / suite
    for case, flags, expected in rows(folder / "expected.tsv"):
        files = ((folder / f"{case}.{suffix}").read_bytes() for suffix in ("wcnf", "cert"))
        result = check_both(*files, minsat=flags == "--minsat")
        bounds = {"optimum": [result.upper], "bounds": [result.lower, result.upper]}.get(result.status, [])
        assert " ".join(map(str, [result.status, *bounds])) == expected, case


@pytest.mark.parametrize("reference", [False, True])
def test_shared_inputs(shared, reference):
    for name, expected in rows(shared / "inputs" / "expected.tsv"):
        try:
            listed = read_instance(shared / "inputs" / name, reference).listed()
            found = f"optimum {brute_force([(min(weight, HARD), clause) for weight, clause in listed])}"
        except mschecker.InputError as error:
            found = f"refused {error.line}"
        assert found == expected, name


@pytest.mark.parametrize("minsat", [False, True])
def test_many_models_cost_what_each_costs_alone(minsat):
    for seed in range(40):
        rng, clauses = random.Random(seed), [clause for clause in random_clauses(seed) if clause[0] != HARD]
        models = ", ".join("model " + "".join(rng.choices("01", k=7)) for _ in range(30))
        certificate = extended(models, problem="min" if minsat else "max")
        assert len(steps_of(wcnf_text(clauses), certificate, minsat=minsat)) == 31


def test_threads_do_not_disturb_each_other():
    def lower_bound(steps):
        certificate = extended("core 1 1 2 0," * steps)
        return mschecker.check(stream(wcnf("99999 1, 99999 -1")), stream(certificate)).lower

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lower_bound, range(60_000, 60_008))) == list(range(60_000, 60_008))


def test_an_observer_can_do_without_the_clauses():
    added = []
    certificate = extended("split 3 1 1 1, split 4 1 1 1")
    mschecker.check(
        stream(INSTANCE), stream(certificate), on_step=lambda s: added.append(s.added) or not s.added
    )
    assert added == [(), ((3, (1,), 1),), ()]


def test_the_result_is_frozen_and_streams_stay_open():
    files = stream(INSTANCE), stream(PROOF)
    with pytest.raises(FrozenInstanceError):
        mschecker.check(*files).upper = 0
    assert not any(file.closed for file in files)
