"""What an analyst would write for lots on one machine: the textbook program, given to `milp`."""

import sys

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from smoothplan import read_workbook

SECONDS = 30


def main(path):
    problem = read_workbook(path).problem
    (machine,), items, periods = problem.resources, problem.products, len(problem.periods)

    def each(values, absent=0.0):
        return np.array(
            [np.broadcast_to(absent if v is None else v, periods) for v in values], dtype=float
        )

    demand, late = each(p.demand for p in items), each((p.backlog for p in items), np.inf)
    late[:, -1] = np.inf
    holding = each(p.holding for p in items)
    holding[:, -1] *= problem.holding_charged_on != "carried stock"
    hours = each((p.resource_hours or {}).get(machine.name) for p in items)
    setup = each((p.resource_setup_time or {}).get(machine.name) for p in items)
    capacity, extra = each([machine.hours])[0], each([machine.overtime_cost], np.inf)[0]
    most = demand[:, ::-1].cumsum(1)[:, ::-1]
    if np.isfinite(late).any():
        most = each(demand.sum(1))
    if np.isinf(extra).all():
        most = np.minimum(most, (capacity - setup) / hours)

    # Made, set up, kept and owed, by product and period; then overtime.
    one, step = sparse.eye(demand.size), sparse.kron(np.eye(len(items)), np.eye(periods, k=-1))
    by_period = sparse.kron(np.ones(len(items)), np.eye(periods))
    load = [by_period @ sparse.diags(used.ravel()) for used in (hours, setup)]
    rows = sparse.bmat(
        [
            [one, None, step - one, one - step, None],
            [one, -sparse.diags(most.ravel()), None, None, None],
            [*load, None, None, -sparse.eye(periods)],
        ]
    )
    parts = [
        each(p.material for p in items),
        each(p.setup_cost for p in items),
        holding,
        late,
        extra,
    ]
    cost = np.concatenate([part.ravel() for part in parts])
    is_setup = np.arange(len(cost)) // demand.size == 1
    found = milp(
        np.where(np.isinf(cost), 0, cost),
        constraints=LinearConstraint(
            rows,
            np.r_[demand.ravel(), np.full(demand.size + periods, -np.inf)],
            np.r_[demand.ravel(), np.zeros(demand.size), capacity],
        ),
        integrality=is_setup,
        bounds=Bounds(0, np.where(is_setup, 1, np.where(np.isinf(cost), 0, np.inf))),
        options={"time_limit": SECONDS},
    )
    print(np.inf if found.fun is None else found.fun)


if __name__ == "__main__":
    main(*sys.argv[1:])
