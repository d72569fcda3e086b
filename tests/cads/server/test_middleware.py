import pytest
from django.test import RequestFactory

from alloys.web import throttling
from cads.server.middleware import use_forwarded_address
from tests.factories import HUB_IRON


@pytest.mark.parametrize(
    ("proxies", "header", "client"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "10.1.1.1, 192.0.2.1", "192.0.2.1"),
        (2, "10.1.1.1, 192.0.2.1, 10.0.0.2", "192.0.2.1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1:4711", "192.0.2.1"),
        (1, "[2001:db8::1:2:3:4]:4711", "2001:db8::/64"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_the_client_is_whom_our_own_proxies_saw(settings, proxies, header, client):
    settings.PROXIES = proxies
    request = RequestFactory().get("/", headers={"X-Forwarded-For": header})

    assert use_forwarded_address(throttling.client_of)(request) == client


@pytest.mark.django_db
def test_600_requests_pass_in_a_minute_and_the_next_waits_for_its_end(monkeypatch):
    request, now = RequestFactory().get("/"), throttling.time.time()

    def wait_at(seconds):
        monkeypatch.setattr(throttling.time, "time", lambda: now + seconds)
        return throttling.seconds_to_wait(request)

    assert {wait_at(n / 20) for n in range(600)} == {0}
    assert (wait_at(45.5), wait_at(60.5)) == (15, 0)


@pytest.mark.django_db
def test_pages_and_routes_share_the_limit_and_name_it(client, settings):
    settings.RATE_LIMIT = 1
    assert client.get("/fatigue/").status_code == 200

    for address in ("/identify/", f"/api/v1/datasets/{HUB_IRON}/export/csv/"):
        refused = client.get(address)
        assert (refused.status_code, "The limit is 1 calculations" in refused.text) == (429, True)
        assert 0 < int(refused["Retry-After"]) <= 60
    assert client.get(f"/fatigue/datasets/{HUB_IRON}/cyclic.csv").status_code == 200


def test_the_limit_applies_to_logged_in_users_too(reviewer, settings):
    settings.RATE_LIMIT = 1

    assert [reviewer.get("/fatigue/").status_code for _ in range(2)] == [200, 429]


@pytest.mark.django_db
@pytest.mark.parametrize("address", ["/", "/admin/login/", "/api/docs/", "/nothing/"])
def test_no_page_may_run_inline_or_foreign_code(client, address):
    policy = client.get(address)["Content-Security-Policy"]

    assert policy.startswith("default-src 'self';")
    assert "unsafe" not in policy
