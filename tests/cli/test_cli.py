import csv
import errno
import gzip
import io
import json
import lzma
import os
import subprocess
import sys
from pathlib import Path

import pytest
from backends import run_python
from oracles import SURVEY_LENGTHS
from samples import sample_keys

import alphafast as af
from alphafast._cli import main
from alphafast._cli.parser import make_parser

WEIGHTS = Path(__file__).parents[2] / "examples" / "weights.csv"
COMMAND = [sys.executable, "-m", "alphafast"]


@pytest.fixture
def run(capsysbinary, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def call(*arguments, stdin=b"", status=0):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            assert main(list(map(str, arguments))) == status
        except SystemExit as stop:
            assert stop.code == status  # noqa: PT017
        output, errors = capsysbinary.readouterr()
        if status == 2:
            assert errors.count(b"\n") == 1
        return (errors if status == 2 else output).decode("latin-1")

    return call


def test_build(run):
    assert "f            2       6  100010\n" in run("build", WEIGHTS, "--method", "hu-tucker")
    result = json.loads(
        run("build", "-", "--format=json", "--max-length=4", stdin=WEIGHTS.read_bytes())
    )
    assert (result["cost"], result["average_length"], max(result["lengths"])) == (326, 3.26, 4)
    assert (result["symbols"][0], result["codewords"][0]) == ("a", "00")
    run("build", WEIGHTS, "--method", "horibe", "--format", "code", "-o", "saved")
    assert af.Code.load("saved").cost == 323
    assert "max length      4" in run("build", WEIGHTS, "--method=gupta", "--max-length=4")
    assert "cost            322" in run("build", WEIGHTS, "--method=levcopoulos", "--epsilon=0.2")
    run("build", WEIGHTS, "-o", "tree.svg")
    assert Path("tree.svg").read_text().startswith("<svg")


def test_symbols_stay_text_in_csv_and_tables(run):
    symbols = ["\n", " ", '"', "+1", "<", "=1+1", "@x"]
    source = json.dumps(dict.fromkeys(symbols, 1)).encode()
    rows = list(csv.reader(io.StringIO(run("build", "-", "--format", "csv", stdin=source))))
    assert [row[0] for row in rows[1:]] == ["'\n", " ", '"', "'+1", "<", "'=1+1", "'@x"]
    assert run("build", "-", stdin=source).splitlines()[1].startswith(r"'\n' ")


@pytest.mark.parametrize("mark", [",", ";", "\t", "|"])
def test_no_spreadsheet_finds_a_formula_in_the_csv(run, mark):
    starts = ["=", "+", "-", "@", "＝", "＋", "－", "＠", " =", "\n=", "\t=", "\r="]
    symbols = [f"{stem}{start}1+1" for start in starts for stem in ("", "a;", "a,", "a\t", "a|")]
    source = json.dumps(dict.fromkeys(symbols, 1)).encode()
    written = run("build", "-", "--format", "csv", stdin=source).encode("latin-1").decode()
    rows = list(csv.reader(io.StringIO(written, ""), delimiter=mark))
    assert len(rows) == len(symbols) + 1
    assert not any(cell.lstrip().startswith(tuple(starts)) for row in rows for cell in row)
    again = run("build", "-", "--format", "json", stdin=written.encode())
    assert json.loads(again)["symbols"] == sorted(symbols)


@pytest.mark.parametrize("typed", ["3,1,4", "3, 1, 4", "3 1 4", "3.0,1,8/2"])
def test_weights_typed_on_the_command_line(run, typed):
    assert json.loads(run("build", typed, "--format", "json"))["weights"] == [3, 1, 4]
    assert run("explain", typed).startswith("start: [3] [1] [4]\n")
    assert "optimal: yes" in run("check", "2,2,1", typed)
    assert "item 2: the weight '-1' is negative" in run("build", "3,-1", status=2)


def test_a_file_wins_over_a_typed_list(run):
    Path("3,1").write_text("7 8 9")
    assert json.loads(run("build", "3,1", "--format", "json"))["weights"] == [7, 8, 9]


def test_keys_are_read_from_gzip_and_other_formats_are_named(run):
    keys = b"".join(key + b"\n" for key in sample_keys(50))
    run("keys", "train", "-o", "codec", stdin=gzip.compress(keys))
    encoded = run("keys", "encode", "codec", stdin=keys)
    assert run("keys", "encode", "codec", stdin=gzip.compress(keys)) == encoded
    assert "cut off" in run("keys", "encode", "codec", stdin=gzip.compress(keys)[:-9], status=2)
    for command in (["train", "-o", "codec"], ["encode", "codec"], ["decode", "codec"]):
        assert "is Parquet" in run("keys", *command, stdin=b"PAR1\x15\x04", status=2)
        assert "is xz" in run("keys", *command, stdin=lzma.compress(keys), status=2)


@pytest.mark.parametrize("command", [["build"], ["keys", "train", "-o", "codec"]])
def test_a_line_has_a_limit(run, monkeypatch, command):
    monkeypatch.setattr("alphafast._cli.sources.MAX_LINE_BYTES", 1000)
    monkeypatch.setattr("alphafast._cli.sources._BLOCK_BYTES", 64)
    Path("long").write_bytes(b"a,1\nb,2\n" + b"c" * 998 + b",3\nd,4\n")
    run(*command, "long")
    Path("long").write_bytes(b"a,1\nb,2\n" + b"c" * 999 + b",3\nd,4\n")
    assert "long: line 3: longer than the limit of 1,000" in run(*command, "long", status=2)
    run(*command, "long", "--no-limits")


def test_compare(run):
    rows = {line.split("  ")[0]: line.split() for line in run("compare", WEIGHTS).splitlines()}
    assert {rows[name][1] for name in ("auto", "hu-tucker", "knuth", "gilbert-moore")} == {
        "3.220000"
    }
    assert all(float(rows[name][1]) >= 3.22 for name in ("levcopoulos", "farina", "gupta", "laber"))
    assert rows["huffman (lower)"][-1] == "3.200000"
    assert (rows["dips (lower)"][-1], rows["best lower bound"][-1]) == ("3.183166", "3.220000")
    assert rows["dyadic (upper)"][-1] == "apply"
    assert "too slow" in run("compare", "-", stdin=b"1\n" * 1001)


@pytest.mark.parametrize("form", ["json", "csv", "code"])
def test_check_reads_what_build_writes(run, form):
    Path("weights").write_text("0,9\n1,1\n=,1\nA,9\n")
    run("build", "weights", "--format", form, "-o", "built")
    assert run("check", "built", "weights") == "feasible: yes\noptimal: yes (cost 33)\n"


def test_check_says_no(run):
    assert "left for position 2" in run("check", "2,1,2", status=1)
    assert "cost 400; the least is 322" in run("check", "-", WEIGHTS, stdin=b"4\n" * 11, status=1)
    assert "2 lengths but 11 weights" in run("check", "1,1", WEIGHTS, status=2)


def test_check_under_a_limit_and_with_skipped_zeros(run):
    both = "--max-length", "3", "--skip-zeros"
    for lengths in "1,0,3,3,3,3", "1,3,3,3,3":
        assert "optimal: yes (cost 61)" in run("check", lengths, "16,0,8,4,2,1", *both)
    assert "the least is 61" in run("check", "2,0,2,2,3,3", "16,0,8,4,2,1", *both, status=1)
    assert "4 is over the limit of 3" in run("check", "1,2,3,4,4", *both, status=1)
    assert "1) has a weight but no" in run("check", "1,0,1", "1,1,1", *both, status=1)
    assert "(symbol 3)" in run("check", "2,0,1,2", *both, status=1)
    assert run("check", "0,0", *both) == "feasible: yes\n"
    assert "without --skip-zeros" in run("check", "1,0,1", status=2)
    shortest = "--max-length", "shortest"
    assert "with lengths up to 2" in run("check", "1,2,3,3", "2,2,1,1", *shortest, status=1)
    assert "needs the weights" in run("check", "1,1", *shortest, status=2)


def test_explain(run):
    assert f"\nlengths: {' '.join(map(str, SURVEY_LENGTHS))}\n" in run("explain", WEIGHTS)
    assert "\nf            2      6  100010\n" in run("explain", WEIGHTS)
    assert "search intervals" in run("explain", WEIGHTS, "--method", "knuth")
    assert "step 10" in run("explain", WEIGHTS, "--format", "svg")


def test_sorting_encoded_lines_sorts_the_keys(run, monkeypatch):
    monkeypatch.setattr("alphafast._cli.sources._BLOCK_BYTES", 500)
    monkeypatch.setattr("alphafast._cli.keys._SAMPLE_BYTES", 5000)
    keys = [*sample_keys(900)[::-1], b"", b"\xff\0", b"cr\r", b"no newline"]
    Path("keys").write_bytes(b"\n".join(keys))
    run("keys", "train", "keys", "-o", "codec")
    lines = "".join(sorted(run("keys", "encode", "codec", "keys").splitlines(keepends=True)))
    run("keys", "decode", "codec", "-o", "sorted", stdin=lines.encode())
    assert Path("sorted").read_bytes() == b"".join(key + b"\n" for key in sorted(keys))
    windows = run("keys", "encode", "codec", "--windows", stdin=b"\xef\xbb\xbfa\r\nb\r\n")
    assert windows == run("keys", "encode", "codec", stdin=b"a\nb\n")

    before = Path("sorted").read_bytes()
    error = run("keys", "decode", "codec", "-o", "sorted", stdin=f"{lines}00\n".encode(), status=2)
    assert "standard input: line 905" in error
    assert Path("sorted").read_bytes() == before
    assert sorted(os.listdir()) == ["codec", "keys", "sorted"]


def test_progress_shows_only_on_a_terminal(run, monkeypatch):
    monkeypatch.setattr("alphafast._cli.files._SECONDS_PER_UPDATE", 0)
    for terminal in (False, True):
        errors = io.StringIO()
        errors.isatty = lambda terminal=terminal: terminal
        monkeypatch.setattr(sys, "stderr", errors)
        run("keys", "train", "-o", "codec", stdin=b"a\nb\n")
        run("build", "-", stdin=b"a,1\nb,2\nc,3\n")
        run("build", "--text", "-", stdin=b"four")
        for count in ("2 keys", "3 rows", "4 characters", "10 lines written"):
            assert (count in errors.getvalue()) == terminal


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build", "absent"], "absent: No such file"),
        (["build", WEIGHTS, "-o", "absent/out"], "absent/out: No such file"),
        (["build", WEIGHTS, "--max-length", "2"], "least possible is 4"),
        (["build", WEIGHTS, "--max-length", "5", "--method", "bddv"], "needs an exact method"),
        (["build", WEIGHTS, "--encoding", "klingon"], "unknown --encoding"),
        (["keys", "encode", WEIGHTS], "weights.csv: not a saved KeyCodec"),
        (["keys", "train", "-o", "codec"], "no keys"),
        (["keys"], "required"),
        (["compare", WEIGHTS, "--max-length", "0"], "--max-length"),
    ],
)
def test_errors_are_one_line(run, arguments, message):
    assert message in run(*arguments, status=2)


def test_version_names_the_backend():
    assert "cython backend" in subprocess.check_output([*COMMAND, "--version"], text=True)


@pytest.mark.slow
def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "many").write_text("1\n" * 50_000)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "build", tmp_path / "many"], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.slow
@pytest.mark.parametrize(("windows", "status"), [(True, 141), (False, 2)])
def test_a_closed_pipe_is_quiet_as_windows_reports_it(windows, status):
    result = run_python(f"""
import errno, sys, alphafast._cli as cli
def write_lines(*_):
    raise OSError(errno.EINVAL, "Invalid argument")
cli._WINDOWS, cli.codes.write_lines = {windows}, write_lines
sys.exit(cli.main(["build", {str(WEIGHTS)!r}]))
""")
    assert (result.returncode, bool(result.stderr)) == (status, not windows)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/stdout to be a link")
def test_an_open_stream_is_not_replaced(tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        subprocess.run([*COMMAND, "build", WEIGHTS, "-o", "/dev/stdout"], stdout=log, check=True)
    assert (tmp_path / "log").read_text().startswith("earlier\nsymbol")


@pytest.mark.parametrize("method", ["prefix", "arithmetic", "intervals"])
def test_keys_train_takes_a_method(run, method):
    keys = b"\n".join(sample_keys(200))
    run("keys", "train", "-o", "codec", "--method", method, "--m", "20000", stdin=keys)
    expected = af.KeyCodec.train(sample_keys(200), method=method, max_memory=20_000)
    assert af.KeyCodec.load("codec") == expected


def test_keys_train_takes_a_tag(run):
    run("keys", "train", "-o", "codec", "--tag", "171", stdin=b"pear\n")
    assert run("keys", "encode", "codec", stdin=b"\n") == "ab\n"


def test_a_failed_write_is_an_error_even_with_no_standard_output(monkeypatch, capsys):
    def fail(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("alphafast._cli.codes.write_lines", fail)
    monkeypatch.setattr(sys, "stdout", None)
    assert main(["build", "3,1,4"]) == 2
    assert "No space left" in capsys.readouterr().err


def test_skip_zeros_leaves_out_unused_symbols_in_every_command(run):
    counts = b"a,5\nb,0\nc,1\nd,0.0\ne,2\n"
    built = run("build", "-", "--skip-zeros", "--max-length", 2, "--format", "csv", stdin=counts)
    assert built.split()[1:] == ["a,5,1,0", "c,1,2,10", "e,2,2,11"]
    code = json.loads(
        run("build", "5,0,1", "--skip-zeros", "--method", "horibe", "--format", "json")
    )
    assert (code["symbols"], code["lengths"]) == ([0, 2], [1, 1])
    assert "optimal: yes" in run("check", "1,2,2", "-", "--skip-zeros", stdin=counts)
    assert "[5] [1]" in run("explain", "5,0,1", "--skip-zeros")
    assert "every weight is zero" in run("build", "0,0", "--skip-zeros", status=2)


def test_codes_and_codecs_come_out_as_c(run):
    assert run("build", "5,1,2", "--format", "c") == af.optimal_code([5, 1, 2]).to_c("code")
    run("build", "5,1,2", "--name", "abc", "-o", "abc.c")
    assert Path("abc.c").read_text() == af.optimal_code([5, 1, 2]).to_c("abc")
    assert "needs --format c" in run("build", "5,1,2", "--name", "abc", status=2)
    run("keys", "train", "-o", "codec", stdin=b"pear\napple\n")
    assert run("keys", "c", "-", stdin=Path("codec").read_bytes()) == af.KeyCodec.load(
        "codec"
    ).to_c("codec")
    assert "C identifier" in run("keys", "c", "codec", "--name", "a-b", "-o", "no.c", status=2)
    assert not Path("no.c").exists()


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_a_legacy_console_encoding_loses_no_symbol_and_no_message(encoding):
    def call(*arguments, given=""):
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        command = [*COMMAND, *arguments]
        return subprocess.run(command, input=given.encode(), capture_output=True, env=environment)

    built = call("build", "-", "--format", "csv", given="é,1\r\n数,2\r\n")
    assert built.stdout.decode().splitlines()[1:] == ["é,1,1,0", "数,2,1,1"]
    refused = call("build", "-", given="数,1\n数,2\n")
    assert (refused.returncode, b"'\\u6570' is already" in refused.stderr) == (2, True)
    assert call("build", "--help").returncode == 0


def test_decoded_keys_have_a_limit(run, monkeypatch):
    monkeypatch.setattr("alphafast._cli.keys.MAX_BYTES", 9)
    keys = b"apple\nbanana\n"
    run("keys", "train", "-o", "codec", stdin=keys)
    run("keys", "encode", "codec", "-o", "coded", stdin=keys)
    assert "line 2: more than the limit" in run(
        "keys", "decode", "codec", "coded", "-o=out", status=2
    )
    run("keys", "decode", "codec", "coded", "-o", "out", "--no-limits")
    assert Path("out").read_bytes() == keys


@pytest.mark.parametrize(
    ("short", "name", "value"),
    [
        ("--sk", "skip", 1),
        ("--skip-", "skip_last", 1),
        ("--e", "encoding", "1"),
        ("--n", "name", "1"),
    ],
)
def test_an_abbreviation_outlives_newer_options(short, name, value):
    assert getattr(make_parser().parse_args(["build", "file", short, "1"]), name) == value
