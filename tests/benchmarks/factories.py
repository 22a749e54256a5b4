"""Plans with set-ups, against the best known and a plain `milp` script. Each is one whole command."""

import json
import sys
from pathlib import Path

from smoothplan.templates.tables import input_tables
from tests.benchmarks.measure import once
from tests.support.books import SHARED, save
from tests.support.factories import factory

SOLVE = [sys.executable, "-m", "smoothplan", "solve", "--json"]
ALL = ("components", "shelf life", "rules", "multiples")
BEST_KNOWN = {
    (): (1_422_149, 1_411_218, 1_441_518),
    ("components",): (1_738_032, 1_721_263, 1_772_195),
    ("shelf life",): (1_439_772, 1_425_376, 1_450_598),
    ("rules",): (1_427_043, 1_415_887, 1_445_643),
    ("multiples",): (1_428_556, 1_418_962, 1_453_585),
    ("no lateness",): (1_450_438,),
    ALL: (1_761_955, 1_738_207, 1_789_114),
}
"""For 50 products and 26 weeks, by features, for the seeds from 1 on. Separate searches found them."""
BEST_KNOWN_AT_300 = 4_243_546
HEADING = "| plant | cost | above the best known | stated gap | whole command |"


def _solved(path, *options):
    measure = once([*SOLVE, path, "-o", path.with_name("solved.xlsx"), *options])
    out = json.loads(measure.printed)
    assert out["check"]["passed"]
    return out, f"{measure.seconds:.0f} s, {measure.megabytes:.0f} MB"


def _row(folder, name, problem, best, *options):
    out, took = _solved(save(folder / "plant.xlsx", input_tables(problem)), *options)
    cost = out["total_cost"]
    assert best is None or out["check"]["lower_bound"] <= best
    above = "" if best is None else f"{cost / best - 1:.2%}"
    print(f"| {name} | {cost:,.0f} | {above} | {out['gap']:.1%} | {took} |", flush=True)


def factories(folder):
    print(HEADING)
    for features, costs in BEST_KNOWN.items():
        for seed, best in enumerate(costs, 1):
            name = f"{', '.join(features) or 'plain'}; seed {seed}"
            _row(folder, name, factory(*features, seed=seed), best)


def large_factories(folder):
    print(HEADING)
    _row(folder, "300 products", factory(products=300, weeks=52), BEST_KNOWN_AT_300)
    _row(folder, "300 products, 30 components", factory("components", products=300, weeks=52), None)
    _row(
        folder, "1,000 products, 120 s", factory(products=1000, weeks=52), None, "--time-limit", 120
    )


def published_lots(folder):
    """The problems are other people's, so they are read from ../shared."""
    print("| problem | optimum | ours | stated gap | `milp` script |")
    expected = json.loads((SHARED / "lots" / "expected.json").read_text("utf-8"))
    for name, known in sorted(expected.items()):
        path = folder / name
        path.write_bytes((SHARED / "lots" / name).read_bytes())
        out, _ = _solved(path)
        plain = float(
            once(
                [sys.executable, Path(__file__).with_name("lots_script.py"), path]
            ).printed.split()[-1]
        )
        optimum = known["optimum"] or known.get("proved_here")
        figures = [
            f"{optimum:,}" if optimum else "",
            f"{out['total_cost']:,.2f}",
            f"{out['gap']:.2%}",
        ]
        print(f"| {path.stem} | {' | '.join(figures)} | {plain:,.2f} |", flush=True)
