"""Runs every erratum, and checks the tools that the errata rest on."""

import re
import subprocess
import sys
from importlib import import_module
from itertools import islice, permutations, product
from pathlib import Path

import pytest

from proofs.errata.candidates import markets
from proofs.errata.printed.descent import descent
from proofs.errata.printed.fptas import fptas
from proofs.errata.printed.lemke import lemke
from proofs.errata.printed.market import Market
from proofs.errata.search import search

HERE = Path(__file__).parent
TOOLS = {"__init__", "candidates", "repairs", "search", "test_errata"}
SCRIPTS = sorted({path.stem for path in HERE.glob("*.py")} - TOOLS)


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_printed_step_fails(name, capsys):
    import_module(f"proofs.errata.{name}").main()
    assert capsys.readouterr().out


def test_the_page_has_every_script():
    page = (HERE / "README.md").read_text(encoding="utf-8")
    assert set(re.findall(r"\]\((\w+)\.py\)", page)) - TOOLS == set(SCRIPTS)


def test_a_script_runs_on_its_own():
    command = [sys.executable, "-m", "proofs.errata.zero_factor"]
    done = subprocess.run(command, cwd=HERE.parents[1], capture_output=True, text=True, check=True)
    assert "allocates 0/0" in done.stdout


@pytest.mark.parametrize("name", ["zero_factor", "surplus_handed_out"])
def test_the_quick_searches_find_the_stated_example(name):
    found, stated = search(name)
    assert found == stated


def test_the_printed_algorithms_solve_a_market_that_avoids_the_errata():
    market = Market([[4, 2], [2, 4]], m=[5, 4], c=[1, 99], d=[99, 99])
    for run in (fptas(market), descent(market)):
        assert (run.ending, len(run.prices) > 1) == ("equilibrium", True)
    assert lemke(market)[0] == "solution"


def test_a_run_with_a_choice_of_start_is_not_called_forced():
    # Without the utility cap, every price from 1 up is an equilibrium.
    assert not descent(Market([[2]], m=[1], c=[1], d=[1])).is_forced()


def test_the_candidates_are_each_market_once():
    def key(u, m, c, d):
        return min(
            ([[*(u[i][j] for j in goods), m[i], c[i]] for i in buyers], [d[j] for j in goods])
            for buyers, goods in product(permutations(range(2)), repeat=2)
        )

    pairs = list(product((1, 2), repeat=2))
    tables = product(islice(product(range(3), repeat=2), 1, None), repeat=2)
    tables = [u for u in tables if all(map(any, zip(*u, strict=True)))]
    everything = product(tables, pairs, pairs, pairs)
    expected = {str(key(*data)) for data in everything if Market(*data).is_money_clearing()}
    found = [str(key(x.u, x.m, x.c, x.d)) for x in markets(4, 2) if len(x.m) == len(x.d) == 2]
    assert sorted(found) == sorted(expected)
