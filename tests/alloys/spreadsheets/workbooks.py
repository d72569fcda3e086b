"""Build and modify XLSX files for tests."""

import io
import zipfile


def workbook_bytes(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def replace_in_parts(content, old, new):
    """Return a workbook with ``old`` replaced by ``new`` in each XML part. It must occur."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as parts, zipfile.ZipFile(output, "w") as archive:
        assert any(old in parts.read(name) for name in parts.namelist())
        for name in parts.namelist():
            archive.writestr(name, parts.read(name).replace(old, new))
    return output.getvalue()


def add_shared_string(content):
    """Return a workbook whose shared string number 0 is “shared”."""
    output = io.BytesIO(content)
    with zipfile.ZipFile(output, "a") as parts:
        parts.writestr("xl/shared.xml", "<sst><si><t>shared</t></si></sst>")
    link = b'<Relationship Id="s" Type="x/sharedStrings" Target="/xl/shared.xml"/></Relationships>'
    return replace_in_parts(output.getvalue(), b"</Relationships>", link)
