"""Run tests on Windows CPython under Wine: ``python -m tests.windows [--all] [pytest options]``.

Without --all, only this folder's. The first run takes some minutes, and 2 GB in build/wine.
"""

import signal
import sys

from tests.windows import wine


def main(arguments):
    options = [argument for argument in arguments if argument != "--all"]
    wine.prepare()
    chosen = [option for option in options if option.startswith("tests/")]
    if not chosen or any("windows" in option for option in chosen):
        wine.build_download()
    with wine.running(on_one_core="--all" not in arguments) as pytest:
        code = 0
        if "--all" in arguments:  # Apart, because those put stand-ins in pywin32's place.
            code = pytest("--ignore=tests/windows", "-n", "auto", *options)
        return pytest(*options, *([] if chosen else ["tests/windows"])) or code


# So that Wine and its display end too when this is killed.
signal.signal(signal.SIGTERM, signal.default_int_handler)
sys.exit(main(sys.argv[1:]))
