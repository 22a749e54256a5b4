"""What an analyst would write for products on several lines: one `linprog`, or with set-ups one `milp`."""

import sys

import numpy as np
import openpyxl
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

SECONDS = 30


def table(book, name):
    headings, *rows = book[name].values
    return {heading: [row[c] for row in rows] for c, heading in enumerate(headings)}


def main(path, out):
    book = openpyxl.load_workbook(path)
    demand, products, hours, routes = (
        table(book, name) for name in ("Demand", "Products", "Resources", "Routes")
    )
    names, lines = products["Product"], [name for name in hours if name in routes]
    wanted = np.array([demand[name] for name in names], dtype=float)
    count, periods = wanted.shape
    each, owner = sparse.eye(periods), [names.index(name) for name in routes["Product"]]
    made = sparse.kron(np.eye(count)[:, owner], each)
    carried = sparse.kron(sparse.eye(count), sparse.eye(periods, k=-1) - each)
    load = sparse.kron([[h or 0 for h in routes[line]] for line in lines], each)
    holding = np.outer(products["Holding"], np.arange(periods) < periods - 1).ravel()
    cost = np.concatenate([np.repeat(routes["Cost"], periods), holding])
    most = np.repeat([hours[line][0] for line in lines], periods)
    balance, size = sparse.hstack([made, carried]), made.shape[1]
    if "Setup cost" in routes:
        to_come = wanted[:, ::-1].cumsum(1)[:, ::-1][owner].ravel()
        rows = sparse.bmat(
            [
                [made, carried, None],
                [load, None, None],
                [sparse.eye(size), None, -sparse.diags(to_come)],
            ]
        )
        low = np.concatenate([wanted.ravel(), np.full(len(most) + size, -np.inf)])
        is_setup = np.arange(len(cost) + size) >= len(cost)
        found = milp(
            np.concatenate([cost, np.repeat(routes["Setup cost"], periods)]),
            constraints=LinearConstraint(
                rows, low, np.concatenate([wanted.ravel(), most, np.zeros(size)])
            ),
            integrality=is_setup,
            bounds=Bounds(0, np.where(is_setup, 1, np.inf)),
            options={"time_limit": SECONDS},
        )
    else:
        busy = sparse.hstack([load, sparse.csr_array((len(most), len(holding)))])
        found = linprog(cost, A_ub=busy, b_ub=most, A_eq=balance, b_eq=wanted.ravel())
    sheet = book.create_sheet("Output")
    for row in found.x[:size].reshape(-1, periods):
        sheet.append(row.tolist())
    book.save(out)
    print(found.fun)


if __name__ == "__main__":
    main(*sys.argv[1:])
