"""Failures that the product logs and passes over. They hide faults, so tests do not let them pass."""

import re


def assert_nothing_swallowed(log, but=()):
    """``but`` are the starts of what may follow "Could not". The log has other processes' lines too."""
    text = log.read_text("utf-8") if log.is_file() else ""
    failures = re.findall(r"^Could not (.*)", text, re.MULTILINE)
    unexpected = [failure for failure in failures if not failure.startswith(tuple(but))]
    assert not unexpected, "Could not " + "\nCould not ".join(unexpected)
