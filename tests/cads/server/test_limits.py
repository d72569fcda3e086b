"""Each published limit, at it and one past it, on a real server with capped memory and CPU time."""

import csv
import io
import re
import shutil
import zipfile

import openpyxl
import pypdf
import pytest
from PIL import Image

from tests.commands import cads, serving_capped
from tests.staff import form_fields, with_rows
from tests.visitor import Visitor

pytestmark = pytest.mark.exhaustive

RAINFLOW, EXPORT = "/api/v1/fatigue/rainflow/", "/api/v1/datasets/export"
IMPORT = "/admin/alloys/dataset/import/"
HEADINGS = "Family,Grade,Sample,Source,UTS (MPa),E (GPa)\n"
ONE_CYCLE = [{"range": 200, "mean": 0, "count": 1}]


def datasets(count, source):
    """Return a table of datasets whose strengths are 500.01, 500.02 and so on."""
    rows = (
        f"ductile-iron,L{n % 20},Heat {n},{source},{500 + n / 100:.2f},170\n"
        for n in range(1, count + 1)
    )
    return (HEADINGS + "".join(rows)).encode()


def first(count):
    return f"source=limits&uts_max={500 + count / 100:.2f}"


@pytest.fixture(scope="module")
def folder(started_once, tmp_path_factory):
    data = shutil.copytree(started_once, tmp_path_factory.mktemp("limits") / "data")
    table = data / "datasets.csv"
    table.write_bytes(datasets(5001, "Limits"))
    account = ("createsuperuser", "--noinput", "--username", "root", "--email", "")
    for done in (
        cads(data, "import", table, "--publish"),
        cads(data, *account, DJANGO_SUPERUSER_PASSWORD="a long phrase"),
    ):
        assert done.returncode == 0, done.stderr
    return data


@pytest.fixture(scope="module")
def site(folder):
    """A server for uploads, which it may hold in memory several times over."""
    with serving_capped(folder, megabytes=1500, cpu_seconds=300) as address:
        yield address


@pytest.fixture(scope="module")
def reader(folder):
    """A visitor of a server with little memory. The cap counts the stacks of its threads too."""
    with serving_capped(folder, megabytes=350, cpu_seconds=200) as address:
        yield Visitor(address)


@pytest.fixture
def visitor(site):
    return Visitor(site)


@pytest.fixture(scope="module")
def staff(site):
    visitor = Visitor(site)
    fields = form_fields(visitor.get("/admin/login/?next=/admin/"))
    page = visitor.post("/admin/login/", fields | {"username": "root", "password": "a long phrase"})
    assert "Log out" in page.text
    return visitor


def assert_refused(answer, limit, status=400):
    assert (answer.status_code, limit in answer.text) == (status, True), answer.text[:500]


def padded_history(size):
    rows = b"Stress,Step\n" + b"".join(b"%d,%s\n" % (100, b"x" * 99_000) for _ in range(500))
    rows += (b"-100," + b"x" * 99_000 + b"\n") * 5
    return rows + b"-100,".ljust(size - len(rows), b"x")


def test_an_upload_of_50_mb_is_read(visitor):
    answer = visitor.post(RAINFLOW, {"file": padded_history(50_000_000), "repeating": "true"})
    assert answer.json()["cycles"] == ONE_CYCLE


def test_an_upload_one_byte_larger_is_refused(visitor):
    assert_refused(visitor.post(RAINFLOW, {"file": padded_history(50_000_001)}), "50 MB")


def test_a_much_larger_upload_is_refused_before_it_is_parsed(visitor):
    assert_refused(visitor.post(RAINFLOW, {"file": bytes(52_000_000)}), "50 MB", 413)


def workbook_unpacking_to(size):
    """Return a history whose sheet is filled up with notes, all of which have to be read."""
    book, frame, output = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in (["Stress", "Step"], *[[100]] * 60):
        book.active.append(row)
    book.save(frame)
    sheet = "xl/worksheets/sheet1.xml"
    row = b'<row><c><v>-100</v></c><c t="str"><v>' + b"x" * 30_000 + b"</v></c></row>"
    with (
        zipfile.ZipFile(frame) as parts,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        rows, spaces = divmod(size - sum(part.file_size for part in parts.infolist()), len(row))
        for name in set(parts.namelist()) - {sheet}:
            archive.writestr(name, parts.read(name))
        head, end, tail = parts.read(sheet).partition(b"</sheetData>")
        with archive.open(sheet, "w") as part:
            part.writelines([head, *[row] * rows, b" " * spaces, end, tail])
        assert sum(part.file_size for part in archive.infolist()) == size
    return output.getvalue()


def test_a_workbook_of_300_mb_unpacked_is_read(visitor):
    fields = {"file": workbook_unpacking_to(300_000_000), "repeating": "true"}
    assert visitor.post(RAINFLOW, fields).json()["cycles"] == ONE_CYCLE


def test_a_workbook_one_byte_larger_is_refused(visitor):
    assert_refused(visitor.post(RAINFLOW, {"file": workbook_unpacking_to(300_000_001)}), "300 MB")


def attach_image(staff, title, width, height):
    image, path = io.BytesIO(), "/admin/alloys/dataset/1/change/"
    Image.new("RGB", (width, height), "gray").save(image, "PNG", compress_level=1)
    row = {"kind": "micrograph", "title": title, "upload": image.getvalue()}
    answer = staff.post(path, with_rows(form_fields(staff.get(path)), "attachments", row))
    return answer, title in form_fields(staff.get(path)).values()


def test_an_image_of_50_megapixels_is_attached(staff):
    answer, is_stored = attach_image(staff, "At the limit", 10_000, 5_000)
    assert is_stored, re.findall(r"errorlist.*", answer.text)


def test_an_image_one_pixel_larger_is_refused(staff):
    answer, is_stored = attach_image(staff, "Past the limit", 14_041, 3_561)
    assert_refused(answer, "50 megapixels", 200)
    assert not is_stored


def test_an_import_of_50000_datasets_runs(staff):
    """A preview is the whole import, rolled back."""
    page = staff.post(IMPORT, {"file": datasets(50_000, "Import")})
    assert "Confirm the import" in page.text, page.text[-2000:]
    assert "50,000 created" in page.text


def test_an_import_of_one_more_is_refused(staff):
    page = staff.post(IMPORT, {"file": datasets(50_001, "Import")})
    assert_refused(page, "limit of 50,000 datasets", 200)
    assert "Confirm the import" not in page.text


def send_history(visitor, form, count):
    """Send a history in which every point is a peak or a valley."""
    points, path = ([300, -300] * count)[:count], "/api/v1/fatigue/damage/"
    dataset = "65-45-12-as-cast-shah-tartaglia-2015"
    if form == "json":
        return visitor.post_json(path, dataset=dataset, history=points)
    shape = {"csv": "{},{}.5", "decimal commas": "{};{},5"}[form]
    lines = [f"Time{shape[2]}Stress (MPa)", *map(shape.format, range(count), points)]
    return visitor.post(path, {"dataset": dataset, "file": "\n".join(lines).encode()})


FORMS = ["json", "csv", "decimal commas"]


@pytest.mark.parametrize("form", FORMS)
def test_a_history_of_2_million_points_is_counted(visitor, form):
    assert send_history(visitor, form, 2_000_000).json()["loops"] == 1_000_000


@pytest.mark.parametrize("form", FORMS)
def test_a_history_of_one_more_is_refused(visitor, form):
    assert_refused(send_history(visitor, form, 2_000_001), "limit of 2,000,000")


def test_a_page_holds_500_results(reader):
    assert len(reader.get("/api/v1/datasets/?page_size=500").json()["results"]) == 500


def test_a_page_of_501_is_refused(reader):
    assert "500" in reader.get("/api/v1/datasets/?page_size=501").json()["page_size"][0]


def compared(reader, count):
    found = reader.get(f"/api/v1/datasets/?has=temperature_data&page_size={count}").json()
    slugs = [row["slug"] for row in found["results"]]
    assert len(slugs) == count
    return slugs, "&".join(f"dataset={slug}" for slug in slugs)


def test_12_datasets_are_compared(reader):
    slugs, query = compared(reader, 12)
    page, pdf = reader.get(f"/compare/?{query}"), reader.get(f"/api/v1/compare/export/pdf/?{query}")
    assert (page.status_code, pdf.status_code) == (200, 200)
    assert all(f"/datasets/{slug}/" in page.text for slug in slugs)
    assert "12. " in "".join(
        p.extract_text() for p in pypdf.PdfReader(io.BytesIO(pdf.content)).pages
    )


@pytest.mark.parametrize("path", ["/compare/", "/api/v1/compare/export/pdf/"])
def test_13_are_refused(reader, path):
    assert_refused(reader.get(f"{path}?{compared(reader, 13)[1]}"), "At most 12")


def _counter(text):
    return lambda content: content.count(text)


def _summary_rows(content):
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
    return len(list(book["Summary"].iter_rows(min_row=2, max_col=1)))


def _csv_slugs(content):
    return len({row["Slug"] for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))})


COUNTERS = {
    "abaqus": _counter(b"\n*MATERIAL, NAME="),
    "calculix": _counter(b"\n*MATERIAL, NAME="),
    "ansys-apdl": _counter(b"\nMP,EX,"),
    "ansys-workbench": _counter(b"</Material>"),
    "nastran": _counter(b"\nMAT1*"),
    "ls-dyna": _counter(b"\n*MAT_ELASTIC_TITLE"),
    "solidworks": _counter("</material>".encode("utf-16-le")),
    "freecad": lambda content: len(zipfile.ZipFile(io.BytesIO(content)).namelist()),
    "csv": _csv_slugs,
    "xlsx": _summary_rows,
    "json": _counter(b'\n  "slug": '),
}


@pytest.mark.parametrize("key", COUNTERS)
def test_an_export_holds_5000_datasets_and_no_more(reader, key):
    answer = reader.get(f"{EXPORT}/{key}/?{first(5000)}&fill=true")
    assert answer.status_code == 200, answer.text
    assert COUNTERS[key](answer.content) == 5000
    assert_refused(reader.get(f"{EXPORT}/{key}/?{first(5001)}&fill=true"), "at most 5,000")


@pytest.mark.parametrize("key", ["pdf", "rtf"])
def test_a_document_holds_50_datasheets_and_no_more(reader, key):
    answer = reader.get(f"{EXPORT}/{key}/?{first(50)}")
    pages = pypdf.PdfReader(io.BytesIO(answer.content)).pages if key == "pdf" else []
    text = "".join(page.extract_text() for page in pages) or answer.text
    assert len(set(re.findall(r"CADS dataset (\S+),", text))) == 50
    assert_refused(reader.get(f"{EXPORT}/{key}/?{first(51)}"), "at most 50")
