"""Members take turns on the cores, and one that fails costs the others nothing."""

import os
import signal
import time
from types import SimpleNamespace

import pytest
from support.fakes import run_out_of_time_when, wait_until

from resqu import tuning
from resqu.system import race as racing
from resqu.system.errors import LimitError, ToolError, Withdrawal
from resqu.system.limits import run_limited
from resqu.system.machine import resident_bytes, usable_cores
from resqu.system.progress import listen, taking_notes
from resqu.system.race import Member, race
from resqu.system.worker import Worker, wait

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def test_on_one_core_the_others_stand_still(tmp_path):
    def spin():
        (tmp_path / "pid").write_text(str(os.getpid()))
        while True:
            pass

    def watch():
        other = wait_until(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text())
        with open(f"/proc/{other}/stat") as file:
            return wait_until(lambda: (file.seek(0), file.read().rpartition(")")[2].split()[0] == "T")[1], 10)

    if not os.path.exists("/proc/self/stat"):
        pytest.skip("there is no /proc")
    assert race([Member("spin", spin), Member("watch", watch)], 1, "racing") == ("watch", True)


@pytest.mark.slow
def test_a_member_that_outgrows_the_memory_is_dropped_before_the_limit_strikes(tmp_path):
    def grow():
        held = []
        while True:
            held.append(b"x" * (2 << 20))
            time.sleep(0.01)

    def work():
        def outlast():
            return wait_until((tmp_path / "dropped").exists)

        with taking_notes() as notes:
            listen(lambda *_: None, lambda _: (tmp_path / "dropped").touch())
            return race([Member("grow", grow), Member("outlast", outlast)], 2, "racing"), notes

    winner, notes = run_limited(work, memory=4 * resident_bytes(os.getpid()) + (300 << 20), timeout=60)
    assert winner == ("outlast", True) and notes == ["grow is dropped: it outgrew its share of the memory"]


def test_the_last_failure_is_that_of_the_race():
    def fail():
        raise ToolError("broken")

    with pytest.raises(ToolError, match="broken"):
        race([Member("one", fail), Member("other", fail)], 1, "racing")


def test_a_batch_can_say_how_many_cores_there_are(monkeypatch):
    monkeypatch.setenv("RESQU_JOBS", "37")
    assert usable_cores() == 37
    monkeypatch.setenv("RESQU_JOBS", "0")
    assert 0 < usable_cores() <= os.cpu_count()


def test_a_time_limit_names_every_member(monkeypatch, tmp_path):
    def endless():
        (tmp_path / "started").touch()
        signal.pause()

    members = [Member(name, endless) for name in ("one", "two", "three")]
    run_out_of_time_when(monkeypatch, tmp_path / "started")
    with pytest.raises(LimitError, match=r"while racing with one, two and three$"):
        run_limited(lambda: race(members, 2, "racing"), timeout=60)


@pytest.mark.parametrize(("may_withdraw", "dropped"), [(True, "other"), (False, "needed")])
def test_a_member_that_had_to_make_room_still_wins_if_no_other_can(
    monkeypatch, tmp_path, may_withdraw, dropped
):
    def once_there_is_room():
        wait_until((tmp_path / "room").exists)

    def needed():
        once_there_is_room()
        return "result"

    def give_up():
        once_there_is_room()
        raise Withdrawal

    def size_of(process):
        return 250 if process == members[0].worker.process else 180

    def note(text):
        notes.append(text)
        (tmp_path / "room").touch()

    members, notes = [Member("needed", needed), Member("other", give_up, may_withdraw=may_withdraw)], []
    monkeypatch.setattr(racing, "usable_memory", lambda: 340 / tuning.USABLE_MEMORY)
    monkeypatch.setattr(racing, "exceeds", lambda *_: not notes)
    monkeypatch.setattr(racing, "proportional_bytes", size_of)
    monkeypatch.setattr(racing, "announce", note)
    assert race(members, 2, "racing") == ("needed", "result")
    assert notes == [f"{dropped} is dropped: it outgrew its share of the memory"]


def test_a_worker_that_is_paused_after_its_answer_can_be_closed():
    def work():
        leave = os._exit
        os._exit = lambda status: (os.kill(os.getpid(), signal.SIGSTOP), leave(status))
        return b"answer"

    def closed():
        worker = Worker(work)
        os.waitpid(worker.process, os.WUNTRACED)
        while not worker.is_done:
            wait([worker], 1)
        worker.close()
        return worker.answer()

    assert run_limited(closed, timeout=20) == b"answer"


def test_a_result_with_an_excess_gives_the_others_a_second_chance(monkeypatch, tmp_path):
    def small():
        wait_until((tmp_path / "judged").exists)
        return 1

    def excess(size):
        (tmp_path / "judged").touch()
        return max(size - 10, 0)

    # The second chance is in proportion to the time so far, so the race starts long ago.
    start = iter([time.monotonic() - 600] * 2)
    monkeypatch.setattr(racing, "time", SimpleNamespace(monotonic=lambda: next(start, time.monotonic())))
    monkeypatch.setattr(tuning, "SECOND_CHANCE", 60)
    members = [Member("large", lambda: 100), Member("small", small), Member("endless", signal.pause)]
    assert race(members, 3, "racing", excess) == ("small", 1)


def test_a_result_with_an_excess_stands_if_no_other_comes():
    members = [Member("large", lambda: 100), Member("endless", signal.pause)]
    assert race(members, 2, "racing", size=lambda size: size) == ("large", 100)


def test_a_member_gets_its_later_share_after_its_first_seconds():
    member = Member("quick or never", int, 4, later_share=1)
    member.charge(tuning.FIRST_SECONDS / 2)
    member.charge(tuning.FIRST_SECONDS)
    assert member.used == pytest.approx(tuning.FIRST_SECONDS * (1 / 8 + 1))
