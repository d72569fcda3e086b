import gzip
import re
from unittest.mock import Mock

import pytest
from django.test import Client

from cads.server.static_files import StaticFilesStorage, collect_static_files

STYLE = "body { color: black; }\n" * 100


@pytest.fixture
def source(settings, tmp_path):
    """Return the path of the only static file, which stands in for the site's base.css."""
    path = tmp_path / "source" / "css" / "base.css"
    path.parent.mkdir(parents=True)
    path.write_text(STYLE)
    settings.STATICFILES_DIRS = [tmp_path / "source"]
    settings.STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]
    settings.STATIC_ROOT = tmp_path / "data" / "static"
    settings.WHITENOISE_AUTOREFRESH = False
    settings.STATIC_ROOT.parent.mkdir()
    return path


def start_and_fetch_style_sheet():
    collect_static_files()
    client = Client()
    address = re.search(r'/static/css/base[^"]*', client.get("/help/glossary/").text)[0]
    return address, client.get(address, headers={"Accept-Encoding": "gzip"})


@pytest.mark.django_db
def test_a_page_links_to_compressed_files_that_may_be_cached_for_a_year(source):
    _, response = start_and_fetch_style_sheet()

    assert gzip.decompress(response.getvalue()).decode() == STYLE
    assert int(re.search(r"max-age=(\d+)", response["Cache-Control"])[1]) >= 365 * 24 * 3600


@pytest.mark.django_db
def test_a_changed_file_gets_a_new_address_at_the_next_start(source):
    old_address, _ = start_and_fetch_style_sheet()
    assert start_and_fetch_style_sheet()[0] == old_address

    source.write_text(STYLE.replace("black", "white"))
    new_address, response = start_and_fetch_style_sheet()

    assert new_address != old_address
    assert b"white" in gzip.decompress(response.getvalue())


@pytest.mark.django_db
def test_the_site_keeps_its_style_if_the_files_cannot_be_written(source, monkeypatch, caplog):
    start_and_fetch_style_sheet()
    source.write_text(STYLE + "p { margin: 0; }")
    monkeypatch.setattr(StaticFilesStorage, "save", Mock(side_effect=OSError("The disk is full.")))

    address, response = start_and_fetch_style_sheet()

    assert (address, response.getvalue().decode()) == ("/static/css/base.css", source.read_text())
    assert "Cannot write compressed static files" in caplog.text
