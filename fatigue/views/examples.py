"""Tell a worked example's values from the user's own, so that they never override them.

A calculator opens with an example in its form. The hidden input ``example`` lists the inputs that
still hold the example's values. A page clears such a value as soon as the user gives something
that it would override, or that it does not belong with.
"""

from collections.abc import Iterable, Mapping

from django.http import QueryDict


class Example:
    """A worked example, and what is left of it in a request's parameters, which it changes."""

    def __init__(self, values: Mapping[str, str], params: QueryDict) -> None:
        self.values = values
        self.params = params
        self.names: set[str] = set()  # The inputs that still hold the example's values.
        self.cleared: list[str] = []  # The inputs cleared since the user last saw the form.
        self._was_shown = False

    def fill_in(self) -> None:
        """Put the example's values in the inputs that the request does not give."""
        for name, text in self.values.items():
            if name not in self.params:
                self.params[name] = text
                self.names.add(name)

    def recognize(self, names: Iterable[str]) -> None:
        """Take those of the named inputs that the user has not changed as the example's."""
        self.names = {name for name in names if self.is_unchanged(name)}
        self._was_shown = True

    def recognize_listed(self) -> None:
        """Recognize the inputs that the parameter ``example`` lists. "true" lists them all."""
        listed = str(self.params["example"])
        self.recognize(self.values if listed == "true" else listed.split())

    def is_unchanged(self, name: str) -> bool:
        """Return whether an input has the example's text. Browsers change line endings."""
        text = str(self.params.get(name, ""))
        return name in self.values and text.split() == self.values[name].split()

    def clear(self, *names: str) -> None:
        """Clear those of the named inputs that still hold the example's values."""
        for name in names:
            if name in self.names:
                self.names.remove(name)
                self.params[name] = ""
                if self._was_shown:
                    self.cleared.append(name)

    def list_names(self) -> None:
        """Set the parameter ``example``, for the form and for links."""
        self.params["example"] = " ".join(sorted(self.names))
