"""`run_limited` and the API, in a program that has other threads."""

import pytest
from support.tools import PROOFS, python

SLOW_MODULE = """
import os, time, __main__
if os.getpid() == __main__.parent:
    __main__.importing.set()
    __main__.done.wait({seconds})
answer = 42
"""


@pytest.mark.parametrize("seconds", [0.3, pytest.param(600, marks=pytest.mark.slow)])
@pytest.mark.slow
def test_the_work_can_import_what_another_thread_is_importing(tmp_path, seconds):
    (tmp_path / "slow.py").write_text(SLOW_MODULE.format(seconds=seconds))
    done = python(f"""
import importlib, os, sys, threading, resqu
sys.path.append({str(tmp_path)!r})
parent, importing, done = os.getpid(), threading.Event(), threading.Event()
threading.Thread(target=importlib.import_module, args=["slow"], daemon=True).start()
importing.wait()
print(resqu.run_limited(lambda: importlib.import_module("slow").answer, timeout=30))
done.set()""")
    assert done.stdout == "42\n", done.stderr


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
