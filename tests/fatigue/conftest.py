"""Fixtures that call the fatigue API."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.factories import MATERIAL_M


@pytest.fixture
def post(client, db):
    """Return a function that posts JSON to a fatigue route and checks the status."""

    def send(route, status=200, **body):
        response = client.post(f"/api/v1/fatigue/{route}/", body, content_type="application/json")
        assert response.status_code == status, response.content
        return response.json()

    return send


@pytest.fixture
def upload(client, db):
    """Return a function that posts a file, with MATERIAL_M's constants, and checks the status."""

    def send(route, content, status=200, **fields):
        file = SimpleUploadedFile("data.txt", content.encode())
        body = {"file": file, "constants": json.dumps(MATERIAL_M), **fields}
        response = client.post(f"/api/v1/fatigue/{route}/", body)
        assert response.status_code == status, response.getvalue()
        return response

    return send
