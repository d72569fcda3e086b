"""Split a parametrized sweep between ``make test`` and ``make test-all``."""

import pytest


def sweep(cases, quick):
    """Return the cases for ``parametrize``. Those not in ``quick`` run only with --exhaustive."""
    assert all(case in cases for case in quick)
    return [
        case if case in quick else pytest.param(case, marks=pytest.mark.exhaustive)
        for case in cases
    ]
