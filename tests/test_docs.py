"""Runs the examples of the README, of the docs and of every --help, as a new user would.

A `console` block holds commands after "$ " and their output, in which "..." stands for anything. A `python`
block is a script, which is saved if it starts with "# NAME.py".
The blocks of a page run in order, in one directory that starts with `proofs/` alone.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from support.tools import PROOFS, RESQU, ROOT, need, run

from resqu.cli.main import COMMANDS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
TOOLS = re.compile(r"(?:^|[|&;] |--solver )(depqbf|iverilog|vvp|yosys|berkeley-abc|dot|cadical)\b")
OZZIKS = [sys.executable, "-P", "-c", "import sys; from resqu.ozziks.main import main; sys.exit(main())"]


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.fixture
def shell(tmp_path):
    home, programs = tmp_path / "home", tmp_path / "bin"
    shutil.copytree(PROOFS, home / "proofs")
    programs.mkdir()
    for name, command in {"resqu": RESQU, "ozziks": OZZIKS, "python": [sys.executable]}.items():
        (programs / name).write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
        (programs / name).chmod(0o755)
    environment = os.environ | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}

    def execute(command):
        for tool in TOOLS.findall(command):
            need(tool)
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "stdin": subprocess.DEVNULL}
        return subprocess.run(
            ["bash", "-c", command], cwd=home, env=environment, text=True, timeout=300, **options
        )

    return execute


def matches(expected, output):
    pattern = re.escape(expected.strip()).replace(re.escape("..."), ".*")
    return re.fullmatch(pattern, "\n".join(map(str.rstrip, output.strip().splitlines())), re.DOTALL)


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=name_of)
@pytest.mark.slow
def test_examples(page, shell):
    for language, text in BLOCK.findall(page.read_text()):
        if language == "python":
            if saved := re.match(r"# (\w+\.py)\n", text):
                shell(f"printf %s {shlex.quote(text)} > {saved[1]}")
            done = shell(f"python -c {shlex.quote(text)}")
            assert done.returncode == 0, done.stdout
            continue
        for example in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, _, expected = example.partition("\n")
            done = shell(command)
            output = re.sub(".*dd was installed without CUDD.*\n", "", done.stdout)
            assert matches(expected, output), f"$ {command}\n{output}"


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.slow
def test_the_example_in_the_help(command, shell):
    examples = run(command, "--help").stdout.partition("\nexample:\n")[2].strip().splitlines()
    assert any(f"resqu {command}" in example for example in examples)
    for example in examples:
        done = shell(example.strip())
        assert done.returncode == 0, f"$ {example}\n{done.stdout}"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
        linked = page.parent / (target or page.name)
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"


def test_the_pages_that_the_source_names_exist():
    for source in (ROOT / "resqu").rglob("*.py"):
        for page in re.findall(r"docs/[\w-]+\.md", source.read_text()):
            assert (ROOT / page).exists(), source


def test_the_api_reference_is_that_of_the_docstrings():
    command = [sys.executable, "-P", ROOT / "scripts" / "api-reference", "--print"]
    page = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert page == (ROOT / "docs" / "python.md").read_text(), "run scripts/api-reference"


def test_the_readme_lists_every_page():
    assert all(f"({name_of(page)})" in PAGES[0].read_text() for page in PAGES[1:])


def test_each_command_takes_the_options_that_the_manual_gives_it():
    page = (ROOT / "docs" / "commands.md").read_text()
    rows = re.findall(r"^\| `(-[\w-]+).*?` \| (.*) \|$", page, re.MULTILINE)
    assert len(rows) > 5
    for command in ("solve", "certify", "synthesize", "extract", "convert", "lift"):
        usage = run(command, "--help").stdout
        for option, effect in rows:
            is_listed = bool(re.search(f"  {option}[ ,]", usage))
            assert is_listed != (f"`{command}` does not take it" in effect), (command, option)


@pytest.mark.parametrize(
    "line",
    [
        "certify example-2.qdimacs --proof example-2.qrp -o {}/c.aig --evidence {}/c.lrat",
        "extract example-2.qrp",
        "solve arbiter.qdimacs",
        "synthesize difference.qcir",
        "validate ../tests/cases/copy.qdimacs ../tests/cases/copy.wrong.aag",
        "convert ../tests/cases/copy.named.aag --formula ../tests/cases/copy.qdimacs -o {}/c.v",
    ],
    ids=lambda line: line.split()[0],
)
def test_the_manual_names_each_json_field(line, tmp_path):
    words = [word.replace("{}", str(tmp_path)) for word in line.split()]
    fields = json.loads(run(*words, "--json", cwd=ROOT / "proofs").stdout)
    page = (ROOT / "docs" / "commands.md").read_text()
    assert "error" not in fields and [field for field in fields if f"`{field}`" not in page] == []
