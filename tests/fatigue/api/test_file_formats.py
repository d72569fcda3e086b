"""The calculators take binary files as well as text."""

from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

RPC3_FILE = Path(__file__).parents[2] / "cases" / "fatigue" / "h11-rpc3.rsp"


def test_an_rpc3_history_gives_the_life_that_scipy_finds_for_its_loads(client, db):
    body = {
        "file": SimpleUploadedFile("upload", RPC3_FILE.read_bytes()),
        "dataset": "65-45-12-as-cast-shah-tartaglia-2015",
    }
    answer = client.post("/api/v1/fatigue/damage/", body).json()
    assert answer["blocks"] == pytest.approx(377_227, abs=1)
