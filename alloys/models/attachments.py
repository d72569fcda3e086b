"""Check and store attached files. A file is named by its content and never deleted, so that any
earlier state of a dataset can be restored."""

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
MOST_PIXELS = 50 * 10**6
SUFFIXES = {"PNG": "png", "JPEG": "jpg", "MPO": "jpg", "GIF": "gif", "WEBP": "webp"}
CONVERTED = ("TIFF", "BMP")  # Microscopes write them, but browsers do not show them all.
MEDIA_TYPES = {"jpg": "image/jpeg", "pdf": "application/pdf"} | {
    s: f"image/{s}" for s in ("png", "gif", "webp")
}
FILE_NAME = re.compile(rf"[0-9a-f]{{64}}\.({'|'.join(MEDIA_TYPES)})")


def folder() -> Path:
    return Path(settings.MEDIA_ROOT) / FOLDER


def checked(content: bytes) -> tuple[bytes, str]:
    """Return the content to keep and its suffix. The uploaded name and type count for nothing."""
    if content.startswith(b"%PDF-"):
        if b"%%EOF" not in content[-2048:]:
            raise ValidationError("This PDF is cut short.")
        return content, "pdf"
    from PIL import Image  # Loaded on first use, to keep the start quick.

    too_large = ValidationError(
        f"The image is larger than the limit of {MOST_PIXELS // 10**6} megapixels."
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            image = Image.open(
                io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "WEBP", *CONVERTED]
            )
        if image.width * image.height > MOST_PIXELS:
            raise too_large
        image.load()
        if image.format not in CONVERTED:
            return content, SUFFIXES[image.format or ""]
        if getattr(image, "n_frames", 1) > 1:
            raise ValidationError("This TIFF has several pages. Attach each as its own image.")
        output = io.BytesIO()
        image.save(output, "PNG")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise ValidationError(
            "This is not a readable PNG, JPEG, GIF, WebP, TIFF, BMP or PDF."
        ) from None
    return output.getvalue(), "png"


def keep(content: bytes, suffix: str) -> str:
    """Store a checked file, and return the name that an attachment holds."""
    path = folder() / f"{hashlib.sha256(content).hexdigest()}.{suffix}"
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
    Path(draft.name).replace(path)
    return f"{FOLDER}/{path.name}"


def file_response(name: str, shown_as: str) -> FileResponse:
    path = folder() / name
    if not FILE_NAME.fullmatch(name) or not path.is_file():
        raise Http404
    suffix = path.suffix.removeprefix(".")
    # A PDF can hold script, so it is downloaded rather than opened as a page of this site.
    response = FileResponse(
        path.open("rb"),
        as_attachment=suffix == "pdf",
        filename=f"{shown_as}.{suffix}",
        content_type=MEDIA_TYPES[suffix],
    )
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    response["Cache-Control"] = "private, no-cache"
    return response
