"""Folders of formulas for the batch tests, and a solver whose behaviour a formula picks."""

import shutil

from support.fakes import install
from support.tools import CASES

HANGS, CRASHES, GROWS = (f"p cnf {n} 1\ne {n} 0\n{n} 0\n" for n in (7, 8, 9))


def add_traced(folder, *stems, case="example-2", trace=None):
    """Copies a case to each stem, with its trace beside it."""
    for stem in stems:
        (folder / stem).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(CASES / f"{case}.qdimacs", folder / f"{stem}.qdimacs")
        shutil.copy(CASES / f"{trace or case}.qrp", folder / f"{stem}.qrp")
    return folder


def faulty_solver(folder):
    """A PATH whose depqbf fails as `HANGS`, `CRASHES` and `GROWS` say. Each call adds its id to `calls`."""
    script = f"""
[ "$1" = --help ] && exit
echo $$ >> '{folder}/calls'
case $(head -n 1 formula.qdimacs) in
    "p cnf 7 1") exec sleep 600 ;;
    "p cnf 8 1") kill -SEGV $$ ;;
    "p cnf 9 1") x=xxxxxxxx; while [ ${{#x}} -lt 200000000 ]; do x=$x$x; done; sleep 600; : ;;
esac"""
    return install(folder, "depqbf", script)


def calls(folder):
    path = folder / "calls"
    return list(map(int, path.read_text().split())) if path.exists() else []
