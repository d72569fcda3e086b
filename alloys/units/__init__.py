"""Parse and format every quantity. Inside the product all numbers are in the ``si`` units."""

from .formatting import convert, format_amount, format_number, format_quantity, shown_symbol
from .parsing import (
    Amount,
    QuantityError,
    is_bare,
    parse_amount,
    parse_quantity,
    parse_strain_amplitude,
    parse_unit,
)
from .table import ABSOLUTE_ZERO, KINDS, SYSTEMS, System, Unit

__all__ = [
    "ABSOLUTE_ZERO",
    "KINDS",
    "SYSTEMS",
    "Amount",
    "QuantityError",
    "System",
    "Unit",
    "convert",
    "format_amount",
    "format_number",
    "format_quantity",
    "is_bare",
    "parse_amount",
    "parse_quantity",
    "parse_strain_amplitude",
    "parse_unit",
    "shown_symbol",
]
