"""The inputs, in the order in which sheets and docs list them."""

import functools

from smoothplan.catalogue.kinds import YES_OR_NO, Bound, Input, Kind

FORMAT = 4
SHEETS = (
    "Demand",
    "Capacity",
    "Costs",
    "Commitments",
    "Settings",
    "Products",
    "Workforce",
    "Cost curve",
    "Resources",
    "Components",
    "My plan",
    "What if",
    "Routes",
    "Rules",
)
SHEET_FORMATS = dict.fromkeys(SHEETS[8:12], 2) | dict.fromkeys(SHEETS[12:], 3)
"""For those that the first format did not have."""

_UNITS, _UNITS_A_PERIOD = Kind("units"), Kind("units", "period")
_MOST_UNITS_A_PERIOD = Kind("units", "period", ceiling=True)
_STOCK = Kind("units", stock=True)
_MONEY, _MONEY_A_PERIOD = Kind("money"), Kind("money", "period")
_COST_OF_AN_OPTION = Kind("money", option=True)
_COUNT, _WORDS = Kind("count"), Kind("words")


def _whole(name: str) -> Bound:
    text = f"{name} is a whole number. Round it."
    return Bound(lambda number: number % 1 == 0, text, "must be a whole number")


# fmt: off

# Shifts
SHIFT_CAPACITY = Input(
    "Capacity", "Each shift", "shift", Kind("units", "period", "zero", ceiling=True, by_shift=True),
    "The most that this shift can make in a period, or: unlimited",
    field_name="capacity", link="Shift capacity", of="shift", is_essential=True, is_required=True,
    detail="Shifts are committed in the order of their columns.",
)
SHIFT_COST = Input(
    "Costs", "Each shift", "shift", Kind("money", blank="error", by_shift=True),
    "Labour cost per unit made on this shift.",
    field_name="cost", link="Shift cost", of="shift", is_essential=True, is_required=True,
)

# Products
DEMAND = Input(
    "Demand", "Demand", "product", Kind("units", "period", "zero"),
    "Units required in the period.",
    is_essential=True, is_required=True,
)
PRODUCT = Input(
    "Products", "Product", "workbook", _WORDS,
    "A row for each product. Demand then has a column for each, and shift capacities and costs are "
    "per hour. Narrow a grid column to one product like this: Holding: Chairs",
)
HOURS_PER_UNIT = Input(
    "Products", "Hours per unit", "product", Kind("hours"),
    "Shift hours that one unit takes.",
    unit="hours per unit",
)
OPENING_STOCK = Input(
    "Settings", "Opening stock", "product", _STOCK,
    "Units on hand before the first period.",
    is_essential=True,
)
OPENING_BACKLOG = Input(
    "Settings", "Opening backlog", "product", _STOCK,
    "Units owed before the first period. They earn no price, and cannot be lost.",
    format=3,
    detail="They are due with the first period's demand.",
)
CLOSING_STOCK = Input(
    "Settings", "Closing stock", "product", _STOCK,
    "At least this many units after the last period.",
    is_essential=True,
)
MINIMUM_STOCK = Input(
    "Demand", "Minimum stock", "product", _STOCK,
    "The least stock at the end of the period.",
)
RECEIPTS = Input(
    "Demand", "Receipts", "product", _UNITS_A_PERIOD,
    "Units already ordered that arrive in the period, at no further cost.",
    format=2,
)
HOLDING = Input(
    "Costs", "Holding", "product", _MONEY_A_PERIOD,
    "Cost of keeping one unit in stock for one period.",
    is_essential=True, is_required=True, may_be_none=True,
)
MATERIAL = Input(
    "Costs", "Material", "product", _MONEY,
    "Cost per unit made in house. It is never paid for idle time.",
)
SUBCONTRACT = Input(
    "Costs", "Subcontract", "product", _COST_OF_AN_OPTION,
    "Cost per unit bought in. Giving it allows buying in.",
    link="Subcontract cost",
    detail="It is never part of a commitment.",
)
STOCK_SHORTFALL = Input(
    "Costs", "Stock shortfall", "product", Kind("money", "period", option=True),
    "Cost per unit and period below the minimum stock or cover. Giving it allows that.",
    format=3,
    detail="Closing stock must still be met.",
)
BACKLOG = Input(
    "Costs", "Backlog", "product", Kind("money", "period", option=True),
    "Cost per unit and period late. Giving it allows lateness, up to the last period.",
    detail="Everything is delivered by then.",
)
LOST_SALE = Input(
    "Costs", "Lost sale", "product", _COST_OF_AN_OPTION,
    "Cost per unit of demand let go. Giving it allows that.",
    detail="No more can be let go than that period's demand.",
)

# Cover, space and value
PERIODS_OF_COVER = Input(
    "Settings", "Periods of cover", "product", Kind("periods"),
    "Each ending stock is at least the demand of so many following periods. 0.5 is half of the next.",
    format=2,
    detail="After the last period, its demand is taken to repeat. Where there are several floors on "
    "stock, the highest holds.",
)
DAYS_OF_COVER = Input(
    "Settings", "Days of cover", "product", Kind("days"),
    "Like Periods of cover, but in calendar days. The periods must have a known length.",
    format=2,
)
SPACE_PER_UNIT = Input(
    "Settings", "Space per unit", "product", _COUNT,
    "How much of the shared Storage limit one unit takes. The default is 1.",
    unit="space per unit", format=2,
)
UNIT_VALUE = Input(
    "Settings", "Unit value", "product", _MONEY,
    "What one unit is worth, for Holding rate.",
    format=2, may_be_none=True,
)
HOLDING_RATE = Input(
    "Costs", "Holding rate", "product", Kind("share", "period"),
    "In place of Holding: a share of Unit value for each period, such as 2%.",
    format=2,
    bound=Bound(
        lambda share: share <= 1,
        "Holding rate is a share of the value. Enter 1 or less, such as 0.02 or 2%.",
        "is a share: give a number up to 1",
    ),
)

# Selling
PRICE = Input(
    "Costs", "Price", "product", _MONEY,
    "Earned on each unit sold. The plan then makes the most profit. To let it turn demand away, "
    "give Lost sale too, as 0 if that costs nothing more.",
    format=2,
    detail="A unit earns the price of the period in which it was demanded.",
)
MINIMUM_SALES = Input(
    "Demand", "Minimum sales", "product", _UNITS_A_PERIOD,
    "The least of the period's demand that must be served.",
    format=2,
)

# Set-ups, lots and lead times
SETUP_COST = Input(
    "Costs", "Setup cost", "product", _MONEY,
    "Paid in each period in which the product is made.",
    unit="money per set-up", format=2,
)
SETUP_TIME = Input(
    "Settings", "Setup time", "product", Kind("hours"),
    "Shift hours taken, and paid, in each period in which the product is made.",
    of="resource", format=2,
)
MINIMUM_LOT = Input(
    "Settings", "Minimum lot", "product", _UNITS,
    "A period's output is 0 or at least this.",
    format=2,
)
LOT_MULTIPLE = Input(
    "Settings", "Lot multiple", "product", _UNITS,
    "A period's output is a whole multiple of this.",
    format=2,
)
LEAD_TIME = Input(
    "Settings", "Lead time", "product", Kind("periods"),
    "Whole periods from the start of a unit to its arrival in stock. Bought units arrive at once.",
    format=2,
    bound=Bound(
        lambda periods: periods % 1 == 0,
        "Lead time is in whole periods. Round it, or plan in shorter periods.",
        "must be a whole number of periods",
    ),
    detail="Hours, material and components count at the start. Nothing is started that would arrive "
    "after the last period.",
)

SHELF_LIFE = Input(
    "Settings", "Shelf life", "product", Kind("periods", ceiling=True),
    "For how many periods after it arrives a unit can be used. It is then thrown away, at no cost.",
    format=3, may_be_none=True, bound=_whole("Shelf life"),
    detail="With 2, a unit that arrives in January can be used until March, and goes before March's "
    "ending stock is counted. Opening stock arrives in the first period. No other product is ever "
    "thrown away.",
)
YIELD = Input(
    "Settings", "Yield", "product", Kind("share"),
    "The good units that arrive for each one started, such as 95%. Hours and costs are per unit started.",
    field_name="yield_", format=3,
    bound=Bound(
        lambda share: share > 0,
        "With a yield of 0, nothing would ever arrive. Enter more than 0, such as 0.95 or 95%.",
        "must be above 0",
    ),
    detail="Output, components, lots and limits count units started too.",
)

# Limits, on one product or on the sum over all
STORAGE = Input(
    "Capacity", "Storage", "limits", Kind("units", ceiling=True, stock=True),
    "The most stock at the end of a period. Leave it blank for no limit.",
    is_essential=True,
)
SUBCONTRACT_LIMIT = Input(
    "Capacity", "Subcontract", "limits", _MOST_UNITS_A_PERIOD,
    "The most units that can be bought in.",
    link="Subcontract limit",
    needs=(SUBCONTRACT, "Buying in has a limit here but no cost, so it would never be used."),
)
MINIMUM_OUTPUT = Input(
    "Capacity", "Minimum output", "limits", _UNITS_A_PERIOD,
    "The fewest units to make in house.",
)
MAXIMUM_OUTPUT = Input(
    "Capacity", "Maximum output", "limits", _MOST_UNITS_A_PERIOD,
    "The most units to make in house.",
)
FIXED_OUTPUT = Input(
    "Capacity", "Fixed output", "limits", Kind("units", "period", exact=True),
    "Exactly this many are made in house. Leave it blank where the plan may choose.",
    format=2,
)

# Changes of output, for one product or for the sum over all
MAXIMUM_INCREASE = Input(
    "Capacity", "Maximum increase", "limits", _MOST_UNITS_A_PERIOD,
    "The most by which output may rise from the period before.",
    format=2,
)
MAXIMUM_DECREASE = Input(
    "Capacity", "Maximum decrease", "limits", _MOST_UNITS_A_PERIOD,
    "The most by which output may fall from the period before.",
    format=2,
)
INCREASE_COST = Input(
    "Costs", "Increase cost", "limits", _MONEY,
    "Per unit by which output rises from the period before.",
    format=2,
)
DECREASE_COST = Input(
    "Costs", "Decrease cost", "limits", _MONEY,
    "Per unit by which output falls from the period before.",
    format=2,
)
PREVIOUS_OUTPUT = Input(
    "Settings", "Previous output", "limits", _UNITS_A_PERIOD,
    "Output in the period before the first. Without it, the first period's change is free.",
    format=2, may_be_none=True,
)

# The whole plan
WORKING_DAYS = Input(
    "Capacity", "Working days", "problem", Kind("days"),
    "Days worked in the period. Shift capacities are then per day.",
)
COMMITMENT = Input(
    "Settings", "Commitment", "problem", Kind("share"),
    "The commitment that the schedule and prices are for. 0 is none.",
    is_essential=True,
    detail="The total cost is for this one too.",
)
HOLDING_CHARGED_ON = Input(
    "Settings", "Holding charged on", "problem", _WORDS,
    "carried stock (each ending stock but the last), ending stock, or average stock.",
    choices=("carried stock", "ending stock", "average stock"),
    detail="Ending stock counts the last period too. Average stock is the mean of a period's opening and "
    "ending stock.",
)
STOCK_LOSS = Input(
    "Settings", "Stock loss", "problem", Kind("share", "period"),
    "The share of ending stock lost before the next period, such as 2%.",
    bound=Bound(
        lambda share: share < 1,
        "Stock loss is the share lost in each period. Enter less than 1, such as 0.02 or 2%.",
        "is a share: give a number below 1",
    ),
)
WHOLE_UNITS = Input(
    "Settings", "Whole units", "problem", _WORDS,
    "yes keeps the units made and bought whole.",
    choices=YES_OR_NO,
)
TIME_LIMIT = Input(
    "Settings", "Time limit", "problem", Kind("seconds"),
    "Seconds for all the solving. Reading and writing come on top. The default is 30.",
    bound=Bound(
        lambda seconds: seconds > 0,
        "The time limit is in seconds. Enter more than 0.",
        "must be above 0 seconds",
    ),
    detail="They go first to the plan, then to your commitments and what-ifs, and then to the rest. The "
    "Summary says what was cut short. See [Large plans](large-plans.md).",
)
GOOD_ENOUGH = Input(
    "Settings", "Good enough", "problem", Kind("share"),
    "The search for whole numbers ends once its plan is proven within this share of the best, such as 2%.",
    format=4,
    bound=Bound(
        lambda share: share < 1,
        "Good enough is a share of the best cost. Enter less than 1, such as 0.02 or 2%.",
        "is a share: give a number below 1",
    ),
    detail="It is like the tolerance of Excel's Solver.",
)
COMMITMENT_CURVE = Input(
    "Settings", "Commitment curve", "problem", _WORDS,
    "no skips the curve of cost against commitment.",
    choices=YES_OR_NO,
)
PERIOD_LENGTH = Input(
    "Settings", "Period length", "workbook", _WORDS,
    "day, week, month or quarter. Dates on Demand are then added up into such periods.",
    format=2, choices=("day", "week", "month", "quarter"),
    detail="Numbered periods are taken to be that long.",
)
FIRST_PERIOD = Input(
    "Settings", "First period", "workbook", _WORDS,
    "Plan from this period on. Opening stock and Opening workers are then for its start.",
    format=2,
    detail="So is Previous output. Earlier rows are not read.",
)
LAST_PERIOD = Input(
    "Settings", "Last period", "workbook", _WORDS,
    "Plan up to this period. Closing stock is then for its end.",
    format=2,
    detail="Cover still sees later demand.",
)
FORMAT_NUMBER = Input(
    "Settings", "Format", "workbook", _COUNT,
    "The version of this layout. Leave it as it is.",
    is_essential=True,
    detail="See [Older workbooks](#older-workbooks).",
)

# Workforce
OPENING_WORKERS = Input(
    "Workforce", "Opening workers", "workforce", _COUNT,
    "Head count before the first period. This sheet has the columns Setting and Value, and makes "
    "shift capacities per worker.",
    is_required=True, of="class",
)
HIRING_COST = Input(
    "Workforce", "Hiring cost", "workforce", _MONEY, "Per worker hired.",
    unit="money per worker", by_period=True, is_required=True, of="class",
)
LAYOFF_COST = Input(
    "Workforce", "Layoff cost", "workforce", _MONEY, "Per worker laid off.",
    unit="money per worker", by_period=True, is_required=True, of="class",
)
WAGE = Input(
    "Workforce", "Wage", "workforce", _MONEY_A_PERIOD, "Per worker and period.",
    unit="money per worker", by_period=True, of="class",
)
MINIMUM_WORKERS = Input(
    "Workforce", "Minimum workers", "workforce", _COUNT, "The lowest head count allowed.",
    of="class",
)
MAXIMUM_WORKERS = Input(
    "Workforce", "Maximum workers", "workforce", Kind("count", ceiling=True),
    "The highest head count allowed.",
    may_be_none=True, of="class",
)
MAXIMUM_HIRES = Input(
    "Workforce", "Maximum hires", "workforce", Kind("count", "period", ceiling=True),
    "The most workers hired in one period.",
    format=2, may_be_none=True, of="class",
)
MAXIMUM_LAYOFFS = Input(
    "Workforce", "Maximum layoffs", "workforce", Kind("count", "period", ceiling=True),
    "The most workers laid off in one period.",
    format=2, may_be_none=True, of="class",
)
WHOLE_WORKERS = Input(
    "Workforce", "Whole workers", "workforce", _WORDS,
    "yes keeps the head count whole.",
    choices=YES_OR_NO, of="class",
    detail="A commitment with a fraction is then rounded up.",
)
IDLE_TIME_ALLOWED = Input(
    "Workforce", "Idle time allowed", "workforce", _WORDS,
    "no means that the first shift is always fully worked.",
    choices=YES_OR_NO, of="class",
)

ATTRITION = Input(
    "Workforce", "Attrition", "workforce", Kind("share", "period"),
    "The share of trained workers who leave, at no cost, between one period and the next.",
    format=3,
    bound=Bound(
        lambda share: share <= 1,
        "Attrition is a share of the workers. Enter 1 or less, such as 0.02 or 2%.",
        "is a share: give a number up to 1",
    ),
    of="class",
)
TRAINING_PERIODS = Input(
    "Workforce", "Training periods", "workforce", Kind("periods"),
    "Whole periods for which someone who is hired is a trainee, and not yet a worker.",
    format=3, bound=_whole("Training periods"), of="class",
    detail="Trainees cannot be laid off.",
)
TRAINEE_WAGE = Input(
    "Workforce", "Trainee wage", "workforce", _MONEY_A_PERIOD,
    "Per trainee and period. The default is the wage.",
    unit="money per trainee", format=3, may_be_none=True, of="class",
)
TRAINER_HOURS = Input(
    "Workforce", "Trainer hours", "workforce", Kind("hours", "period"),
    "Hours that each trainee takes from the first shift in a period.",
    unit="hours per trainee", format=3, of="class",
)

# Commitments
SHIFTS_COMMITTED = Input(
    "Commitments", "Shifts", "workbook", Kind("share", blank="error"),
    "Shifts paid in every period, used or not. 1.6 is the first shift and 60% of the second.",
    unit="shifts", is_essential=True,
)
WORKERS_COMMITTED = Input(
    "Commitments", "Workers", "workbook", Kind("share", blank="error"),
    "With a workforce, in place of Shifts: a floor on the head count.",
    unit="workers",
)
SCENARIO = Input(
    "Commitments", "Scenario", "workbook", _WORDS,
    "A name for the commitment, if you want one.",
    is_essential=True,
)

# Cost curve
CURVE_OUTPUT = Input(
    "Cost curve", "Output", "workbook", Kind("units", "period", "error"),
    "Units made in one period, rising from 0. The curve stands in for the shifts.",
)
CURVE_COST = Input(
    "Cost curve", "Total cost", "workbook", Kind("money", "period", "error"),
    "The cost of that output. Each step must cost at least as much per unit as the last.",
    unit="money",
)

# Resources
RESOURCE_HOURS = Input(
    "Resources", "Each resource", "resource", Kind("hours", "period", "zero", ceiling=True),
    "A column for each machine or work centre, with its hours in the whole period. With this sheet, "
    "shifts are optional.",
    field_name="hours", link="Resource hours", of="resource", format=2, is_required=True,
)
OVERTIME_COST = Input(
    "Resources", "Overtime cost", "resource", _COST_OF_AN_OPTION,
    "Headed like Overtime cost: Press. Per hour; giving it allows overtime there.",
    link="Resource overtime cost", of="resource", unit="money per hour", format=2,
)
OVERTIME = Input(
    "Resources", "Overtime", "resource", Kind("hours", "period", ceiling=True),
    "Headed like Overtime: Press. The most hours of overtime.",
    link="Resource overtime", of="resource", format=2,
)
NUMBER = Input(
    "Resources", "Number", "resource", _COUNT,
    "Headed like Number: Press. How many like machines there are. All its other figures are for each.",
    of="resource", unit="machines", format=3, bound=_whole("Number"),
)
MINIMUM_HOURS = Input(
    "Resources", "Minimum hours", "resource", Kind("hours", "period"),
    "Headed like Minimum hours: Press. Each machine that is open must work at least these.",
    of="resource", format=3,
    detail="Overtime and set-up times count.",
)
RESOURCE_USE = Input(
    "Products", "Each resource", "workbook", Kind("hours"),
    "Headed as on Resources: the hours that one unit takes there. For its set-ups, add a column "
    "like Setup time: Press",
    link="Hours on resource", of="resource", unit="hours per unit", format=2,
)

# Opening a shift or a resource
FIXED_COST = Input(
    "Costs", "Fixed cost", "pool", _MONEY_A_PERIOD,
    "Headed like Fixed cost: Night, here or on Resources. Paid for each period in which it is open. "
    "The plan then chooses when that is.",
    of="pool", unit="money", format=3,
)
START_COST = Input(
    "Costs", "Start cost", "pool", _MONEY,
    "Headed like Start cost: Night, here or on Resources. Paid each time that it opens.",
    of="pool", unit="money per start", format=3,
)
OPEN_AT_START = Input(
    "Settings", "Open at start", "pool", _COUNT,
    "Written like Open at start: Night. How many are open before the first period. Without it, the "
    "first period's start is free.",
    of="pool", unit="open", format=3, may_be_none=True, bound=_whole("Open at start"),
)

# Components
PARENT = Input(
    "Components", "Product", "workbook", _WORDS,
    "The product that is made. This sheet has a row for each of its components.",
    format=2,
)
COMPONENT = Input(
    "Components", "Component", "workbook", _WORDS,
    "A row of Products. It needs no column on Demand.",
    format=2,
)
QUANTITY = Input(
    "Components", "Quantity", "workbook", Kind("count", blank="error"),
    "Units of the component in one unit of the product.",
    link="Component quantity", of="component", unit="units per unit", format=2,
)

COMPONENT_ROUTE = Input(
    "Components", "Route", "workbook", _WORDS,
    "Optional. On that route, this row replaces the plain row for the component.",
    format=3,
)

# Routes
ROUTE_PRODUCT = Input(
    "Routes", "Product", "workbook", _WORDS,
    "A row for each way to get a product: a line, a recipe or a supplier. It is made in no other way.",
    format=3,
)
ROUTE = Input(
    "Routes", "Route", "workbook", _WORDS,
    "Its name. Add any of Hours per unit, a resource's name, Yield, Lead time, Setup cost, Setup time, "
    "Minimum lot and Lot multiple as columns. A blank takes the product's own value.",
    format=3, is_required=True,
)
ROUTE_COST = Input(
    "Routes", "Cost", "route", _MONEY, "Per unit started, on top of material and shift costs.",
    format=3, link="Route cost",
)
ROUTE_MAXIMUM = Input(
    "Routes", "Maximum output", "route", _MOST_UNITS_A_PERIOD,
    "The most units started on it in a period.",
    format=3, by_period=True,
)
ROUTE_IS_BOUGHT = Input(
    "Routes", "Bought", "route", _WORDS,
    "yes for a supplier, which has only what its own row gives and uses no component.",
    format=3, choices=YES_OR_NO,
    detail="Its units count as bought, and not as output.",
)
ROUTE_FROM = Input(
    "Routes", "From", "workbook", _WORDS,
    "The first period for which the row holds. Repeat a route for other rates in other periods.",
    format=3,
    detail="The periods are those in which units are started. Blank is the first.",
)
ROUTE_TO = Input(
    "Routes", "To", "workbook", _WORDS,
    "The last period for which the row holds. Where no row holds, the route is closed.",
    format=3,
)

# Rules
RULE = Input(
    "Rules", "Rule", "workbook", _WORDS,
    "A name for a limit of your own. Rows with the same name are added up.",
    format=3, is_required=True,
)
RULE_QUANTITY = Input(
    "Rules", "Quantity", "workbook", _WORDS,
    "Output, Bought, Sales, Stock, Backlog or Setups of a product; Hours or Open of a shift or resource; "
    "Overtime of a resource; Workers, Hires or Layoffs of a class.",
    format=3, is_required=True,
)
RULE_OF = Input(
    "Rules", "Of", "workbook", _WORDS, "Whose quantity it is. Blank is all.", format=3,
    detail="Hours and Open need a name.",
)
RULE_ROUTE = Input("Rules", "Route", "workbook", _WORDS, "On which route. Blank is all.", format=3)
RULE_TIMES = Input(
    "Rules", "Times", "workbook", Kind("share"), "What to multiply it by. It may be negative.", format=3,
    detail="Blank is 1.",
)
RULE_FROM = Input("Rules", "From", "workbook", _WORDS, "Its first period. Blank is the start.", format=3)
RULE_TO = Input(
    "Rules", "To", "workbook", _WORDS, "Its last period. Blank is the end.", format=3,
    detail="Only the periods that are planned count.",
)
RULE_PER = Input(
    "Rules", "Per", "rule", _WORDS,
    "period if the rule holds in each period; total if it holds for their sum.",
    format=3, choices=("period", "total"),
)
AT_LEAST = Input(
    "Rules", "At least", "rule", Kind("share"), "The lowest that the sum may be.", format=3,
    detail="It may be negative.",
)
AT_MOST = Input(
    "Rules", "At most", "rule", Kind("share", ceiling=True), "The highest that the sum may be.", format=3,
    detail="It may be negative. Give this, At least, or both.",
)
PENALTY = Input(
    "Rules", "Penalty", "rule", _COST_OF_AN_OPTION,
    "Optional. The rule may then be broken, at this cost per unit.",
    format=3,
    detail="That is part of the total cost.",
)

# My plan
MY_OUTPUT = Input(
    "My plan", "Output", "workbook", Kind("units", "period", "zero"),
    "Your own output in each period, or a column for each product. It is costed beside the best "
    "plan, which it does not change.",
    link="My plan", by_period=True, format=2,
)

# Only on Links
MY_WORKERS = Input(
    "Links", "My workers", "workbook", Kind("count", blank="error"),
    "The head count of your own plan, by period. It is held as it is when that plan is costed.",
    of="class", by_period=True, format=4,
)
MY_BOUGHT = Input(
    "Links", "My bought", "workbook", Kind("units", "period", "zero"),
    "What your own plan buys in, by period. It is held as it is when that plan is costed.",
    by_period=True, format=4,
)
MY_TOTAL = Input(
    "Links", "My total", "workbook", _MONEY,
    "What your own sheet says that your plan costs. If we get the same, the links are borne out.",
    unit="money", format=4,
)

# What if
WHAT_IF = Input(
    "What if", "Scenario", "workbook", _WORDS,
    "A name for a change to try. Rows with the same name apply together, in order.",
    format=2, is_required=True,
)
CHANGED_SHEET = Input(
    "What if", "Sheet", "workbook", _WORDS, "The input sheet to change, such as Demand.",
    format=2, is_required=True,
)
CHANGED_COLUMN = Input(
    "What if", "Column", "workbook", _WORDS,
    "Its column, or the setting's name. For one product, write it like Holding: Chairs",
    format=2, is_required=True,
)
CHANGED_FROM = Input(
    "What if", "From", "workbook", _WORDS, "The first period to change. Blank is the start.", format=2,
)
CHANGED_TO = Input(
    "What if", "To", "workbook", _WORDS, "The last period to change. Blank is the end.", format=2,
)
MULTIPLY_BY = Input(
    "What if", "Multiply by", "workbook", Kind("share"),
    "0.8 is a fifth less. Each row has one of this, Add and Set to.",
    format=2,
)
ADD = Input(
    "What if", "Add", "workbook", _COUNT, "Added to each period's figure. It may be negative.", format=2,
)
SET_TO = Input("What if", "Set to", "workbook", _WORDS, "In place of each period's figure.", format=2)

# fmt: on

ALL = tuple(value for value in list(globals().values()) if isinstance(value, Input))


@functools.cache
def owned_by(owner: str) -> list[Input]:
    owners = (owner, "pool") if owner in ("shift", "resource") else (owner,)
    return [each for each in ALL if each.owner in owners]


def on(sheet: str, format: int = FORMAT) -> dict[str, Input]:
    """Those that may stand on this sheet, by name. Shifts and resources have the planner's own."""
    found = [each for each in ALL if each.sheet == sheet and not each.has_their_name]
    if sheet == "Products":
        found += [each for each in owned_by("product") if each is not DEMAND]
        found += [INCREASE_COST, DECREASE_COST, PREVIOUS_OUTPUT]
    if sheet == "Resources":
        found += [FIXED_COST, START_COST]
    if sheet == "Routes":
        found += [
            HOURS_PER_UNIT,
            YIELD,
            LEAD_TIME,
            SETUP_COST,
            SETUP_TIME,
            MINIMUM_LOT,
            LOT_MULTIPLE,
        ]
    if sheet == "Costs" and format >= 3:
        found += [WAGE, HIRING_COST, LAYOFF_COST]
    return {each.name: each for each in found if each.format <= format}
