"""All benchmarks: ``python -m tests.benchmarks [NAME...]``. Prints the rows of docs/speed.md."""

import math
import sys
import tempfile
from pathlib import Path

from smoothplan.templates.tables import input_tables
from tests.benchmarks.factories import factories, large_factories, published_lots
from tests.benchmarks.measure import side_by_side
from tests.benchmarks.plans import machine_shop, order_list, plant, seasonal, six_lines
from tests.support.books import save

SMOOTHPLAN = [sys.executable, "-m", "smoothplan"]
PEER = [sys.executable, "-W", "ignore", Path(__file__).with_name("peer.py")]


def write(folder, name, *shape, seed=0):
    (folder / name).parent.mkdir(exist_ok=True)
    # Bare grids: a formatted template would slow the script's openpyxl more than it slows us.
    return save(folder / name, input_tables(seasonal(*shape, seed=seed)))


def many(folder, count):
    return [write(folder, f"{count}/{n}.xlsx", 12, seed=n) for n in range(count)]


def compare(work, this, other, that, target=""):
    sides = " | ".join(f"{m.seconds:.2f} s, {m.megabytes:.0f} MB" for m in (this, that))
    ratios = f"{this.seconds / that.seconds:.2f} | {this.megabytes / that.megabytes:.2f}"
    print(f"| {work} | {other} | {sides} | {ratios} | {target} |", flush=True)


def one(folder):
    path = write(folder, "in/weeks.xlsx", 52)
    ours, imports, plain, full, helped = side_by_side(
        [*SMOOTHPLAN, "solve", path],
        [sys.executable, "-c", "import scipy.optimize, openpyxl"],
        [*PEER, "plain", folder, path],
        [*PEER, "full", folder, path],
        [*SMOOTHPLAN, "--help"],
        repeats=9,
    )
    assert math.isclose(
        float(ours.printed.split()[2].replace(",", "")), float(full.printed), abs_tol=0.01
    )
    compare("One 52-week workbook", ours, "bare imports", imports, "time at most 1.5")
    compare("One 52-week workbook", ours, "full script", full, "time at most 0.4")
    compare("One 52-week workbook", ours, "plain script", plain, "time at most 1")
    compare("`--help`", helped, "bare imports", imports)


def hundred(folder):
    paths = many(folder, 100)
    batch = [*SMOOTHPLAN, "batch", paths[0].parent, "--out", folder / "out", "--jobs", 2]
    ours, plain = side_by_side(batch, [*PEER, "plain", folder, *paths], repeats=5)
    compare("100 twelve-month workbooks", ours, "plain script", plain, "time at most 0.5")


def growth(folder):
    for work, other, large, small in (
        ("3,650 periods", "365 periods", (3650,), (365,)),
        ("200 products, 52 weeks", "20 products", (52, 200), (52, 20)),
    ):
        paths = write(folder, "large.xlsx", *large), write(folder, "small.xlsx", *small)
        this, that = side_by_side(*([*SMOOTHPLAN, "solve", path] for path in paths), repeats=3)
        compare(work, this, other, that, "both at most 12; under 1 GB")


def machines(folder):
    path = save(folder / "shop.xlsx", input_tables(machine_shop()))
    script = [sys.executable, Path(__file__).with_name("shop_script.py"), path, folder / "out.xlsx"]
    ours, plain = side_by_side([*SMOOTHPLAN, "solve", path], script, repeats=3)
    assert math.isclose(
        float(ours.printed.split()[2].replace(",", "")), float(plain.printed), abs_tol=0.01
    )
    compare("50 products, 8 machines, 52 weeks", ours, "`linprog` script", plain, "time at most 5")


def lines(folder):
    for has_setups in (False, True):
        path = save(folder / "lines.xlsx", input_tables(six_lines(has_setups)))
        script = [
            sys.executable,
            Path(__file__).with_name("lines_script.py"),
            path,
            folder / "out.xlsx",
        ]
        ours, plain = side_by_side(
            [*SMOOTHPLAN, "solve", path], script, repeats=1 if has_setups else 3
        )
        share = float(ours.printed.split()[2].replace(",", "")) / float(plain.printed.split()[-1])
        if has_setups:
            compare(
                "The same with set-ups",
                ours,
                "`milp` script",
                plain,
                f"no dearer: it costs {share:.4f} times as much; under 1 GB",
            )
        else:
            assert math.isclose(share, 1, rel_tol=1e-7)
            compare(
                "60 products, 6 lines, 26 weeks", ours, "`linprog` script", plain, "time at most 2"
            )


def _plant(folder, name, *shape, **options):
    return save(folder / f"{name}.xlsx", input_tables(plant(*shape, **options)))


def hard(folder):
    paths = [
        _plant(folder, "large", 52, 200),
        _plant(folder, "short", 52, 200, is_short=True),
        _plant(folder, "whole", 52, 30, whole=True),
        _plant(folder, "parts", 52, 30),
    ]
    script = [
        sys.executable,
        Path(__file__).with_name("plant_script.py"),
        paths[0],
        folder / "out.xlsx",
    ]
    large, short, whole, parts, plain = side_by_side(
        *([*SMOOTHPLAN, "solve", path] for path in paths), script, repeats=3
    )
    assert math.isclose(
        float(large.printed.split()[2].replace(",", "")),
        float(plain.printed.split()[0]),
        abs_tol=0.01,
    )
    compare(
        "Plant of 200 products, no plan", short, "the same with a plan", large, "time at most 1.5"
    )
    compare("Plant of 30 products, whole workers", whole, "fractions", parts, "time at most 3")
    compare("Plant of 200 products", large, "`linprog` script", plain, "time at most 1.5")


def largest(folder):
    paths = _plant(folder, "large", 55, 2000), _plant(folder, "small", 55, 200)
    this, that = side_by_side(*([*SMOOTHPLAN, "solve", path] for path in paths), repeats=1)
    compare(
        "Plant of 2,000 products, 55 weeks",
        this,
        "200 products",
        that,
        "time at most 12; under 1 GB",
    )


def thousand(folder):
    folders = (many(folder, count)[0].parent for count in (1000, 100))
    commands = (
        [*SMOOTHPLAN, "batch", each, "--out", f"{each}-out", "--jobs", 2] for each in folders
    )
    this, that = side_by_side(*commands, repeats=1)
    compare("1,000 workbooks", this, "100 workbooks", that, "memory flat")


def orders(folder):
    path = order_list(folder / "orders.xlsx", 200_000)
    ours = (
        "import smoothplan, sys; problem = smoothplan.read_workbook(sys.argv[1]).problem; "
        "print(sum(sum(product.demand) for product in problem.products))"
    )
    theirs = (
        "import openpyxl, sys; rows = openpyxl.load_workbook(sys.argv[1], read_only=True)['Orders'].values; "
        "next(rows); print(sum(row[4] for row in rows))"
    )
    this, that = side_by_side(
        *([sys.executable, "-c", code, path] for code in (ours, theirs)), repeats=3
    )
    assert float(this.printed) == float(that.printed)
    compare(
        "Reading 200,000 linked orders",
        this,
        "openpyxl, read-only",
        that,
        "time at most 1.5; under 500 MB",
    )


def forms(folder):
    print(
        "\n| periods | variables, stock-flow | Bowman | in the solver, stock-flow | Bowman | ratio "
        "| whole process, time | memory |"
    )
    for periods in (12, 52, 365):
        commands = (
            [sys.executable, "-m", "tests.benchmarks.forms", form, periods]
            for form in ("stock-flow", "bowman")
        )
        flow, bowman = side_by_side(*commands, repeats=3)
        (cost, few, quick), (same, more, slow) = (
            map(float, m.printed.split()) for m in (flow, bowman)
        )
        assert math.isclose(cost, same, rel_tol=1e-9)
        solver = f"{1000 * quick:.1f} ms | {1000 * slow:.1f} ms | {slow / quick:.1f}"
        whole = f"{bowman.seconds / flow.seconds:.1f} | {bowman.megabytes / flow.megabytes:.1f}"
        print(f"| {periods} | {few:,.0f} | {more:,.0f} | {solver} | {whole} |", flush=True)


BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        *(one, hundred, growth, machines, lines, hard, largest, thousand, orders, forms),
        *(factories, large_factories, published_lots),
    )
}

if __name__ == "__main__":
    print("| work | against | ours | theirs | time ratio | memory ratio | target |")
    for name in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as scratch:
            BENCHMARKS[name](Path(scratch))
