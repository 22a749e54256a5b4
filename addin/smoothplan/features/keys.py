"""The variables and rows that more than one feature, or an analysis, refers to."""

from smoothplan.solver.keys import Axis, Key

BY_ROUTE, BY_POOL = (Axis.ROUTE, Axis.PERIOD), (Axis.POOL, Axis.PERIOD)
BY_CLASS, BY_RESOURCE = (Axis.CLASS, Axis.PERIOD), (Axis.RESOURCE, Axis.PERIOD)
BY_PERIOD, FOR_SOME = (Axis.PERIOD,), (Axis.SOME, Axis.PERIOD)

# Variables by product
OUTPUT = Key("output")
"""Units started in house: the sum over a product's routes, without its suppliers."""
STOCK = Key("stock")
COUNTED_STOCK = Key("counted stock")
"""What counts towards a minimum stock or cover. It is the stock, unless a feature adds to it."""
BOUGHT = Key("bought")
BACKLOG = Key("backlog")
ARRIVED = Key("arrived")
"""All that enters stock. It exists only where a feature does not allow `DIRECT_ARRIVALS`."""
ASKED, SOLD = Key("asked"), Key("sold")
"""The demand, and what is not let go of it. They exist only without `FIXED_DEMAND`."""
DELIVERED = Key("delivered")

# Variables by route, pool, class and resource
STARTED, SETUPS = Key("started", BY_ROUTE), Key("setups", BY_ROUTE)
HOURS, COMMITTED_HOURS = Key("hours", BY_POOL), Key("committed hours", BY_POOL)
OPEN_SHIFTS, OPEN_RESOURCES = Key("open shifts", BY_POOL), Key("open resources", BY_RESOURCE)
WORKERS, HIRED, LAID_OFF = (Key(name, BY_CLASS) for name in ("workers", "hired", "laid_off"))
REGULAR_HOURS, OVERTIME = Key("regular hours", BY_RESOURCE), Key("overtime", BY_RESOURCE)

# Rows. Several of the first five are often the same rows: see `Stock`.
ARRIVALS = Key("arrivals")
"""Add units that enter stock here."""
BALANCE = Key("balance")
"""Take units that leave stock from here."""
ORDERS = Key("orders")
"""Add orders that wait here."""
SALES = Key("sales")
"""Add demand that is let go here."""
DEMAND = Key("demand")
"""Their right-hand side is the demand, so their duals are its prices."""
WORKED = Key("hours worked", BY_PERIOD)
