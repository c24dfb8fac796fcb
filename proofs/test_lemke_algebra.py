"""The algebra of lemke.md: Todd's signs, and what they say about a pivot."""

from functools import cache
from itertools import product
from random import Random

import pytest
from sympy import QQ, Matrix, eye, sign, symbols
from sympy.polys.matrices import DomainMatrix

import exactmarket as em

EPSILON = {"z": 1, "w": -1}


def bases(size):
    """Each has "z", "w" or "z0" in the place of each label."""
    return [basis for basis in product(("z", "w", "z0"), repeat=size) if basis.count("z0") <= 1]


def pivots(basis):
    """The kind that enters, the place that leaves, and the next basis."""
    for kind, place in product("zw" if "z0" in basis else ["z0"], range(len(basis))):
        after = [kind if entry == "z0" else entry for entry in basis]
        if basis[place] != "z0":
            after[place] = "z0"
        yield kind, place, tuple(after)


class System:
    """w - M z - d z0 = q, over a field."""

    def __init__(self, matrix, d, field):
        self._matrix, self._d, self._field = matrix, d, field
        self.falls = cache(self._falls)

    def todd(self, basis):
        labels = [k for k, kind in enumerate(basis) if kind != "w"]
        columns = (self._d if kind == "z0" else self._matrix[:, k] for k, kind in enumerate(basis))
        return self._over_field(Matrix.hstack(*columns).extract(labels, labels)).det()

    def column(self, kind, label):
        return {"w": eye(len(self._d))[:, label], "z": -self._matrix[:, label], "z0": -self._d}[
            kind
        ]

    def solve(self, basis, right):
        columns = Matrix.hstack(*(self.column(kind, k) for k, kind in enumerate(basis)))
        return self._over_field(columns).lu_solve(self._over_field(right)).to_list_flat()

    def _falls(self, basis, kind):
        """The rate at which each basic variable falls as this one enters."""
        return self.solve(basis, self.column(kind, basis.index("z0") if "z0" in basis else 0))

    def _over_field(self, matrix):
        return DomainMatrix.from_Matrix(matrix).convert_to(self._field)


def sign_rule(enter, leave):
    """D' / (pi * D), by the table of Lemma 2."""
    if "z0" in (enter, leave):
        return EPSILON[leave if enter == "z0" else enter]
    return -EPSILON[enter] * EPSILON[leave]


def test_the_sign_rule_on_symbolic_pivots():
    matrix, d = Matrix(3, 3, symbols("m:9")), Matrix(symbols("d:3"))
    system = System(matrix, d, QQ.frac_field(*matrix, *d))
    todd, checked = {basis: system.todd(basis) for basis in bases(3)}, 0
    for basis in todd:
        for kind, place, after in pivots(basis):
            pivot_element = system.falls(basis, kind)[place]
            assert todd[after] == sign_rule(kind, basis[place]) * pivot_element * todd[basis]
            checked += 1
    assert checked == 8 * 3 + 12 * 6


@pytest.mark.parametrize("direction", [1, -1])
def test_orientation_at_both_ends_gives_the_sign_of_the_pivot_element(direction):
    for enter, leave in {*product(("z", "w", "z0"), repeat=2)} - {("z0", "z0")}:
        before = -direction if enter == "z0" else direction * EPSILON[enter]
        after = direction if leave == "z0" else -direction * EPSILON[leave]
        assert after * before * sign_rule(enter, leave) == 1


def checker_takes(lcp, basis, enter, leave, todd):
    """Whether it finds no fault in this pivot in some direction. The path need not be finished."""
    start = [name(kind, k) for k, kind in enumerate(basis)]
    pivot = {"enter": enter, "leave": leave, "sign": 1 if enter == "z0" else todd}
    certificate = {"format": "exactmarket-certificate", "version": 1, "kind": "lemke-path"}
    certificate |= {"lcp": lcp, "start": start, "pivots": [pivot], "end": "ray"}
    verdicts = (em.verify(certificate | {"direction": way}) for way in ("forward", "backward"))
    return any(v or (v.faults and v.faults[0].condition.endswith("end")) for v in verdicts)


def name(kind, label):
    return kind if kind == "z0" else f"{kind}[{label}]"


def test_the_checker_takes_just_the_pivots_of_a_ratio_test():
    random, seen = Random(0), []
    for _ in range(24):
        *matrix, q, d = ([random.randint(-2, 2) for _ in range(3)] for _ in range(5))
        system = System(Matrix(matrix), Matrix(d), QQ)
        for basis in bases(3):
            if (
                not (todd := system.todd(basis))
                or min(values := system.solve(basis, Matrix(q))) < 0
            ):
                continue
            for kind, place, _ in pivots(basis):
                rates = system.falls(basis, kind)
                ratios = {k: values[k] / rate for k, rate in enumerate(rates) if rate > 0}
                seen.append(wins := place in ratios and ratios[place] == min(ratios.values()))
                enter = name(kind, basis.index("z0") if "z0" in basis else None)
                leave, lcp = name(basis[place], place), {"M": matrix, "q": q, "d": d}
                assert checker_takes(lcp, basis, enter, leave, int(sign(todd))) == wins
    assert min(seen.count(True), seen.count(False)) >= 50
