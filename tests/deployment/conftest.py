import sys
import tempfile
import uuid

import pytest

from tests.commands import cads

from .services import Cluster, find_pg_ctl


@pytest.fixture(scope="package")
def cluster():
    if sys.platform != "linux" or not find_pg_ctl():
        pytest.skip("needs Linux and PostgreSQL's server programs")
    with tempfile.TemporaryDirectory() as folder:
        server = Cluster(folder)
        server.start()
        try:
            yield server
        finally:
            server.stop()


@pytest.fixture(scope="package")
def template(cluster, tmp_path_factory):
    cluster.query("CREATE DATABASE started")
    made = cads(
        tmp_path_factory.mktemp("template"),
        *("createsuperuser", "--noinput", "--username=root", "--email="),
        DATABASE_URL=cluster.url("started"),
        DJANGO_SUPERUSER_PASSWORD="a long phrase",
    )
    assert made.returncode == 0, made.stderr
    return "started"


@pytest.fixture
def database(cluster, template):
    """Return the name of a database as it stands after a first start, with the user root."""
    name = f"test_{uuid.uuid4().hex}"
    cluster.query(f"CREATE DATABASE {name} TEMPLATE {template}")
    return name
