"""Iterations of the FPTAS, after its start, on dense markets with both caps: median (maximum)."""

from statistics import median_low

import exactmarket as em

SIZES = (5, 10, 20, 40)
INVERSES = (2, 10, 100)
SEEDS = range(10)


def iterations(size: int, inverse: int) -> str:
    markets = (
        em.generate("dense", size, size, seed=seed, utility_caps=True, earning_caps=True)
        for seed in SEEDS
    )
    counts = [em.solve(market, "fptas", epsilon=f"1/{inverse}").steps for market in markets]
    return f"{median_low(counts)} ({max(counts)})"


if __name__ == "__main__":
    print("| n = m |", " | ".join(f"1/ε = {inverse}" for inverse in INVERSES), "|")
    print("|---" * (1 + len(INVERSES)) + "|")
    for size in SIZES:
        print(f"| {size} |", " | ".join(iterations(size, k) for k in INVERSES), "|", flush=True)
