"""Run the real ``cads`` command in a process of its own."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

COMMAND = [sys.executable, "-m", "cads"]


def environment(folder, **variables):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("CADS_", "DATABASE_"))}
    return inherited | {"CADS_DATA_DIR": str(folder), "PYTHONUTF8": "1", **variables}


def cads(folder, *arguments, **variables):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        env=environment(folder, **variables),
        capture_output=True,
        encoding="utf-8",
        timeout=180,
    )


@contextmanager
def serving(folder):
    """Yield the address of a running site."""
    command = [*COMMAND, "serve", "--port", "0"]
    with subprocess.Popen(
        command, env=environment(folder), stdout=subprocess.PIPE, text=True
    ) as site:
        try:
            yield re.search(r"http://\S+(?=/)", site.stdout.readline())[0]
        finally:
            site.terminate()
