import pytest


@pytest.fixture
def post(client, db):
    """Return a function that posts JSON to a fatigue route and checks the status."""

    def send(route, status=200, **body):
        response = client.post(f"/api/v1/fatigue/{route}/", body, content_type="application/json")
        assert response.status_code == status, response.content
        return response.json()

    return send
