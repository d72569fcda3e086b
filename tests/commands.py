"""Run the real ``cads`` command in a process of its own."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

COMMAND = [sys.executable, "-m", "cads"]


def environment(folder, **variables):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("CADS_", "DATABASE_"))}
    # Without cached bytecode, each of the many processes that the tests start compiles all of CADS.
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)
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


@contextmanager
def serving_capped(folder, megabytes, cpu_seconds):
    """Yield the address of a site that fails past this much memory, and dies past this much CPU."""
    start = (
        "import resource, runpy;"
        f"resource.setrlimit(resource.RLIMIT_DATA, ({megabytes * 2**20},) * 2);"
        f"resource.setrlimit(resource.RLIMIT_CPU, ({cpu_seconds},) * 2);"
        "runpy.run_module('cads', run_name='__main__')"
    )
    # OpenBLAS reserves memory for each core, which would make the cap depend on the machine.
    variables = environment(folder, OPENBLAS_NUM_THREADS="1")
    command = [sys.executable, "-c", start, "serve", "--port", "0"]
    with subprocess.Popen(command, env=variables, stdout=subprocess.PIPE, text=True) as site:
        try:
            yield re.search(r"http://\S+(?=/)", site.stdout.readline())[0]
        finally:
            site.terminate()
