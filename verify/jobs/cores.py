"""How many processes this machine lets us keep busy."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_WINDOWS_PROCESSES = 61
_GROUPS, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def _control_groups() -> Iterator[Path]:
    """Ours and those above it. A container may see its own as the root."""
    yield from (_GROUPS, _GROUPS / "cpu")
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = Path(name.lstrip("/"))
                yield from (_GROUPS / controllers / above for above in (group, *group.parents))


def _quotas() -> Iterator[int]:
    """In cores, rounded up. The two versions of control groups write no quota as "max" and as -1."""
    for group in _control_groups():
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = (int(word) for file in files for word in (group / file).read_text().split())
                if quota > 0 and period > 0:
                    yield -(-quota // period)


def process_count(asked: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = asked or min([cores, *_quotas()])
    return min(count, _WINDOWS_PROCESSES) if sys.platform == "win32" else count
