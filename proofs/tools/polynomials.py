"""Identities and signs of rational functions.

To prove an inequality, write each hypothesis as a slack symbol that is at least 0. The claim is
then proved if its numerator and denominator have no coefficient below 0.
"""

from sympy import S, cancel, expand, fraction


def is_zero(expression) -> bool:
    return cancel(S(expression)) == 0


def is_nonnegative(expression) -> bool:
    """True only if it is at least 0 wherever it is defined. Its symbols must be nonnegative."""
    return all(
        coefficient >= 0 and monomial.is_nonnegative
        for part in fraction(cancel(S(expression)))
        for monomial, coefficient in expand(part).as_coefficients_dict().items()
    )


def is_positive(expression) -> bool:
    """As `is_nonnegative`, and some term of the numerator has only positive symbols."""
    numerator = expand(fraction(cancel(S(expression)))[0])
    return is_nonnegative(expression) and bool(numerator.is_positive)
