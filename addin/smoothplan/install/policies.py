"""Company settings on Windows that keep the add-in from working."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from smoothplan.install.system import System

_DEFENDER = (
    r"SOFTWARE\Policies\Microsoft\Windows Defender",
    r"SOFTWARE\Microsoft\Windows Defender",
)
_CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_WIN32_CALL_RULE = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
# In the order in which Office lets one override the next.
_OFFICE = (
    r"Software\Policies\Microsoft\Cloud\Office\16.0",
    r"Software\Policies\Microsoft\Office\16.0",
    r"Software\Microsoft\Office\16.0",
)
_MEANWHILE = (
    "Until then, leave the workbook open and open smoothplan Solve in the Start menu; or save it, "
    "and drop it on the smoothplan shortcut on your desktop."
)


class _Policy(NamedTuple):
    key: str
    name: str
    blocks_at: str
    effect: str
    spares_signed: bool = True


_POLICIES = (
    _Policy("Common", "VBAOff", "1", "has VBA switched off", spares_signed=False),
    _Policy(r"Excel\Security", "DisableAllAddins", "1", "loads no add-ins", spares_signed=False),
    _Policy(r"Excel\Security", "RequireAddinSig", "1", "loads only signed add-ins"),
    _Policy(r"Common\Security", "RequireAlwaysOnMacroSig", "1", "loads only signed add-ins"),
    _Policy(r"Excel\Security\Trusted Locations", "AllLocationsDisabled", "1", "trusts no folder"),
    _Policy(
        r"Common\Security\Trusted Locations",
        "Allow User Locations",
        "0",
        "trusts only the company's folders",
    ),
)


def obstacles(system: System, python: Path, is_signed: bool) -> Iterator[str]:
    """Each with its remedy."""
    if _is_enforced(system, _CHILD_PROCESS_RULE):
        yield (
            "Microsoft Defender stops Office from starting other programs. Ask IT to exclude "
            f"{python}. {_MEANWHILE}"
        )
    if _is_enforced(system, _WIN32_CALL_RULE):
        yield (
            "Microsoft Defender blocks macros that call Windows, as the SMOOTH_ functions do, and "
            f"may block the whole add-in. Ask IT to exclude {system.addin}. {_MEANWHILE}"
        )
    for policy in _POLICIES:
        if _office(system, policy) == policy.blocks_at and not (is_signed and policy.spares_signed):
            remedy = f"sign {system.addin}" if policy.spares_signed else "lift that"
            yield f"Excel {policy.effect} ({policy.name}). Ask IT to {remedy}. {_MEANWHILE}"


def _is_enforced(system: System, rule: str) -> bool:
    """1 blocks and 6 warns; 2 only records."""
    keys = (rf"{key}\Windows Defender Exploit Guard\ASR\Rules" for key in _DEFENDER)
    managed = system.setting("machine", rf"{_DEFENDER[0]}\Policy Manager", "ASRRules") or ""
    return any(system.setting("machine", key, rule) in ("1", "6") for key in keys) or bool(
        re.search(f"{rule}=[16]", managed.lower())
    )


def _office(system: System, policy: _Policy) -> str | None:
    found = [system.setting("machine", rf"{_OFFICE[1]}\{policy.key}", policy.name)]
    found += [system.setting("user", rf"{root}\{policy.key}", policy.name) for root in _OFFICE]
    return next((value for value in found if value is not None), None)
