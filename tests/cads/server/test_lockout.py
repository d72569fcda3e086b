from datetime import timedelta

from axes.models import AccessAttempt
from django.db.models import F


def test_trying_again_does_not_extend_the_15_minute_lockout(client, editor):
    def log_in(password):
        return client.post("/admin/login/", {"username": "edith", "password": password}).status_code

    def let_pass(minutes):
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))

    assert [log_in("wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    let_pass(14)
    assert (log_in("a long phrase"), log_in("wrong")) == (429, 429)
    let_pass(2)
    assert log_in("a long phrase") == 302
