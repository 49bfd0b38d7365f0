import shlex
import subprocess
import sys

import pytest

import msgen
from msformats.wcnf import read_instance
from msgen.cli import main
from tests.support import brute_force

RB = "rb -n 6 --alpha 0.8 -r 1.5 -p 0.3"


@pytest.fixture
def ms_gen(capsysbinary, tmp_path, monkeypatch):
    """Runs the command in an empty folder, and returns its exit code, output and error lines."""
    monkeypatch.chdir(tmp_path)

    def run(arguments):
        with pytest.raises(SystemExit) as stop:
            main(shlex.split(arguments))
        output, errors = capsysbinary.readouterr()
        return stop.value.code, output, errors.decode().splitlines()

    return run


@pytest.mark.parametrize(
    ("arguments", "instance"),
    [
        ("ksat -k 3 -n 9 -m 20 --max-weight 5 --seed 2", msgen.ksat(3, 9, 20, max_weight=5, seed=2)),
        ("maxcut -n 9 -m 20 --max-weight 5 --seed 2", msgen.maxcut(9, 20, max_weight=5, seed=2)),
        ("textbook 7 10 20 3", msgen.textbook(7, 10, 20, 3)),
        (RB, msgen.ModelRB(n=6, alpha=0.8, r=1.5, p=0.3).encode()),
        (
            "rb -n 6 -k 3 --alpha 1 -r 1 -p 0.2 --forced --distinct-scopes --encoding log --maxsat --seed 3",
            msgen.ModelRB(n=6, k=3, alpha=1, r=1, p=0.2, forced=True, distinct_scopes=True, seed=3).encode(
                "log", maxsat=True
            ),
        ),
    ],
)
def test_the_command_its_comment_and_the_function_give_one_file(ms_gen, tmp_path, arguments, instance):
    assert ms_gen(arguments) == (0, bytes(instance), [])
    assert ms_gen(instance.comments[0].removeprefix("ms-gen") + " -o again") == (0, b"", [])
    assert (tmp_path / "again").read_bytes() == bytes(instance)
    assert list(read_instance("again")) == list(instance)


def test_a_warning_goes_to_the_file_and_unless_quiet_to_the_user(ms_gen):
    outside = "rb -n 6 --alpha 0.4 -r 1 -p 0.3"
    code, output, errors = ms_gen(outside)
    assert (code, errors) == (0, ["ms-gen: warning: the threshold is proved only for alpha > 1/k = 0.5"])
    assert b"\nc warning: " in output
    assert ms_gen(f"{outside} -q") == ms_gen(f"-q {outside}") == (0, output, [])


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("", "Missing command"),
        ("ksat -k 3 -n 9", "Missing option '-m'"),
        ("ksat -k 4 -n 3 -m 1 -o kept", "4 distinct variables out of 3"),
        ("maxcut -n 4 -m 7 -o kept", "at most 6 edges"),
        (f"{RB} -k 3 --encoding support -o kept", "needs k = 2"),
        (f"{RB} --decode kept", "kept: there is no model"),
        (f"{RB} --decode kept -o kept", "also an input"),
        ("encode absent --problem clique -o kept", "absent: "),
        ("encode kept --problem clique -o kept", "also an input"),
    ],
)
def test_bad_usage_gets_one_line_and_loses_nothing(ms_gen, tmp_path, arguments, complaint):
    (tmp_path / "kept").write_text("s UNKNOWN\n")
    code, output, (line,) = ms_gen(arguments)
    assert (code, output) == (2, b"")
    assert complaint in line
    assert (tmp_path / "kept").read_text() == "s UNKNOWN\n"


def test_a_solvers_model_is_decoded(ms_gen, tmp_path):
    (tmp_path / "answer").write_text("s SATISFIABLE\nv -1 2 3 4 -5 -6\nv 7 -8 9 10 -11 -12 0\n")
    assert ms_gen(f"{RB} --encoding log --decode answer") == (0, b"2 3 0 1 3 0\n", [])
    code, _, (line,) = ms_gen(f"{RB} --decode answer")
    assert code == 2
    assert line.startswith("answer: the model gives 3 values to CSP variable 0")


@pytest.mark.parametrize("minsat", [False, True])
@pytest.mark.parametrize(("problem", "cost"), [("clique", 5 - 3), ("independent-set", 5 - 2)])
def test_a_five_cycle_with_a_chord_is_encoded(ms_gen, tmp_path, problem, cost, minsat):
    (tmp_path / "a cycle").write_text("p edge 5 6\ne 1 3\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n")
    arguments = f"encode 'a cycle' --problem {problem}" + " --minsat" * minsat
    assert ms_gen(f"{arguments} -o formula") == (0, b"", [])
    assert (tmp_path / "formula").read_text().startswith(f"c ms-gen {arguments}\n")
    assert brute_force(list(read_instance("formula")), minsat) == cost


@pytest.mark.parametrize("subcommand", ["", *main.commands])
def test_help_has_an_example(ms_gen, subcommand):
    code, output, _ = ms_gen(f"{subcommand} --help")
    assert code == 0
    assert f"Example:\n  ms-gen {subcommand}".encode() in output


def test_generating_imports_no_heavy_library():
    script = "import sys, msgen.cli; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert {"matplotlib", "networkx", "numpy", "pysat", "rich", "scipy"}.isdisjoint(modules.stdout.split())
