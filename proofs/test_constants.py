"""The paper's two constants. Balls compare as true only if all their points do."""

from flint import arb
from sympy import E, Rational, exp, log, simplify, solve, symbols

from proofs.tools.polynomials import is_positive


def test_the_factor_of_the_rounding():
    assert arb("2.403") < 2 * (1 / (2 * arb.const_e())).exp() < arb("2.404")


def test_the_factor_comes_from_the_minimum_of_2x_to_the_x():
    x = symbols("x", positive=True)
    logarithm = x * log(2 * x)
    assert solve(logarithm.diff(x), x) == [1 / (2 * E)]
    assert is_positive(logarithm.diff(x, 2))
    least = exp(logarithm.subs(x, 1 / (2 * E)))
    assert simplify(2 / least - 2 * exp(Rational(1, 2) / E)) == 0


def test_the_factor_of_the_hardness():
    assert arb("1.069") < (arb(8) / 7).sqrt() < arb("1.070")
