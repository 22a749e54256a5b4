"""The ribbon's menu Use as, from the catalogue, so that it offers every input."""

from smoothplan.catalogue import links

_GROUPS = {
    "Demand": "Stock and sales",
    "Costs": "Costs and prices",
    "Capacity": "Limits",
    "Products": "Machines and parts",
    "Resources": "Machines and parts",
    "Components": "Machines and parts",
    "Workforce": "Workforce",
    "Settings": "Other settings",
    "My plan": "My own plan",
    "Links": "My own plan",
}
"""By the input's sheet. One on any other sheet stands in the menu itself."""


def use_as_items() -> str:
    """As ribbon XML."""
    groups: dict[str | None, list[str]] = {group: [] for group in (*_GROUPS.values(), None)}
    for name, each in links.LINKABLE.items():
        if each not in (*links.USUAL, *links.ONLY_BY_ROUTE):
            groups[_GROUPS.get(each.sheet)].append(name)
    last = [*groups.pop(None), links.IGNORE]
    items = {label: _buttons(names) for label, names in groups.items()}
    routed = [name for name, by_route in links.actions().values() if by_route]
    items["For each line or supplier"] = _buttons(routed, by_route=True)
    menus = (
        f'<menu id="smoothplanUse{n}" label="{label}">{buttons}</menu>'
        for n, (label, buttons) in enumerate(items.items())
    )
    parts = _buttons([each.link_name for each in links.USUAL]), "".join(menus), _buttons(last)
    return '{}<menuSeparator id="smoothplanUseMore"/>{}{}'.format(*parts)


def _buttons(names: list[str], by_route: bool = False) -> str:
    stem = "smoothplanRoute" if by_route else "smoothplanUse"
    return "".join(
        f'<button id="{stem}{name.title().replace(" ", "")}" label="{name}" '
        f'tag="{links.action_for(name, by_route)}" onAction="SmoothplanRibbon.OnUseAs"/>'
        for name in names
    )
