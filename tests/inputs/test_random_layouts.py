"""Seeded: over random layouts and junk, the reader ends in the right problem or in a message."""

import datetime as dt
import random

import pytest

from smoothplan import InputError
from smoothplan.cells.sheet import error_value
from smoothplan.model.arrays import Arrays
from tests.support.books import read, turned
from tests.support.sampling import some

JUNK = [
    "tbd",
    "Total",
    "All",
    "Period",
    "Jan",
    "Holding",
    "-",
    "1,200",
    "=A1",
    7,
    -3,
    0.5,
    True,
    error_value("#N/A"),
    dt.date(2027, 5, 1),
    "Week 3",
    None,
]


def random_book(r):
    """A workbook, and the numbers that it stands for."""
    count, first = r.randint(2, 11), r.randrange(12)
    months = [dt.date(2027 + (first + t) // 12, (first + t) % 12 + 1, 1) for t in range(count)]
    families = [
        [
            lambda t: months[t],
            lambda t: f"{months[t]:%b}",
            lambda t: f"{months[t]:%B %Y}",
            lambda t: f"{months[t]:%Y-%m}",
        ],
        [lambda t: t + 1, lambda t: f"Week {t + 1}", lambda t: f"W{t + 1:02}"],
        [lambda t: f"Run {'ABCDEFGHIJKL'[t]}"],
    ]
    family, as_text = r.choice(families), r.choice([None, None, "{:,.2f}", "{:.0f} units"])
    shifts = r.sample(
        ["Day", "Night", "Overtime", "Shift 2", "Frühschicht", "Line B"], r.randint(1, 3)
    )
    products = r.choice([["Demand"], ["Demand"], ["Red", "Blue"], [1001, "007", "Gizmo"]])

    def numbers(names, low, high):
        return {name: [r.randint(low, high) for _ in range(count)] for name in names}

    truth = {
        "Demand": numbers(products, 100, 3000),
        "Capacity": numbers(shifts, 500, 5000),
        "Costs": numbers([*shifts, "Holding"], 1, 40),
    }

    def grid(name):
        columns, spell = truth[name], r.choice(family)
        names = list(columns) if name == "Capacity" else r.sample(list(columns), len(columns))
        order = range(count) if name == "Demand" else r.sample(range(count), count)
        rows = [
            [
                spell(t),
                *(as_text.format(columns[n][t]) if as_text else columns[n][t] for n in names),
            ]
            for t in order
        ]
        heads = [
            r.choice([n, n.upper(), f" {n} ", f"{n}\n(units)"]) if isinstance(n, str) else n
            for n in names
        ]
        if r.random() < 0.3:
            rows.append([r.choice(["Total", "SUM", None]), *(sum(columns[n]) for n in names)])
        rows.insert(0, [r.choice(["Period", "period", "Month", "Time"]), *heads])
        if r.random() < 0.3:
            rows = [
                [*row, r.choice(["checked", None]) if i else "Notes"] for i, row in enumerate(rows)
            ]
        if r.random() < 0.2:
            rows.insert(r.randint(1, count), [])
        return dressed(turned(rows) if r.random() < 0.4 else rows)

    def dressed(rows):
        left = [None] * r.choice([0, 0, 1, 3])
        above = r.choice(
            [
                [],
                [],
                [["Plan for 2027"], []],
                [[], []],
                [["Prepared by", "Pat"], ["Version", 2], []],
            ]
        )
        below = r.choice(
            [
                [],
                [],
                [[], ["Figures agreed at the review in August"]],
                [[]] * 30 + [[None] * 30 + ["x"]],
            ]
        )
        return [[*left, *row] for row in [*above, *rows, *below]]

    book = {name: grid(name) for name in truth}
    if products != ["Demand"]:
        book["Products"] = dressed(
            [["Product", "Hours per unit"], *([name, 1] for name in products)]
        )
    return book, truth


def numbers_in(problem):
    data = Arrays(problem)
    return (
        data.demand.tolist(),
        data.capacity.tolist(),
        [*data.labour.tolist(), data.holding[0].tolist()],
    )


@pytest.mark.parametrize("seed", some(range(20), 10))
def test_a_random_layout_gives_the_right_problem(seed):
    for case in range(40):
        book, truth = random_book(random.Random(f"{seed} {case}"))
        expected = tuple(list(columns.values()) for columns in truth.values())
        assert numbers_in(read(book).problem) == expected, book


@pytest.mark.parametrize("seed", some(range(20), 20))
def test_junk_never_changes_a_number_quietly(seed):
    for case in range(60):
        r = random.Random(f"junk {seed} {case}")
        book, truth = random_book(r)
        before = set(read(book).messages)
        rows = book[r.choice(list(book))]
        row, column, junk = r.randrange(min(len(rows), 16)), r.randrange(8), r.choice(JUNK)
        rows[row] = [*rows[row], *[None] * 8]
        old, rows[row][column] = rows[row][column], junk
        try:
            reading = read(book)
        except InputError as error:
            assert all(message.text.strip() for message in error.messages)
            continue
        expected = tuple(list(columns.values()) for columns in truth.values())
        # A number typed over a number is simply another input.
        if numbers_in(reading.problem) != expected and not (old is not None and junk in (7, 0.5)):
            assert set(reading.messages) - before, (book, junk)


# Babel's names for the months are checked here against ones typed out.
LANGUAGES = [
    (
        "Mes Demanda Almacenamiento",
        "Enero Febrero Marzo Abril Mayo",
        "Promedio",
        "Inventario inicial",
    ),
    ("Mês Previsão Estocagem", "Janeiro Fevereiro Março Abril Maio", "Média", "Estoque inicial"),
    ("Monat Bedarf Lagerkosten", "Januar Februar März April Mai", "Summe", "Anfangsbestand"),
    ("Ay Talep Bulundurma", "Ocak Şubat Mart Nisan Mayıs", "Ortalama", "Başlangıç stoğu"),
    ("月份 需求 库存成本", "一月 二月 三月 四月 五月", "合计", "期初库存"),
    ("Maand Vraag Holding", "januari februari maart april mei", "Gemiddeld", "Beginvoorraad"),
    ("Miesiąc Popyt Holding", "styczeń luty marzec kwiecień maj", "Razem", "Zapas"),
]
ASIDES = [aside for _, _, aside, _ in LANGUAGES]
STRAYS = ["Stock", "Price", "Revenue", "Zorblat", "Lager", "Extra", "Note", "Avg", "Supplier", "Q"]


def foreign_book(r):
    """With stray columns, rows and names. Whether its opening stock is named as we know it varies."""
    headings, months, aside, stock = r.choice(LANGUAGES)
    (period, demand, holding), months = headings.split(), months.split()
    units, opening = [r.randint(100, 900) for _ in months], r.randint(1, 99)
    book = {
        "Demand": [[period, demand], *map(list, zip(months, units))],
        "Capacity": [[period, "A"], ["All", 1000], [r.choice([months[1], months[1][:3]]), 950]],
        "Costs": [[period, "A", holding], ["All", 7, 2]],
        "Settings": [["Setting", "Value"], [r.choice([stock, stock, "Zorblat"]), opening]],
    }
    if r.random() < 0.5:
        book["Demand"].insert(r.choice([1, 6]), [r.choice([aside, *STRAYS]), r.randint(1, 4000)])
    if r.random() < 0.4:
        rows = book[r.choice(["Demand", "Capacity", "Costs"])]
        rows[:] = [
            [*row, r.randint(1, 50) if i else r.choice(STRAYS)] for i, row in enumerate(rows)
        ]
    book = {name: turned(rows) if r.random() < 0.4 else rows for name, rows in book.items()}
    return book, ([units], [[1000, 950, 1000, 1000, 1000]], [[7] * 5, [2] * 5]), opening


@pytest.mark.parametrize("seed", some(range(10), 3))
def test_any_language_and_any_stray_end_in_the_right_problem_or_are_named(seed):
    solved = 0
    for case in range(60):
        book, expected, opening = foreign_book(random.Random(f"foreign {seed} {case}"))
        try:
            problem, messages = read(book)
        except InputError as error:
            assert error.messages[0].cell, book
            continue
        if (
            len(problem.periods) > 5 or len(problem.products) > 1
        ):  # A stray has a figure, after all.
            strays = {*problem.periods, *(p.name for p in problem.products)} & {*STRAYS, *ASIDES}
            said = " ".join(m.text for m in messages if m.level == "warning")
            assert strays and all(stray in said for stray in strays), book
            continue
        solved += 1
        assert (numbers_in(problem), problem.products[0].opening_stock) == (expected, opening), book
    assert solved > 4
