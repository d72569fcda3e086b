"""The selector's page and its downloads."""

import html
import io
import re

import pytest
from pypdf import PdfReader

from alloys.models import Source

pytestmark = pytest.mark.django_db
BRACKET = {"family": "ductile-iron", "weight": "40", "units": "us"}


def links(page, words):
    """Return the URL of each link on a page that has this text."""
    urls = re.findall(rf'href="([^"]*)"[^>]*>{words}<', page.text)
    return [html.unescape(url) for url in urls]


def values_in(page):
    """Return the text of each plain <dd>, which is how a page lists the part's requirements."""
    return [text.strip() for text in re.findall(r"<dd>([^<]*)</dd>", page.text)]


def test_the_page_opens_with_the_typical_limits_and_examples_that_work(client):
    page = client.get("/processes/")

    assert "Typical limits, over all metals" in page.text
    (example,) = links(page, "Thin zinc housing, 500,000 a year")
    assert "process=die-casting" in links(client.get(f"/processes/{example}"), "Find alloys")[0]


def test_a_result_leads_on_with_the_part_filled_in(client):
    page = client.get("/processes/", BRACKET)
    shared = "?family=ductile-iron&process=green-sand"

    assert f"/{shared}&include_unstated=true" in links(page, "Find alloys")
    assert f"/molds/{shared}" in links(page, "Mold materials")
    assert f"/metalcasters/{shared}&weight=40+lb" in links(page, "Metalcasters")
    assert "process=die-casting" not in page.text
    assert "65-45-12" in client.get(f"/{shared}&include_unstated=true").text


def test_switching_units_keeps_the_part(client):
    (switch,) = links(client.get("/processes/", BRACKET | {"tolerance": "±0.1"}), "SI")

    page = client.get(f"/processes/{switch}")

    assert "18.14 kg" in values_in(page)
    assert "±2.54 mm on 25.4 mm" in values_in(page)


def test_a_link_without_units_is_si_whatever_the_cookie_says(client):
    client.cookies["units"] = "us"

    assert "22.05 lb" in values_in(client.get("/processes/?weight=10"))


@pytest.mark.parametrize(("weight", "status"), [("40", 200), ("heavy", 400)])
def test_the_page_links_to_the_same_answer_as_json(client, weight, status):
    page = client.get("/processes/", {"weight": weight})

    url = f"/api/v1/processes/select/?weight={weight}&units=si"
    assert page["Link"] == f'<{url}>; rel="alternate"; type="application/json"'
    assert page.status_code == client.get(url).status_code == status


def test_an_empty_cell_holds_no_white_space_so_that_a_phone_hides_it(client):
    page = client.get("/processes/", BRACKET).text

    assert "<td></td>" in page
    assert not re.search(r"<td[^>]*>\s+</td>", page)


def test_a_part_that_nothing_suits_is_told_so(client):
    page = client.get("/processes/?family=gray-iron&size=500&tolerance=0.01")

    assert "no process meets all of these requirements" in page.text


def test_entered_and_stored_text_stays_text(client):
    Source.objects.filter(key="jrf").update(name="<b>Bold</b> {\\b")

    assert "<i>" not in client.get("/processes/?weight=<i>").text
    assert "<b>Bold" not in client.get("/processes/").text
    assert b"{\\b" not in client.get("/api/v1/processes/select/export/rtf/").getvalue()


def test_the_pdf_holds_the_verdicts_limits_and_citations(client):
    (url,) = links(client.get("/processes/", BRACKET), "PDF")

    pages = PdfReader(io.BytesIO(client.get(url).getvalue())).pages

    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for expected in ("Green sand: typical", "Die casting: unsuitable", "1 lb* to 200 lb*"):
        assert expected in text
    assert "International Journal of Metalcasting" in text


def test_the_rtf_holds_the_same(client):
    response = client.get("/api/v1/processes/select/export/rtf/", BRACKET)

    text = response.getvalue().decode("ascii")
    assert (response["Content-Type"], text[:6]) == ("application/rtf", "{\\rtf1")
    assert text.count("{") == text.count("}")
    assert "Green sand: typical" in text
    assert r"1\u160?lb* to 200\u160?lb*" in text


def test_another_format_is_refused(api):
    assert "pdf, rtf" in api("processes/select/export/docx/", 400)["format"][0]
