"""Derives the trusted part from the imports and the includes. Run it for the manual's table."""

import ast
import re
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "resqu"
CORE = PACKAGE / "_core"
NATIVE = "resqu._core._native"


def file_of(module):
    return PACKAGE.parent / f"{module.replace('.', '/')}.py"


def names_used_by(path):
    """The dotted name of all that a module imports, also through a table, or takes from the core."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "module_of":
            yield f"resqu.formats.{node.args[0].value}"
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "_native":
            yield f"{NATIVE}.{node.attr}"


def bindings():
    """The file that binds each function and class of the core."""
    pattern = r'(?:module\.def\(\s*|\(module, |module\.attr\()"(\w+)"'
    return {
        name: path for path in CORE.glob("bindings/*.cpp") for name in re.findall(pattern, path.read_text())
    }


def needs(path):
    if path.suffix == ".py":
        for name in names_used_by(path):
            yield bindings()[name.rpartition(".")[2]] if name.startswith(f"{NATIVE}.") else file_of(name)
    elif path.suffix == ".cpp" or path.suffix == ".hpp":
        yield from includes(path)
    if path.suffix == ".hpp" and path.parent.name != "bindings":
        # What it declares may be defined in its namesake, or in any neighbour that has no header of its own.
        for other in path.parent.glob("*.cpp"):
            if other.stem == path.stem or (
                not other.with_suffix(".hpp").exists() and path in includes(other)
            ):
                yield other


def includes(path):
    """All that a file of the core includes, directly or not."""
    direct = {CORE / name for name in re.findall(r'#include "(.*)"', path.read_text())}
    return direct.union(*map(includes, direct))


def trusted_files():
    """All of `validation/`, and all that it reaches."""
    found, pending = set(), [*PACKAGE.glob("validation/[a-z]*.py")]
    while pending:
        if (path := pending.pop()).is_file() and path not in found:
            found.add(path)
            pending += needs(path)
    return found


def table():
    """For each folder, the names of its trusted files without their endings, and their lines."""
    rows = {}
    for path in sorted(trusted_files()):
        names, lines = rows.get(folder := f"{path.parent.relative_to(PACKAGE)}/", ({}, 0))
        rows[folder] = names | {path.stem: None}, lines + len(path.read_text().splitlines())
    return rows


if __name__ == "__main__":
    for folder, (names, _) in table().items():
        print(f"| `{folder}` | {', '.join(f'`{name}`' for name in names)} |")
    print(sum(lines for _, lines in table().values()), "lines")
