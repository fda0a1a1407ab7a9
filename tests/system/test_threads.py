"""`run_limited` and the API, in a program that has other threads."""

import pytest
from support.tools import PROOFS, python


@pytest.mark.parametrize(("ending", "printed"), [("7", "7"), ("os._exit(5)", "ended abruptly (status 5)")])
def test_another_process_may_hold_the_pipe(ending, printed):
    done = python(f"""
import os, resqu
hold, release = os.pipe()
def work():
    if not os.fork():  # it lives until the caller ends
        os.close(release), os.read(hold, 1), os._exit(0)
    return {ending}
try:
    print(resqu.run_limited(work, timeout=30))
except resqu.ResquError as error:
    print(error)""")
    assert printed in done.stdout, done.stderr


@pytest.mark.slow
def test_many_threads_solve_at_once_from_a_cold_start():
    done = python(f"""
import resqu
from concurrent.futures import ThreadPoolExecutor
def job(index):
    path = {str(PROOFS)!r} + ("/arbiter.qdimacs", "/kbkf-10.qdimacs")[index % 2]
    solve = lambda: resqu.solve(path, solver=("portfolio", "symbolic", "abstraction")[index % 3]).answer
    return resqu.run_limited(solve, timeout=100) if index % 4 < 2 else solve()
print(list(ThreadPoolExecutor(8).map(job, range(24))))""")
    assert done.stdout == f"{[True, False] * 12}\n", done.stderr
