"""The tools must be able to say no."""

from random import Random

import pytest
from sympy import Eq, Max, Min, Ne, Not, Or, Symbol, symbols

import exactmarket as em
from proofs.tools.linear_logic import follows, satisfiable
from proofs.tools.polynomials import is_nonnegative, is_positive, is_zero

x, y, z = symbols("x y z")


def test_strict_and_weak_inequalities_differ():
    assert satisfiable(x <= y, y <= z, z <= x)
    assert not satisfiable(x <= y, y < z, z <= x)
    assert not satisfiable(Eq(x, y), Eq(y, z), Ne(x, z))


def test_minima_and_negations_are_split_into_cases():
    assert follows(Eq(Min(x, y) + Max(x, y), x + y))
    assert not follows(Eq(Min(x, y), x))
    assert follows(Not(Or(x < 0, y < 0)), Min(x, y) >= 0)


def test_nothing_follows_from_premises_that_cannot_hold():
    assert not follows(x > 0, x > 1, x < 1)


def test_a_formula_outside_arithmetic_is_refused():
    with pytest.raises(ValueError, match="not a formula"):
        satisfiable(Or(x, y > 0))


def test_elimination_agrees_with_the_certified_simplex():
    random, seen = Random(0), set()
    for _ in range(40):
        rows, formulas = [], []
        for relation in random.choices(["<=", "<=", "<=", "="], k=5):
            a, b = [random.randint(-2, 2) for _ in range(3)], random.randint(-3, 2)
            left = a[0] * x + a[1] * y + a[2] * z
            rows.append({"a": a, "rel": relation, "b": b})
            formulas.append(Eq(left, b) if relation == "=" else left <= b)
        program = {"sense": "min", "c": [0] * 3, "constraints": rows, "x_nonnegative": False}
        seen.add(feasible := em.lp(program).status != "infeasible")
        assert satisfiable(*formulas) == feasible
    assert seen == {True, False}


def test_a_sign_is_claimed_only_with_a_proof():
    a, b = Symbol("a", positive=True), Symbol("b", nonnegative=True)
    assert is_positive((a + b) / a)
    assert is_nonnegative(b / a)
    assert not is_positive(b / a)
    assert not any(map(is_nonnegative, (a - b, 1 / (a - b), a * x)))
    assert not is_zero((a + b) ** 2 - a**2 - b**2)
