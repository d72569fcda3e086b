"""Validate, store and serve attached files.

A file is named by the hash of its content and is never deleted, so that any earlier state of a
dataset can be restored.
"""

import hashlib
import io
import os
import re
import tempfile
import warnings
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404

FOLDER = "attachments"
MAX_MEGAPIXELS = 50
IMAGE_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP")  # As Pillow names them.
CONVERTED_TO_PNG = ("TIFF", "BMP")  # Microscopes write these, but not every browser shows them.
# File suffixes of the formats that are stored unchanged. Pillow reports some JPEGs as MPO.
SUFFIXES = {"PNG": "png", "JPEG": "jpg", "MPO": "jpg", "GIF": "gif", "WEBP": "webp"}
MEDIA_TYPES = {
    "jpg": "image/jpeg",
    "pdf": "application/pdf",
    "png": "image/png",
    "gif": "image/gif",
    "webp": "image/webp",
}
FILE_NAME = re.compile(rf"[0-9a-f]{{64}}\.({'|'.join(MEDIA_TYPES)})")  # A SHA-256 and a suffix.


def folder() -> Path:
    """Return the folder that holds all attached files."""
    return Path(settings.MEDIA_ROOT) / FOLDER


def validate_upload(content: bytes) -> tuple[bytes, str]:
    """Return the content to store and its suffix, or raise ValidationError.

    The format is detected from the content. The browser's file name and media type are not trusted.
    """
    if not content.startswith(b"%PDF-"):
        return _validate_image(content)
    end_of_file = content[-2048:]
    if b"%%EOF" not in end_of_file:  # The marker that closes a complete PDF.
        raise ValidationError("This PDF is cut short. Save it again and upload the complete file.")
    return content, "pdf"


def _validate_image(content: bytes) -> tuple[bytes, str]:
    from PIL import Image  # Imported on first use, to keep start-up fast.

    too_large = f"The image is larger than the limit of {MAX_MEGAPIXELS} megapixels."
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # Our limit is lower.
            image = Image.open(io.BytesIO(content), formats=IMAGE_FORMATS)
        if image.width * image.height > MAX_MEGAPIXELS * 10**6:
            raise ValidationError(too_large)
        image.load()  # Decodes the whole image, so that a damaged one fails here.
        if image.format not in CONVERTED_TO_PNG:
            return content, SUFFIXES[image.format or ""]
        if getattr(image, "n_frames", 1) > 1:
            raise ValidationError("This TIFF has several pages. Attach each as its own image.")
        output = io.BytesIO()
        image.save(output, "PNG")
    except Image.DecompressionBombError:
        raise ValidationError(too_large) from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise ValidationError(
            "This is not a readable PNG, JPEG, GIF, WebP, TIFF, BMP or PDF."
        ) from None
    return output.getvalue(), "png"


def store(content: bytes, suffix: str) -> str:
    """Write a validated file to disk atomically, and return the name for ``Attachment.file``."""
    path = folder() / f"{hashlib.sha256(content).hexdigest()}.{suffix}"
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as temporary_file:
        temporary_file.write(content)
        temporary_file.flush()
        os.fsync(temporary_file.fileno())
    Path(temporary_file.name).replace(path)
    return f"{FOLDER}/{path.name}"


def file_response(name: str, download_stem: str) -> FileResponse:
    """Serve a stored file. The browser sees it as ``download_stem`` plus the file's suffix."""
    path = folder() / name
    if not FILE_NAME.fullmatch(name) or not path.is_file():
        raise Http404
    suffix = path.suffix.removeprefix(".")
    # A PDF can contain scripts, so it is downloaded rather than opened as a page of this site.
    response = FileResponse(
        path.open("rb"),
        as_attachment=suffix == "pdf",
        filename=f"{download_stem}.{suffix}",
        content_type=MEDIA_TYPES[suffix],
    )
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    response["Cache-Control"] = "private, no-cache"
    return response
