"""Run other people's card readers, which ``make readers`` installs in a separate environment."""

import json
import subprocess
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[2]
READERS_PYTHON = TESTS.parent / ".venv-readers" / "bin" / "python"


def close(expected):
    """Match a number, or a collection of numbers, to within 0.01 %."""
    return pytest.approx(expected, rel=1e-4, abs=0)


def run_reader(script, *paths):
    """Run a script of tests/solver_readers on files, and return the JSON that it prints last."""
    if not READERS_PYTHON.exists():
        pytest.skip("needs the independent readers: run make readers")
    command = [READERS_PYTHON, TESTS / "solver_readers" / script, *paths]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout.splitlines()[-1])
