"""Reduce a server process's memory use. Call ``reduce_memory_use`` before starting threads."""

import ctypes
import gc
import platform

M_ARENA_MAX = -8  # From glibc's malloc.h.


def reduce_memory_use() -> None:
    """Tune the allocator and the garbage collector for a long-running server."""
    if platform.libc_ver()[0] == "glibc":
        # Use one malloc arena. With one per thread, each arena would keep its peak memory.
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)
    # Objects created at start-up live for ever. Freezing them makes each collection faster.
    gc.freeze()
