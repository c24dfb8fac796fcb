"""Four formulas of the hardness proof are misprinted. Once corrected, they hold."""

from sympy import Rational, limit, oo, simplify, sqrt, symbols

k, n, epsilon = symbols("k n epsilon", positive=True)


def main() -> None:
    point = {k: 2, n: 3, epsilon: Rational(1, 6)}
    rest = (4 * k) ** n * (4 * k) ** (n * (1 - epsilon))
    product = rest * (3 * k) ** (n * epsilon)
    mean = 4 * k * Rational(3, 4) ** (epsilon / 2)
    gap = sqrt(4 * Rational(3, 4) ** epsilon / (Rational(7, 2) + epsilon))

    def loss(switch):
        return limit(switch / (switch + k / 2), k, oo)

    def root(number, exponent):
        return (number**exponent).subs(point)

    root_of_product = root(product, 1 / (2 * n))
    slips = {
        "the exponent -2n, for 1/(2n)": (root(product, -2 * n), root_of_product, mean.subs(point)),
        "3k^(n epsilon), for (3k)^(n epsilon)": (
            root(rest * 3 * k ** (n * epsilon), 1 / (2 * n)),
            root_of_product,
            mean.subs(point),
        ),
        "epsilon -> 1, for 0": (gap.subs(epsilon, 1), gap.subs(epsilon, 0), sqrt(Rational(8, 7))),
        "M = o(k), for M = omega(k)": (loss(sqrt(k)), loss(k**2), 1),
    }
    for slip, (printed, corrected, claimed) in slips.items():
        print(f"{slip}: gives {float(printed):.4g} in place of {float(claimed):.4g}")
        assert (printed - claimed).is_zero is False
        assert simplify(corrected - claimed) == 0


if __name__ == "__main__":
    main()
