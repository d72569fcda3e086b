"""Read settings from environment variables. A malformed value raises ImproperlyConfigured."""

import os
import secrets
import tempfile
from pathlib import Path
from typing import Any

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured

TRUE_WORDS = ("1", "true", "yes", "on")
FALSE_WORDS = ("", "0", "false", "no", "off")
# Notice a dead database server within seconds. The operating system's defaults take minutes.
POSTGRES_OPTIONS = {
    "connect_timeout": 5,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
}


def flag(name: str) -> bool:
    text = os.environ.get(name, "").strip().lower()
    if text not in TRUE_WORDS + FALSE_WORDS:
        raise ImproperlyConfigured(f"{name} must be true or false; got “{text}”.")
    return text in TRUE_WORDS


def whole_number(name: str, default: int, minimum: int = 1) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not text.isdecimal() or int(text) < minimum:
        raise ImproperlyConfigured(
            f"{name} must be a whole number of at least {minimum}; got “{text}”."
        )
    return int(text)


def comma_list(name: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, "").split(",") if item.strip()]


def data_folder() -> Path:
    """Return the folder for the SQLite database, attachments and secret key. Create it if new."""
    default = platformdirs.user_data_dir("casting-alloy-data-search", appauthor=False)
    folder = Path(os.environ.get("CADS_DATA_DIR") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot use {folder} as the data folder: {error.strerror}. Set CADS_DATA_DIR."
        ) from None
    return folder


def secret_key(folder: Path) -> str:
    """Return CADS_SECRET_KEY, or else a key that is generated once and kept in the folder."""
    if key := os.environ.get("CADS_SECRET_KEY"):
        return key
    path = folder / "secret_key"
    try:
        if not path.exists():
            _create_once(path, secrets.token_urlsafe(50))
        key = path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot store the secret key in {path}: {error.strerror}. Set CADS_DATA_DIR."
        ) from None
    if not key:
        raise ImproperlyConfigured(f"{path} is empty. Delete it to have a new key generated.")
    return key


def _create_once(path: Path, text: str) -> None:
    """Create a file atomically. If two server processes try at once, the first one wins."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as temporary:
        temporary.write(text)
    try:
        path.hardlink_to(temporary.name)
    except FileExistsError:
        pass
    except OSError:  # Not every file system has hard links.
        Path(temporary.name).replace(path)
    Path(temporary.name).unlink(missing_ok=True)


def database(folder: Path) -> dict[str, Any]:
    """Return Django's database settings: from DATABASE_URL, or else SQLite in the folder."""
    config: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "cads.sqlite3",
    }
    if url := os.environ.get("DATABASE_URL"):
        try:
            config = dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
        except ValueError:
            config = {"ENGINE": ""}  # Rejected below, like any unsupported database.
    if config["ENGINE"].endswith("sqlite3"):
        config["CONN_MAX_AGE"] = 60
        # Readers carry on during a write, and a second writer waits rather than fails.
        config["OPTIONS"] = {
            # A 1,000 KiB page cache: each thread has one, and the OS caches the file anyway.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-1000",
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        }
    elif not config["ENGINE"].endswith("postgresql"):
        # The message omits the URL, which may contain a password.
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://USER:PASSWORD@HOST/NAME."
        )
    else:
        config["OPTIONS"] = POSTGRES_OPTIONS | config.get("OPTIONS", {})
    return config
