"""The problems behind `smoothplan new`. All figures but the paper's are made up."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import replace

from smoothplan.catalogue import example_figures
from smoothplan.model.cost_curve import CostCurve
from smoothplan.model.own_rules import Rule, Term
from smoothplan.model.periods import MONTHS, Period
from smoothplan.model.problem import Limits, Problem, Product, Resource, Shift, Workforce
from smoothplan.model.routes import Route
from smoothplan.templates.factory import plant


def period_sequence(count: int, start: dt.date | None, weekly: bool) -> Sequence[Period]:
    if start is None:
        return MONTHS[:count] if count <= len(MONTHS) else range(1, count + 1)
    if weekly:
        return [start + dt.timedelta(weeks=t) for t in range(count)]
    months = (divmod(start.year * 12 + start.month - 1 + t, 12) for t in range(count))
    return [dt.date(year, month + 1, 1) for year, month in months]


def blank(
    periods: Sequence[Period] = MONTHS,
    shifts: Sequence[str] = ("Day", "Evening", "Night"),
    products: Sequence[str] = (),
) -> Problem:
    """Figures to type over, which solve as they stand."""
    demand, holding = example_figures.demand(len(periods)), example_figures.HOLDING
    items = [Product(name=name, demand=demand, holding=holding) for name in products or ["Demand"]]
    capacity = example_figures.capacity(len(shifts), len(items))
    return Problem(
        items,
        [Shift(name, capacity, example_figures.cost(j)) for j, name in enumerate(shifts)],
        periods=periods,
        commitments=example_figures.commitments(len(shifts)),
    )


def paper() -> Problem:
    """Manne's own example (1957, Table 2), in thousands of dollars."""
    shifts = [Shift(f"Shift {j}", 100, cost) for j, cost in enumerate((10, 15, 20), 1)]
    return Problem([Product(demand=[80, 160, 240], holding=4)], shifts, commitments=[1, 1.6, 2])


def seasonal() -> Problem:
    """A maker of heaters builds ahead for autumn, around a summer shutdown and a small store."""
    heaters = Product(
        demand=[5200, 4300, 3400, 2600, 2200, 2400, 3300, 5600, 8900, 11200, 10400, 7300],
        holding=1.6,
        opening_stock=1200,
        closing_stock=1200,
    )

    def with_shutdown(usual: float) -> list[float]:
        return [usual / 2 if month == "Aug" else usual for month in MONTHS]

    shifts = [
        Shift("Day", with_shutdown(4000), 18),
        Shift("Evening", with_shutdown(3200), 22.5),
        Shift("Weekend", 1500, 31),
    ]
    return Problem(
        [heaters],
        shifts,
        periods=period_sequence(12, dt.date(2027, 1, 1), weekly=False),
        limits=Limits(storage=9000),
        commitments={"Day shift": 1, "Day and half evening": 1.5, "Day and evening": 2},
    )


def products() -> Problem:
    """Three kinds of garden furniture share two shifts and one warehouse."""
    items = [
        Product(
            name="Chairs",
            demand=[900, 1200, 2100, 3000, 2600, 1400],
            hours_per_unit=0.5,
            opening_stock=300,
            holding=0.6,
            material=14,
            subcontract=33,
        ),
        Product(
            name="Tables",
            demand=[220, 300, 520, 760, 640, 350],
            hours_per_unit=1.5,
            minimum_stock=50,
            holding=2.2,
            material=48,
            backlog=9,
        ),
        Product(
            name="Benches",
            demand=[120, 150, 260, 380, 330, 180],
            hours_per_unit=2,
            holding=2.5,
            material=41,
            lost_sale=120,
        ),
    ]
    return Problem(
        items,
        [Shift("Day", 1700, 24), Shift("Evening", 700, 31)],
        periods=MONTHS[1:7],
        limits=Limits(storage=1500, subcontract=400),
        commitments=[1, 1.5],
    )


def workforce() -> Problem:
    """A bicycle plant weighs hiring and layoffs against overtime, stock and late orders."""
    bicycles = Product(
        demand=[1500, 1700, 2600, 3400, 3700, 3200, 2500, 2100, 1800, 1500, 1900, 2300],
        holding=9,
        material=120,
        backlog=30,
        opening_stock=400,
        closing_stock=400,
    )
    force = Workforce(
        opening_workers=40,
        hiring_cost=1800,
        layoff_cost=2600,
        wage=3100,
        maximum_workers=70,
        whole_workers=True,
    )
    return Problem(
        [bicycles],
        [Shift("Regular", 2.5, 0), Shift("Overtime", 0.5, 88)],
        periods=MONTHS,
        working_days=[20, 20, 22, 20, 20, 22, 22, 16, 22, 21, 21, 18],
        workforce=force,
        commitments=[40, 45, 50],
    )


def cost_curve() -> Problem:
    """A kiln whose cost per unit rises with its output, as in the paper's Figure 1."""
    points = [(0, 2000), (200, 5000), (400, 8800), (600, 13600), (800, 19800), (1000, 28000)]
    tiles = Product(demand=[250, 300, 520, 880, 940, 480], holding=3)
    return Problem([tiles], periods=MONTHS[:6], cost_curve=CostCurve(points), commitments=[2, 3])


def warehouse() -> Problem:
    """A grain merchant buys, stores and sells. Demand is the most that the market takes, and
    Lost sale is the selling price, so profit is the value of all demand less the total cost."""
    grain = Product(
        demand=[600] * 8,
        holding=3,
        opening_stock=200,
        lost_sale=[196, 188, 205, 224, 231, 209, 198, 226],
    )
    return Problem(
        [grain],
        [Shift("Buy", 700, [192, 184, 207, 229, 236, 204, 190, 228])],
        periods=[*MONTHS[7:], *MONTHS[:3]],
        limits=Limits(storage=900),
        holding_charged_on="ending stock",
    )


def reservoir() -> Problem:
    """A utility saves water to displace thermal power. Units are GWh, stock is the water behind
    the dam, and inflow that the plan does not use is spilt."""
    power = Product(
        demand=[520, 490, 450, 400, 380, 400, 440, 450, 420, 440, 490, 540],
        holding=0,
        opening_stock=300,
        closing_stock=300,
        minimum_stock=100,
    )
    inflow = [120, 130, 260, 620, 900, 760, 380, 210, 170, 190, 160, 130]
    shifts = [Shift("Inflow", inflow, 0), Shift("Coal", 180, 42), Shift("Gas", 260, 75)]
    return Problem([power], shifts, periods=MONTHS, limits=Limits(storage=950))


def machine_shop() -> Problem:
    """A shop with three machines sells what earns the most. It cannot serve every order."""

    def part(name: str, demand: list[int], price: float, material: float, *hours: float) -> Product:
        on = dict(zip(("Lathe", "Mill", "Grinder"), hours))
        return Product(
            name=name,
            demand=demand,
            holding=0.6,
            material=material,
            price=price,
            lost_sale=0,
            resource_hours=on,
        )

    return Problem(
        [
            part("Shafts", [300, 340, 420, 520, 480, 360], 42, 17, 0.5, 0, 0.2),
            part("Gears", [200, 220, 260, 340, 380, 300], 65, 24, 0.3, 0.7, 0.25),
            part("Brackets", [500, 450, 600, 700, 650, 500], 16, 9, 0, 0.25, 0),
        ],
        periods=MONTHS[:6],
        resources=[
            Resource("Lathe", 300),
            Resource("Mill", [320, 320, 160, 320, 320, 320], overtime_cost=22, overtime=40),
            Resource("Grinder", 160),
        ],
    )


def lots() -> Problem:
    """A paint line weighs each changeover against the stock that a longer run leaves."""

    def paint(name: str, demand: list[int], setup_cost: float, setup_time: float) -> Product:
        return Product(
            name=name,
            demand=demand,
            holding=1.2,
            hours_per_unit=0.1,
            opening_stock=60,
            setup_cost=setup_cost,
            setup_time=setup_time,
            minimum_lot=100,
        )

    return Problem(
        [
            paint("White", [220, 240, 200, 260, 300, 280], 150, 2),
            paint("Grey", [60, 80, 70, 90, 60, 80], 220, 3),
            paint("Red", [30, 20, 50, 40, 30, 60], 300, 4),
        ],
        [Shift("Day", 40, 45), Shift("Overtime", 16, 68)],
        periods=[f"Week {n}" for n in range(1, 7)],
        commitments=[1],
        commitment_curve=False,
    )


def components() -> Problem:
    """A maker of bicycles builds frames and wheels a week before it needs them."""
    none = [0] * 6
    return Problem(
        [
            Product(
                name="Bicycles",
                demand=[40, 50, 70, 110, 130, 80],
                holding=6,
                material=90,
                hours_per_unit=1.5,
                components={"Frames": 1, "Wheels": 2},
            ),
            Product(
                name="Frames",
                demand=none,
                holding=2,
                material=55,
                hours_per_unit=2,
                opening_stock=60,
                lead_time=1,
            ),
            Product(
                name="Wheels",
                demand=[10] * 6,
                holding=0.8,
                material=18,
                hours_per_unit=0.5,
                opening_stock=130,
                lead_time=1,
            ),
        ],
        [Shift("Day", 320, 28), Shift("Overtime", 100, 42)],
        periods=[f"Week {n}" for n in range(1, 7)],
        commitments=[0.75, 1],
    )


def month() -> Problem:
    """March is frozen, your own plan is costed beside the best, and three what-ifs are tried."""
    demand = [4100, 3900, 3600, 3300, 3500, 4200, 5400, 6900, 7600, 6800, 5200, 4300]
    steady = [4000, 4000, 4000, 5000, 5000, 5000, 5500, 5500, 6000, 5500, 5000, 4300]
    return Problem(
        [Product(demand=demand, holding=1.6, opening_stock=800, closing_stock=800, backlog=9)],
        [Shift("Day", 4000, 18), Shift("Evening", 2500, 22.5), Shift("Overtime", 1000, 31)],
        periods=MONTHS,
        limits=Limits(storage=6000, fixed_output=[None, None, 4000, *[None] * 9]),
        commitments=[1, 1.25, 1.5],
        my_plan=steady,
    )


def lines() -> Problem:
    """Three bottles on two lines. The fast line has set-ups and spoils more, a supplier fills in
    for one bottle, and a rule keeps the old line in work."""

    def bottle(name: str, demand: list[float], old: float, fast: float, *more: Route) -> Product:
        routes = [
            Route("Old line", cost=3.2, resource_hours={"Old line": old}),
            Route(
                "Fast line",
                cost=2.1,
                resource_hours={"Fast line": fast},
                yield_=0.96,
                setup_cost=400,
            ),
        ]
        return Product(name=name, demand=demand, holding=0.25, routes=[*routes, *more])

    supplier = Route("Glassworks", cost=3.3, bought=True, lead_time=1, minimum_lot=2000)
    in_work = Term("Hours", "Old line")
    return Problem(
        [
            bottle("Half litre", [4000, 4500, 6000, 9500, 11000, 8000], 0.02, 0.01, supplier),
            bottle("Litre", [3000, 3000, 4000, 6000, 6500, 5000], 0.025, 0.012),
            bottle("Magnum", [400, 400, 500, 900, 1200, 600], 0.05, 0.03),
        ],
        periods=MONTHS[:6],
        resources=[Resource("Old line", 80), Resource("Fast line", 100)],
        own_rules=[Rule("Keep the old line in work", [in_work], at_least=40)],
    )


def shifts() -> Problem:
    """Evening and night shifts that cost money to start and to keep open. When should each run,
    and what does it cost to promise the evening crew the whole year?"""
    demand = [3600, 3400, 4200, 5600, 7400, 8800, 9200, 7800, 5200, 4000, 3600, 4400]
    return Problem(
        [Product(demand=demand, holding=1.5, opening_stock=500, closing_stock=500)],
        [
            Shift("Day", 4000, 18),
            Shift("Evening", 3000, 21, fixed_cost=6000, start_cost=9000, open_at_start=0),
            Shift("Night", 2500, 25, fixed_cost=8000, start_cost=12000, open_at_start=0),
        ],
        periods=MONTHS,
        limits=Limits(storage=3000),
        commitments={"Day shift": 1, "Evening, half time": 1.5, "Day and evening": 2},
    )


def temps() -> Problem:
    """Staff who take a month to train and may work overtime, and temps who start at once but make
    less. A rule allows one temp for every two staff."""
    demand = [2000, 2000, 2200, 2600, 3400, 4200, 4400, 3600, 2600, 2200, 2000, 2000]
    regular, overtime = Shift("Regular", 100, 0), Shift("Overtime", 15, 48)
    staff = Workforce(
        name="Staff",
        opening_workers=22,
        wage=3200,
        hiring_cost=2500,
        layoff_cost=6000,
        training_periods=1,
        whole_workers=True,
        shifts=[regular, overtime],
    )
    agency = Workforce(
        name="Temps",
        opening_workers=0,
        wage=2900,
        hiring_cost=300,
        layoff_cost=0,
        whole_workers=True,
        shifts=[Shift("Regular", 80, 0)],
    )
    ratio = [Term("Workers", "Temps", times=2), Term("Workers", "Staff", times=-1)]
    return Problem(
        [Product(demand=demand, holding=4)],
        [regular, overtime],
        periods=MONTHS,
        workforce=[staff, agency],
        own_rules=[Rule("One temp for two staff", ratio, at_most=0)],
        commitments=[25, 30],
    )


def factory() -> Problem:
    """A plant of 50 products on 8 lines, over 26 weeks, with set-ups and minimum lots. Its search
    ends once the plan is proven within 3% of the best: see Good enough on Settings."""
    return replace(plant().problem, good_enough=0.03)


def own_layout() -> Problem:
    """A planner's own forecast and rates, read through the sheet Links."""
    season = [5, 5, 7, 10, 13, 15, 14, 10, 7, 5, 4, 5]
    sizes = {"Planters": 200, "Trellises": 140, "Bird tables": 98, "Benches": 70}
    items = [
        Product(
            name=name,
            demand=[size * share for share in season],
            hours_per_unit=hours,
            holding=holding,
            opening_stock=stock,
        )
        for (name, size), hours, holding, stock in zip(
            sizes.items(), (0.4, 0.3, 0.6, 1.2), (0.8, 0.5, 1.1, 2.6), (600, 400, 0, 150)
        )
    ]
    day = [1500 if month == "Aug" else 2400 for month in MONTHS]
    shifts = [Shift("Day", day, 22), Shift("Overtime", 600, 33)]
    return Problem(items, shifts, periods=MONTHS, commitments=[0.8, 1])


MORE_ROWS: dict[str, dict[str, list[list[object]]]] = {
    "month": {
        "Settings": [["First period", "Mar"], ["Last period", "Dec"]],
        "What if": [
            ["Scenario", "Sheet", "Column", "From", "To", "Multiply by", "Add", "Set to"],
            ["Slump", "Demand", "Demand", "Jun", None, 0.8, None, None],
            ["Big order", "Demand", "Demand", "Sep", "Sep", None, 2500, None],
            ["Evening lost in summer", "Capacity", "Evening", "Jul", "Aug", None, None, 0],
        ],
    }
}
"""What an example's sheets say that its problem does not hold."""

EXAMPLES: dict[str, Callable[[], Problem]] = {
    example.__name__.replace("_", "-"): example
    for example in (
        paper,
        seasonal,
        products,
        workforce,
        cost_curve,
        warehouse,
        reservoir,
        machine_shop,
        lots,
        components,
        lines,
        shifts,
        temps,
        factory,
        month,
        own_layout,
    )
}
