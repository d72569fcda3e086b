"""The finder's long lists of choices. A template's loop takes five times as long over them."""

from collections.abc import Iterable, Mapping
from html import escape

from django import template
from django.utils.safestring import SafeString

from alloys.search.facets import Choice
from alloys.search.vocabulary import Measure

register = template.Library()


@register.filter
def checkboxes(choices: Iterable[Choice], name: str) -> str:
    return SafeString("\n".join(_checkbox(choice, escape(name)) for choice in choices))


def _checkbox(choice: Choice, name: str) -> str:
    key, detail = escape(choice.key), escape(choice.detail)
    title, small = (f' title="{detail}"', f" <small>{detail}</small>") if detail else ("", "")
    return (
        f'<label class="depth-{choice.depth}"{title}><input id="{name}-{key}" type="checkbox" '
        f'name="{name}" value="{key}"{" checked" * choice.selected}>'
        f"<span>{escape(choice.label)}{small}</span>"
        f"<data>{'' if choice.count is None else choice.count}</data></label>"
    )


@register.filter
def option_groups(groups: Mapping[str, Iterable[Measure]]) -> str:
    return SafeString(
        "".join(
            f'<optgroup label="{escape(group)}">'
            + "".join(f'<option value="{escape(m.key)}">{escape(m.label)}</option>' for m in own)
            + "</optgroup>"
            for group, own in groups.items()
        )
    )
