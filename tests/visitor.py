"""A client of a running site, which keeps cookies and sends forms as a browser does."""

import json
import urllib.request
from dataclasses import dataclass
from http.cookiejar import CookieJar
from urllib.error import HTTPError

TIMEOUT = 240  # seconds; far above what any request should take


@dataclass
class Answer:
    status_code: int
    content: bytes

    @property
    def text(self):
        return self.content.decode()

    def json(self):
        return json.loads(self.content)


class Visitor:
    def __init__(self, address):
        self.address, self.cookies = address, CookieJar()
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        )

    def get(self, path):
        return self._send(path, None, {})

    def post_json(self, path, **body):
        return self._send(path, json.dumps(body).encode(), {"Content-Type": "application/json"})

    def post(self, path, fields):
        """Send a form. A field that holds bytes is a file."""
        parts = []
        for name, content in fields.items():
            is_file = isinstance(content, bytes)
            head = f'--edge\r\nContent-Disposition: form-data; name="{name}"'
            if is_file:
                head += '; filename="upload"'
            head += "\r\n\r\n"
            parts += [head.encode(), content if is_file else str(content).encode(), b"\r\n"]
        headers = {
            "Content-Type": "multipart/form-data; boundary=edge",
            "X-CSRFToken": next((c.value for c in self.cookies if c.name == "csrftoken"), ""),
        }
        return self._send(path, b"".join([*parts, b"--edge--\r\n"]), headers)

    def _send(self, path, body, headers):
        request = urllib.request.Request(self.address + path, body, headers)
        try:
            answer = self.opener.open(request, timeout=TIMEOUT)
        except HTTPError as refusal:
            answer = refusal
        with answer:
            return Answer(answer.status, answer.read())
