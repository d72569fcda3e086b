"""Make a command that runs out of memory raise MemoryError, before Linux silently kills it."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Where a container states its limit, with versions 2 and 1 of control groups.
CONTAINER_LIMITS = (
    Path("/sys/fs/cgroup/memory.max"),
    Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
)


@contextmanager
def memory_limit() -> Iterator[None]:
    """Inside this block, let the process take no more memory than is free now."""
    free = free_memory()
    if sys.platform != "linux" or free is None:
        yield
        return
    import resource  # Windows does not have it.

    old_limit, hard_limit = resource.getrlimit(resource.RLIMIT_DATA)
    limit = _read_sizes("/proc/self/status").get("VmData", 0) + free
    if old_limit != resource.RLIM_INFINITY:
        limit = min(limit, old_limit)
    resource.setrlimit(resource.RLIMIT_DATA, (limit, hard_limit))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (old_limit, hard_limit))


def free_memory() -> int | None:
    """Return how many more bytes this process can have, or ``None`` if the system does not say."""
    machine = _read_sizes("/proc/meminfo")
    if "MemAvailable" not in machine:
        return None
    free = machine["MemAvailable"]
    in_use = _read_sizes("/proc/self/status").get("VmRSS", 0)
    for path in CONTAINER_LIMITS:
        limit = _read_text(path).strip()
        if limit.isdecimal():
            free = min(free, int(limit) - in_use)
    return free + machine.get("SwapFree", 0)


def _read_sizes(path: str) -> dict[str, int]:
    """Return sizes in bytes, by name, from a file of lines such as “MemAvailable: 1024 kB”."""
    lines = re.findall(r"(\w+):\s+(\d+) kB", _read_text(Path(path)))
    return {name: int(kilobytes) * 1024 for name, kilobytes in lines}


def _read_text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
