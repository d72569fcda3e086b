"""Build catalogues of several sizes in a scratch folder, and serve them on loopback."""

import argparse
import http.client
import os
import socket
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg2

BUNDLED = 630
SHOWN = ("uts", "yield_strength", "elongation", "hardness_brinell")
STAFF = """
user, _ = User.objects.get_or_create(username="benchmark", is_superuser=True)
print(Token.objects.get_or_create(user=user)[0].key)
"""


def options(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="for the catalogues, which later runs reuse")
    parser.add_argument(
        "--postgres", default="", help="a server's URL; databases cads_bench_* are made"
    )
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10, 100])
    return parser


@dataclass(frozen=True)
class Site:
    folder: Path
    database: str

    @property
    def vendor(self) -> str:
        return "PostgreSQL" if self.database else "SQLite"

    @property
    def environment(self) -> dict[str, str]:
        own = {"CADS_DATA_DIR": str(self.folder), "CADS_RATE_LIMIT": "1000000"}
        return os.environ | own | {"DATABASE_URL": self.database}

    def staff_token(self) -> str:
        command = [sys.executable, "-m", "cads", "shell", "-v0", "-c", STAFF]
        return subprocess.check_output(command, env=self.environment, text=True).strip()


def site_of(folder: Path, times: int, postgres: str = "") -> Site:
    name = f"cads_bench_{times}"
    own = folder / f"{'postgres' if postgres else 'sqlite'}-{times}"
    site = Site(own, postgres and f"{postgres.rpartition('/')[0]}/{name}")
    if not (own / "ready").exists():
        if postgres:
            with closing(psycopg2.connect(postgres)) as server:
                server.autocommit = True
                server.cursor().execute(f"CREATE DATABASE {name}")
        maker = Path(__file__).with_name("synthetic.py")
        subprocess.run([sys.executable, maker, str(times)], env=site.environment, check=True)
        (own / "ready").touch()
    return site


def site_and_cases(description: str | None) -> tuple[Site, list[str]]:
    """Return the largest site that the command line names, and the words that choose cases."""
    parser = options(description)
    parser.add_argument("--only", nargs="+", default=[""], help="words in the cases' names")
    given = parser.parse_args()
    site = site_of(given.folder, max(given.times), given.postgres)
    print(f"{site.vendor}, {max(given.times)} times the bundled catalogue")
    return site, given.only


def flat_table(site: Site) -> Path:
    """Write the datasets as one indexed table, with the columns that the finder shows."""
    path = site.folder / "flat.db"
    path.unlink(missing_ok=True)
    numbers = ", ".join(
        f"(SELECT number FROM cads.alloys_indexentry WHERE dataset_id = d.id AND key = '{key}' "
        f"AND is_room ORDER BY rank, id LIMIT 1) AS {key}"
        for key in SHOWN
    )
    columns = ", ".join(f"{key} REAL" for key in SHOWN)
    with closing(sqlite3.connect(path)) as flat:
        flat.execute("ATTACH ? AS cads", [str(site.folder / "cads.sqlite3")])
        flat.executescript(f"""
            CREATE TABLE datasets (slug TEXT PRIMARY KEY, grade TEXT, condition TEXT,
                standard TEXT, family TEXT, process TEXT, source TEXT, {columns});
            INSERT INTO datasets SELECT d.slug, g.name, d.condition, d.standard, f.name, p.name,
                s.name, {numbers}
            FROM cads.alloys_dataset d JOIN cads.alloys_grade g ON g.id = d.grade_id
            JOIN cads.alloys_family f ON f.id = g.family_id
            JOIN cads.alloys_source s ON s.id = d.source_id
            LEFT JOIN cads.alloys_process p ON p.id = d.process_id;
        """)
        for column in (*SHOWN, "family", "process", "source"):
            flat.execute(f"CREATE INDEX by_{column} ON datasets ({column})")
        flat.execute("ANALYZE main")
    return path


@dataclass(frozen=True)
class Server:
    port: int
    pid: int

    def request(
        self, path: str, method: str = "GET", body: str | None = None, **headers: str
    ) -> tuple[int, bytes]:
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(
                method, path, body, {k.replace("_", "-"): v for k, v in headers.items()}
            )
            answer = connection.getresponse()
            return answer.status, answer.read()

    def seconds(self, path: str) -> float:
        start = time.perf_counter()
        status, content = self.request(path)
        if status != 200:
            sys.exit(f"{path} answered {status}: {content[:300]!r}")
        return time.perf_counter() - start

    def peak_megabytes(self) -> float:
        """Return the highest resident memory so far of any worker. Linux only."""
        workers = Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split()
        texts = (Path(f"/proc/{pid}/status").read_text() for pid in workers)
        return max(int(text.partition("VmHWM:")[2].split()[0]) for text in texts) / 1024


@contextmanager
def running(command: list[str], environment: dict[str, str], probe: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [part.replace("PORT", str(port)) for part in command]
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        try:
            server = Server(port, process.pid)
            while process.poll() is None:
                try:
                    server.request(probe)
                    break
                except OSError:
                    time.sleep(0.2)
            yield server
        finally:
            process.terminate()


@contextmanager
def serving(site: Site, workers: int = 1) -> Iterator[Server]:
    """Run the container's start-up command."""
    command = [sys.executable, "-m", "gunicorn", "-c", "python:cads.gunicorn"]
    with running(
        [*command, "-b", "127.0.0.1:PORT", "-w", str(workers)], site.environment, "/healthz"
    ) as server:
        yield server
