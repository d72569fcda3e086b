"""Staff accounts, and the admin's forms filled in as a browser would send them."""

from html.parser import HTMLParser

from django.contrib.auth.models import Group, User
from django.test import Client


def staff_client(name, group):
    user = User.objects.create_user(name, password="a long phrase", is_staff=True)
    user.groups.add(Group.objects.get(name=group))
    client = Client()
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    client.user = user
    return client


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.fields, self.select, self.textarea = {}, None, None

    def handle_starttag(self, tag, attributes):
        attrs = dict(attributes)
        name, kind = attrs.get("name", ""), attrs.get("type")
        if "__prefix__" in name:
            self.select = None
        elif tag == "input" and name and kind not in ("submit", "file", "search"):
            if kind != "checkbox" or "checked" in attrs:
                self.fields[name] = attrs.get("value", "on" if kind == "checkbox" else "")
        elif tag == "select":
            self.select = name
        elif tag == "option" and self.select and "selected" in attrs:
            self.fields[self.select] = attrs["value"]
        elif tag == "textarea":
            self.textarea, self.fields[name] = name, ""

    def handle_data(self, text):
        if self.textarea:
            self.fields[self.textarea], self.textarea = text.removeprefix("\n"), None


def form_fields(page, status=200):
    assert page.status_code == status
    form = _Form()
    form.feed(page.text)
    return form.fields


def with_rows(fields, prefix, *rows):
    """Return a form's fields with rows added to one of its tables."""
    start = int(fields[f"{prefix}-TOTAL_FORMS"])
    added = {
        f"{prefix}-{start + n}-{name}": value
        for n, row in enumerate(rows)
        for name, value in row.items()
    }
    return fields | added | {f"{prefix}-TOTAL_FORMS": start + len(rows)}
