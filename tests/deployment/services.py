"""Start a temporary PostgreSQL cluster, and run the container's command against it."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from pathlib import Path
from urllib.parse import urlencode

import psycopg2
import yaml

from tests.commands import environment

ROOT = Path(__file__).parent.parent.parent
DOCKERFILE = (ROOT / "Dockerfile").read_text()
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
HOST = "cads.example.org"
SECRETS = {
    "POSTGRES_PASSWORD": "unused, as the cluster trusts loopback",
    "CADS_SECRET_KEY": "a key for the tests 0123456789 abcdefghijklmnopqrstuvwxyz",
    "CADS_ALLOWED_HOSTS": HOST,
}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def wait_until(condition, seconds=180):
    """Return the condition's first true result. The time is a cap, not a measurement."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "It never came about."
        time.sleep(0.02)
    return result


def find_pg_ctl():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"))
    return debian[-1] if debian else shutil.which("pg_ctl")


class Cluster:
    def __init__(self, folder):
        self.folder, self.port = Path(folder), free_port()
        self.owner = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
        if self.owner:
            shutil.chown(folder, self.owner)
        self._control("init", "-o", "--auth=trust --username=cads --encoding=UTF8 --no-sync")

    def _control(self, *arguments):
        command = [find_pg_ctl(), "--silent", "-D", self.folder / "data", *arguments]
        subprocess.run(command, user=self.owner, cwd=self.folder, check=True)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self.folder}"
        self._control("start", "-l", self.folder / "log", "-o", options)

    def stop(self, mode="immediate"):
        self._control("stop", "-m", mode)

    def url(self, name):
        return f"postgres://cads@127.0.0.1:{self.port}/{name}"

    def query(self, statement, name="postgres"):
        with closing(psycopg2.connect(self.url(name))) as connection:
            connection.autocommit = True
            cursor = connection.cursor()
            cursor.execute(statement)
            return cursor.fetchall() if cursor.description else None


def container_variables(database, **changes):
    """Return what the compose file gives the site, with our database in place of its own."""

    def substituted(text):
        return re.sub(r"\$\{(\w+):[-?](.*)\}", lambda m: SECRETS.get(m[1], m[2]), text)

    given = COMPOSE["services"]["site"]["environment"]
    variables = {name: substituted(text) for name, text in given.items()}
    return variables | {"DATABASE_URL": database, **changes}


@dataclass
class Container:
    process: subprocess.Popen
    port: int
    folder: Path

    def is_healthy(self):
        assert self.process.poll() is None, (self.folder / "errors").read_text()
        _, _, *probe = COMPOSE["services"]["site"]["healthcheck"]["test"]
        command = [sys.executable, *probe, str(self.port)]
        return subprocess.run(command, capture_output=True).returncode == 0

    def workers(self):
        pid = self.process.pid
        return [
            int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        ]


@contextmanager
def container(folder, database, **changes):
    """Run the Dockerfile's command, but on a free loopback port."""
    program, *arguments = json.loads(re.search(r"^CMD (.*)", DOCKERFILE, re.MULTILINE)[1])
    port = free_port()
    arguments[arguments.index("0.0.0.0:8000")] = f"127.0.0.1:{port}"
    folder.mkdir(exist_ok=True)
    with (
        (folder / "output").open("w") as output,
        (folder / "errors").open("w") as errors,
        subprocess.Popen(
            [Path(sys.executable).with_name(program), *arguments],
            cwd=folder,
            env=environment(folder, **container_variables(database, **changes)),
            stdout=output,
            stderr=errors,
        ) as process,
    ):
        try:
            yield Container(process, port, folder)
        finally:
            process.terminate()


class Visitor:
    """A browser's requests, as a proxy that ends TLS passes them on."""

    def __init__(self, address="192.0.2.1"):
        self.address, self.cookies = address, SimpleCookie()

    def request(self, site, path, body=None, **headers):
        sent = {
            "Host": HOST,
            "Origin": f"https://{HOST}",
            "X-Forwarded-For": self.address,
            "X-Forwarded-Proto": "https",
            "Cookie": "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items()),
        }
        if token := self.cookies.get("csrftoken"):
            sent["X-CSRFToken"] = token.value
        if isinstance(body, dict):
            body, sent["Content-Type"] = urlencode(body), "application/x-www-form-urlencoded"
        sent |= {name.replace("_", "-"): text for name, text in headers.items()}
        with closing(HTTPConnection("127.0.0.1", site.port, timeout=180)) as connection:
            connection.request("GET" if body is None else "POST", path, body, sent)
            answer = connection.getresponse()
            answer.text, answer.status_code = answer.read().decode(), answer.status
        for cookie in answer.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return answer

    def log_in(self, site, password):
        self.request(site, "/admin/login/")
        return self.request(site, "/admin/login/", {"username": "root", "password": password})
