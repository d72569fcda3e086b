"""Tell a test temperature from that of a heat treatment, in a title, a note or a heading."""

import re
from typing import NamedTuple

from alloys.headings.temperatures import names_room_temperature
from alloys.headings.words import normalize

from .headings import HARDNESS_KINDS, ImportHeading

AMBIENT_CELSIUS = (10, 35)  # Laboratory temperatures. Wider than the search's room temperature.
MAX_TEXT_LENGTH = 1000
MOVE_TEMPERATURE = "Put the temperature in each property's heading, as in “UTS (MPa) @ 300 C”."

_TEMPERATURE = re.compile(
    r"(?<![\w.,])(-?\d{1,4}(?:[.,]\d+)?)(?:\s*(?:°|deg\w*\.?)\s*|\s?)([CF])\b"
)
# A setting with its unit first: “Temperature (°C): 300”.
_UNIT_FIRST = re.compile(
    r"[(\[]? ?(?:°|deg\w*\.? ?)([CF])\b ?[)\]]?[ :=]+(-?\d{1,4}(?:[.,]\d+)?)(?![\w.,])"
)
_PROCESS = (
    r"\b(?:(?:aus)?temper(?:ed|ing)|austeniti\w+|age(?:d|ing)|aging|anneal\w*|normali[sz]\w+"
    r"|quench\w*|solution\w*|stress.relie\w+|(?:heat.)?treat(?:ed|ment)|HIP\w*|homogeni\w+|cured"
    r"|pour\w*|cast(?:ing)?|tap(?:ped|ping)?|shake.?out|mou?ld|die|melt|furnace|ladle|preheat\w*"
    r"|\w*glüh\w*|angelassen|anlass\w*|ausgelagert|auslager\w*|vergüt\w*|gehärtet|gegossen|gieß\w*"
    r"|abstich\w*|wärmebehand\w*|tremp[eé]e?s?|revenus?|recuits?|vieilli\w*|coulée?s?)\b"
)
_DURATION = r"\d+(?:[.,]\d+)? ?(?:h|hrs?|hours?|min|minutes|Std)\b"
_LINK = rf"(?:[\s:=,/(]|\b(?:at|bei|à|to|from|for|temp\w*)\b|{_DURATION}|\d+ ?-)*"
_PROCESS_BEFORE = re.compile(rf"{_PROCESS}{_LINK}$", re.IGNORECASE)
_PROCESS_AFTER = re.compile(
    rf" ?(?:(?:for |[/x×,] ?)?{_DURATION}|(?=\w*ge\w+t\b|angelassen){_PROCESS})", re.IGNORECASE
)
# “Tested” or “Zugversuch”, but not “test bars” or “test report”.
_TEST = re.compile(
    r"\btest(?:ed|s|ing)?\b(?! (?:bar|piece|block|coupon|specimen|casting|report|cert))"
    r"|\bmeasured\b|geprüft|prüftemp|prüfung|versuch|\bessais?\b",
    re.IGNORECASE,
)
_IMPACT = re.compile(r"impact|charpy|\bCVN\b|\bK[VU]\d?\b|kerbschlag|résilience", re.IGNORECASE)
_HARDNESS = re.compile(r"hardness|härte|dureté", re.IGNORECASE)
_TENSILE = re.compile(r"tensile|tension|\bzug|traction", re.IGNORECASE)
# “T [°F]”, “Test temp.” or “Tested at”, but not “Shakeout temperature”
_TEST_TEMPERATURE_HEADING = re.compile(
    r"^(temp(erature)?|t)\b[\W_]*(deg\w*|º)?[\W_]*[cfk]?\W*$|test.*temp(\b|erature)"
    r"|temp(erature)?\b.*test|tested at|(prüf|pruef|versuchs).*temp|temp.*essai",
    re.IGNORECASE,
)
_TEMPERATURE_HEADING = re.compile(
    r"temp\b|temp[eé]ratur|(?<![\d ]) ?\(?\[?(?:°|\bdeg\w*\.?) ?[CF]\b", re.IGNORECASE
)


class StatedTemperatures(NamedTuple):
    """The temperatures (°C) in a text. Room temperature counts only as ``mentions_room``."""

    of_test: list[float]
    of_treatment: list[float]
    unclear: list[float]
    mentions_room: bool

    @property
    def may_be_of_test(self) -> list[float]:
        return self.of_test + self.unclear


def stated_temperatures(text: str) -> StatedTemperatures:
    """Sort the temperatures in a text by the words around them."""
    text = normalize(text[:MAX_TEXT_LENGTH])
    text = _UNIT_FIRST.sub(_with_unit_last, text)
    of_test: list[float] = []
    of_treatment: list[float] = []
    unclear: list[float] = []
    mentions_room = names_room_temperature(text)
    previous_end = 0
    for match in _TEMPERATURE.finditer(text):
        before = text[previous_end : match.start()][-100:]
        previous_end = match.end()
        degrees = float(match[1].replace(",", "."))
        celsius = degrees if match[2] == "C" else round((degrees - 32) / 1.8, 6)
        is_test = bool(_TEST.search(before))
        is_process_after = _PROCESS_AFTER.match(text, match.end())
        if is_ambient(celsius):
            mentions_room = True
        elif _PROCESS_BEFORE.search(before) or (is_process_after and not is_test):
            of_treatment.append(celsius)
        elif is_test and not re.search(r"\d ?(?:-|to|and|und|et|,|/) ?$", before):
            of_test.append(celsius)
        else:
            unclear.append(celsius)
    return StatedTemperatures(of_test, of_treatment, unclear, mentions_room)


def _with_unit_last(setting: re.Match[str]) -> str:
    if re.search(r"\d ?$", setting.string[: setting.start()]):  # As in “540 °C 8 h”.
        return setting[0]
    return f" {setting[2]} °{setting[1]}"


def is_ambient(celsius: float) -> bool:
    coldest, warmest = AMBIENT_CELSIUS
    return coldest <= celsius <= warmest


def is_about_impact(text: str) -> bool:
    return bool(_IMPACT.search(text))


def is_about_another_test(text: str, heading: ImportHeading) -> bool:
    """Return whether a text names the impact or the tensile test, and a property is not of it."""
    is_impact, is_tension = is_about_impact(text), bool(_TENSILE.search(text))
    if heading.is_impact():
        return is_tension and not is_impact
    if heading.quantity_kind() in HARDNESS_KINDS:
        return (is_impact or is_tension) and not _HARDNESS.search(text)
    return is_impact and not is_tension


def mentions_test(text: str) -> bool:
    return bool(_TEST.search(text))


def is_test_temperature_heading(text: str) -> bool:
    return bool(_TEST_TEMPERATURE_HEADING.search(text[:MAX_TEXT_LENGTH]))


def is_process_temperature_heading(text: str) -> bool:
    return bool(re.search(_PROCESS, text[:MAX_TEXT_LENGTH], re.IGNORECASE))


def is_temperature_heading(text: str) -> bool:
    """Return whether a heading names a temperature that is not that of a casting step."""
    text = normalize(text[:MAX_TEXT_LENGTH])
    return bool(_TEMPERATURE_HEADING.search(text)) and not is_process_temperature_heading(text)
