"""The usual run takes some of each long list of cases. With SMOOTHPLAN_THOROUGH set it takes all."""

import os


def some(cases, every=3, first=0):
    cases = list(cases)
    return cases if os.environ.get("SMOOTHPLAN_THOROUGH") else cases[first::every] or cases
