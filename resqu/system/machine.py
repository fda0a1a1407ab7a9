"""The cores and the memory that there are, within a container's limits, and what a process holds."""

import math
import os
import resource
from collections.abc import Iterator
from contextlib import suppress

JOBS_VARIABLE = "RESQU_JOBS"
MEMBERSHIPS, CONTROL_GROUPS = "/proc/self/cgroup", "/sys/fs/cgroup"


def usable_cores() -> int:
    """All that the process may run on, unless `RESQU_JOBS` says how many."""
    said = os.environ.get(JOBS_VARIABLE, "")
    if said.isascii() and said.isdigit() and 0 < len(said.lstrip("0")) < 9:
        return int(said)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = _settings("cpu", "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    return min([cores, *(math.ceil(quota / period) for quota, period in quotas)])


def usable_memory() -> int:
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return min(
        [installed, *(limit for (limit,) in _settings("memory", "memory.max", "memory.limit_in_bytes"))]
    )


def is_address_space_limited() -> bool:
    """As by `ulimit -v`. Libraries then fail in all manner of ways when they get no more memory."""
    kinds = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(kind)[0] != resource.RLIM_INFINITY for kind in kinds)


def resident_bytes(process: int) -> int:
    """The memory that a process holds now, shared pages included; 0 if it is gone."""
    if not os.path.exists("/proc/self/statm"):
        import subprocess

        listing = subprocess.run(["ps", "-o", "rss=", "-p", str(process)], capture_output=True, check=False)
        return int(listing.stdout.strip() or 0) * 1024
    words = _words(f"/proc/{process}/statm")
    return int(words[1]) * os.sysconf("SC_PAGE_SIZE") if words else 0


def proportional_bytes(process: int) -> int:
    """The same, with each shared page divided among its users. This takes far longer to find out."""
    words = _words(f"/proc/{process}/smaps_rollup")
    return int(words[words.index("Pss:") + 1]) * 1024 if "Pss:" in words else resident_bytes(process)


def _settings(controller: str, *files: str) -> Iterator[list[int]]:
    """The limit that `files` hold, in each control group around this process that sets one.

    The first file is that of version 2 of control groups, and the others are those of version 1.
    """
    for membership in _words(MEMBERSHIPS):
        controllers, _, path = membership.partition(":")[2].partition(":")
        if controllers and controller not in controllers.split(","):
            continue
        steps = path.split("/")
        for depth in range(len(steps)):
            folder = os.path.join(CONTROL_GROUPS, controller if controllers else "", *steps[: depth + 1])
            names = files[1:] if controllers else files[:1]
            words = [word for name in names for word in _words(os.path.join(folder, name))]
            if words and all(map(str.isdigit, words)):
                yield list(map(int, words))


def _words(path: str) -> list[str]:
    with suppress(OSError), open(path, "rb") as file:
        return os.fsdecode(file.read()).split()
    return []
