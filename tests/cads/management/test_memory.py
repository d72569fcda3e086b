"""``cads life`` explains that a file does not fit in memory."""

import sys

import pytest
from django.core.management import CommandError, call_command

from cads.management import memory

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux says what is free.")


def test_a_file_larger_than_the_free_memory_gets_a_clear_error(db, tmp_path, monkeypatch):
    import resource

    limit = resource.getrlimit(resource.RLIMIT_DATA)
    monkeypatch.setattr(memory, "free_memory", lambda: 200 * 10**6)
    path = tmp_path / "nodes.csv"
    with path.open("wb") as file:
        file.truncate(2 * 10**9)  # It takes no room on the disk.

    with pytest.raises(CommandError, match=r"not enough memory for .*nodes\.csv.*split its rows"):
        call_command("life", "65-45-12-as-cast-shah-tartaglia-2015", path)
    assert resource.getrlimit(resource.RLIMIT_DATA) == limit


def test_a_container_has_only_its_own_memory(tmp_path, monkeypatch):
    (tmp_path / "memory.max").write_text("0\n")
    on_the_machine = memory.free_memory()
    monkeypatch.setattr(memory, "CONTAINER_LIMITS", [tmp_path / "memory.max"])
    assert memory.free_memory() < on_the_machine
