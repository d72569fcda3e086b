"""Recognize the label of a row that sums up the rows above it, such as “Mean” or “SD”."""

import re
import unicodedata

MAX_LABEL_LENGTH = 60

# In lower case, without accents and punctuation.
_STATISTICS = (
    "totals?|subtotal|sum|summe|gesamt|somme|mean|average|avg|ave|aver|mittel|mittelwerte?|mw"
    "|durchschnitt|moyenne|moy|x ?bar|x ?quer|median|mediane|min|minimum|minimal|mini|max|maximum"
    "|maximal|maxi|range|spannweite|etendue|count|anzahl|nombre|n|sd|s d|rsd|std|stdev|stddev"
    "|(?:std|st|standard) ?(?:dev|deviation|error|err)|(?:standard|std) ?abw(?:eichung)?|stabw"
    "|ecart ?type|variance|varianz|cv|cov|coeff?(?:icient)? (?:of |de )?var(?:iation)?"
    "|variationskoeffizient|(?:[1-6] ?)?sigma|statistics|statistik|statistiques"
)
_WORDS_BEFORE = "grand|overall|arithmetic|rel|relative|abs|sample|series|batch"
_WORDS_AFTER = r"values?|wert|abs|rel|of all|(?:of|aus|de) \d+(?: \w+)?|n \d+|(?:\d )?(?:sd|s)"
_LABEL = re.compile(rf"(?:(?:{_WORDS_BEFORE}) )?(?:{_STATISTICS})(?: (?:{_WORDS_AFTER}))?")
# The case matters: “S” and “V” could name specimens.
_SYMBOLS = frozenset(["x̄", "X̄", "x̅", "X̅", "x¯", "<x>", "Ø", "ø", "⌀", "Σ", "∑", "σ", "s", "ν", "±"])


def is_summary_label(text: str) -> bool:
    """Tell whether a whole cell names a statistic. “Mean:” does, but “Mean stress” does not."""
    if len(text) > MAX_LABEL_LENGTH:
        return False
    if re.sub(r"[(\[]?%[)\]]?|[\s:=]", "", text) in _SYMBOLS:
        return True
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    words = re.findall(r"[^\W_]+", unaccented.casefold())
    return bool(_LABEL.fullmatch(" ".join(words)))
