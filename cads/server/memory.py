"""Keep a serving process small. Call ``economize`` before it starts its threads."""

import ctypes
import gc
import platform

M_ARENA_MAX = -8  # From glibc's malloc.h.


def economize() -> None:
    if platform.libc_ver()[0] == "glibc":
        # With an arena for each thread, the process would keep the peak memory of every one.
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)
    # The program's own objects never die. Left out, they do not delay collecting the rest.
    gc.freeze()
