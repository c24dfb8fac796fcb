"""The algebra of lp.md, on a symbolic program with a row of each relation."""

import pytest
from sympy import Matrix, symbols

from proofs.tools.polynomials import is_nonnegative

A = Matrix(3, 2, symbols("a:6"))
ROW_SIGNS = (1, 0, -1)  # <=, = and >=


def signed(name, signs):
    """A vector with these signs; None is any sign."""
    sizes, free = symbols(f"{name}:3", nonnegative=True), symbols(f"any_{name}:3", real=True)
    return Matrix([free[k] if sign is None else sign * sizes[k] for k, sign in enumerate(signs)])


def duality_gap(sense, nonnegative, dual_signs):
    """The most general b and c for which x is feasible, and y meets its columns."""
    x = signed("x", [1 if nonnegative else None] * 2)
    y = signed("y", dual_signs)
    b = A * x + signed("slack", ROW_SIGNS)
    c = A.T * y - sense * signed("excess", [1 if nonnegative else 0] * 2)
    return sense * (b.dot(y) - c.dot(x))


@pytest.mark.parametrize("nonnegative", [True, False])
@pytest.mark.parametrize("sense", [1, -1])
def test_weak_duality(sense, nonnegative):
    assert is_nonnegative(duality_gap(sense, nonnegative, [sense, None, -sense]))
    assert not is_nonnegative(duality_gap(sense, nonnegative, [sense, None, sense]))


def test_a_ray_keeps_every_row():
    t, x, ray = symbols("t", nonnegative=True), signed("x", [None] * 2), signed("r", [None] * 2)
    b = A * x + signed("slack", ROW_SIGNS)
    assert (b - A * (x + t * ray) - (b - A * x) - t * (-A * ray)).expand().is_zero_matrix
    # The slacks of x, and those of the ray for b = 0, have the signs of their rows.
    slacks = (b - A * x + t * signed("along", ROW_SIGNS)).expand()
    assert all(is_nonnegative(sign * slack) for sign, slack in zip(ROW_SIGNS, slacks, strict=True))
