"""What all commands share: help, usage errors, the streams, --json and the exit statuses."""

import argparse
import json
import os
import subprocess
import sys

import pytest
from support.tools import CASES, RESQU, run

from resqu.cli.certificate_options import variable_ranges
from resqu.cli.console import Console
from resqu.cli.main import COMMANDS, main
from resqu.cli.options import seconds, size
from resqu.formula.families import generate


def leave(monkeypatch, *words):
    """The status with which the parser exits."""
    monkeypatch.setattr(sys, "argv", ["resqu", *words])
    with pytest.raises(SystemExit) as caught:
        main()
    return caught.value.code


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example_and_the_common_options(monkeypatch, capsys, command):
    assert leave(monkeypatch, command, "--help") == 0
    options, example = capsys.readouterr().out.split("example:")
    assert f"resqu {command}" in example
    assert all(option in options for option in ("--json", "--timeout", "--memory", "-q", "-v"))


def test_the_first_help_lists_the_commands(monkeypatch, capsys):
    assert leave(monkeypatch, "--help") == 0
    assert set(COMMANDS) <= set(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    "words",
    [[], ["salve"], ["generate", "kbkf"], ["generate", "kbkf", "1", "\x1b[2J"], ["check", "--time", "1"]],
)
def test_bad_usage(monkeypatch, capsys, words):
    assert leave(monkeypatch, *words) == 2
    output, errors = capsys.readouterr()
    assert output == "" and "--help" in errors and "\x1b" not in errors


def test_bad_usage_under_json(monkeypatch, capsys):
    assert leave(monkeypatch, "generate", "kbkf", "x", "--json") == 2
    assert json.loads(capsys.readouterr().out)["exit_status"] == 2


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (size, "500M", 500 << 20),
        (size, "1.5g", 3 << 29),
        (size, "4GiB", 4 << 30),
        (size, "64", 64 << 20),
        (size, "64B", 64),
        (seconds, "0.5", 0.5),
        (variable_ranges, "10-20, 30", (range(10, 21), range(30, 31))),
        (variable_ranges, f"1-{10**30}", (range(1, 10**30 + 1),)),
    ],
)
def test_option_values(parse, text, value):
    assert parse(text) == value


@pytest.mark.parametrize("text", ["", "0", "-1", "nan", "inf", "G", "1,", "5-3", "1-2-3", "²"])
@pytest.mark.parametrize("parse", [size, seconds, variable_ranges])
def test_bad_option_values(parse, text):
    with pytest.raises(argparse.ArgumentTypeError):
        parse(text)


@pytest.mark.parametrize(
    ("options", "data", "output", "errors"),
    [
        ({}, False, "c a\\nb\ns TRUE\n", "c warning: odd\n"),
        ({}, True, "", "c a\\nb\nc warning: odd\ns TRUE\n"),
        ({"verbosity": -1}, False, "s TRUE\n", "c warning: odd\n"),
        ({"verbosity": 1}, False, "c a\\nb\nc more\ns TRUE\n", "c warning: odd\n"),
        ({"as_json": True}, False, '{"n": 1, "notes": ["a\\nb"], "warnings": ["odd"]}\n', "c warning: odd\n"),
    ],
)
def test_where_each_line_goes(capsys, options, data, output, errors):
    console = Console(**options)
    console.stdout_has_data = data
    console.note("a\nb")
    console.detail("more")
    console.warning("odd")
    console.record(n=1)
    console.line("s TRUE")
    console.finish()
    assert capsys.readouterr() == (output, errors)


@pytest.mark.parametrize("terminal", [False, True])
def test_bars_appear_only_on_a_terminal(monkeypatch, capsys, terminal):
    monkeypatch.setattr("resqu.cli.console._BAR_DELAY_SECONDS", -1)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    console = Console()
    for done in range(3):
        console.progress("walking", done, 2)
    console.finish()
    assert ("walking" in capsys.readouterr().err) == terminal


def test_generate(tmp_path):
    expected = generate("parity", 3).to_qdimacs()
    assert run("generate", "parity", "-q", 3).stdout == expected
    assert json.loads(run("generate", "parity", 3, "--json").stdout)["qdimacs"] == expected
    assert run("generate", "PARITY", 3, "-o", tmp_path / "f").stdout == ""
    assert (tmp_path / "f").read_text() == expected


def test_an_error_under_json_is_one_object():
    result = run("check", CASES / "differ.illegal-merge.qrp", "--json")
    assert (result.returncode, json.loads(result.stdout)["step"]) == (1, 3)


def test_closed_standard_streams():
    def close():
        for descriptor in range(3):
            os.close(descriptor)

    assert subprocess.run([*RESQU, "check", CASES / "example-1.qrp"], preexec_fn=close).returncode == 0
    assert subprocess.run([*RESQU, "check", "-"], preexec_fn=close, timeout=60).returncode == 2


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [("KeyError('x')", 70, "internal error: KeyError('x')"), ("MemoryError", 3, "out of memory")],
)
def test_no_failure_shows_a_traceback(failure, status, message):
    script = f"""
import sys, resqu.cli.generate as command, resqu.cli.main as frame
def fail(*_): raise {failure}
command.run = fail
sys.exit(frame.main())"""
    command = [sys.executable, "-P", "-c", script, "generate", "kbkf", "1"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == status and result.stderr.count("\n") == 1 and message in result.stderr
