"""Time one request to a running site, in both elapsed and processor time."""

import http.client
import os
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from sites import Server

TARGET_SECONDS = 10  # The longest that an anonymous request may occupy a worker.


@dataclass(frozen=True)
class Request:
    """A request to time. It is a POST if it has a body, and otherwise a GET."""

    path: str
    body: bytes | None = None
    media_type: str = "application/json"
    expected_status: int = 200


@dataclass(frozen=True)
class Timing:
    """How long a request took, and the content of its response."""

    seconds: float
    cpu_seconds: float
    content: bytes

    def __str__(self) -> str:
        return (
            f"{self.seconds:5.1f} s ({self.cpu_seconds:4.1f} s of CPU), "
            f"{self.seconds / TARGET_SECONDS:.2f} of the target"
        )


def cpu_seconds(server: Server) -> float:
    """Return the workers' processor time, which other programs on the machine do not inflate."""
    ticks = 0
    for pid in server.worker_pids():
        # The fields after the program's name, which is in brackets. See proc(5).
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        ticks += int(fields[11]) + int(fields[12])  # User time and system time.
    return ticks / os.sysconf("SC_CLK_TCK")


def time_request(server: Server, request: Request) -> Timing:
    """Send a request and time it. Exit if the status is not the expected one."""
    csrf_token = "a" * 32  # Django's CSRF check only needs the cookie and the header to match.
    headers = {
        "Content-Type": request.media_type,
        "Cookie": f"csrftoken={csrf_token}",
        "X-CSRFToken": csrf_token,
    }
    method = "POST" if request.body else "GET"
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=300)) as connection:
        start = time.perf_counter()
        cpu_start = cpu_seconds(server)
        connection.request(method, request.path, request.body, headers)
        response = connection.getresponse()
        content = response.read()
    if response.status != request.expected_status:
        raise SystemExit(f"{request.path[:200]} answered {response.status}: {content[:300]!r}")
    return Timing(time.perf_counter() - start, cpu_seconds(server) - cpu_start, content)
