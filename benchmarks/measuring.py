"""Time a request to a served site, and find searches of a given size."""

import http.client
import json
import os
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from sites import Server

TARGET = 10  # seconds for which an anonymous request may hold a worker
FIGURES = "fill=true&elastic_modulus=100+GPa&poisson_ratio=0.3&density=7000"  # No card is refused.


@dataclass(frozen=True)
class Request:
    path: str
    body: bytes | None = None
    media_type: str = "application/json"
    status: int = 200


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    content: bytes

    def __str__(self) -> str:
        return (
            f"{self.seconds:5.1f} s ({self.cpu_seconds:4.1f} s of CPU), "
            f"{self.seconds / TARGET:.2f} of the target"
        )


def cpu_seconds(server: Server) -> float:
    """Return the workers' processor time, which other programs on the machine do not inflate."""
    workers = Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()
    fields = (Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in workers)
    return sum(int(own[11]) + int(own[12]) for own in fields) / os.sysconf("SC_CLK_TCK")


def timed(server: Server, request: Request) -> Timing:
    token = "a" * 32  # The pages' forms want a cookie and a header that agree.
    headers = {
        "Content-Type": request.media_type,
        "Cookie": f"csrftoken={token}",
        "X-CSRFToken": token,
    }
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=300)) as connection:
        start, used = time.perf_counter(), cpu_seconds(server)
        connection.request("POST" if request.body else "GET", request.path, request.body, headers)
        answer = connection.getresponse()
        content = answer.read()
    if answer.status != request.status:
        raise SystemExit(f"{request.path[:200]} answered {answer.status}: {content[:300]!r}")
    return Timing(time.perf_counter() - start, cpu_seconds(server) - used, content)


def narrowed(server: Server, search: str, most: int) -> tuple[str, int]:
    """Bound the tensile strength until a search has at most ``most`` matches. Count them too."""

    def count(strength: float) -> int:
        path = f"/api/v1/datasets/?{search}&uts_min={strength}&page_size=1"
        return int(json.loads(server.request(path)[1])["count"])

    low, high = 0.0, 4096.0
    for _ in range(16):
        middle = (low + high) / 2
        low, high = (middle, high) if count(middle) > most else (low, middle)
    return f"{search}&uts_min={high}", count(high)
