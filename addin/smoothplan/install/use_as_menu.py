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
}
"""By the input's sheet. One on any other sheet stands in the menu itself."""


def use_as_items() -> str:
    """As ribbon XML."""
    groups: dict[str | None, list[str]] = {group: [] for group in (*_GROUPS.values(), None)}
    for name, each in links.LINKABLE.items():
        if each not in links.USUAL:
            groups[_GROUPS.get(each.sheet)].append(name)
    last = [*groups.pop(None), links.IGNORE]
    menus = (
        f'<menu id="smoothplanUse{n}" label="{label}">{_buttons(names)}</menu>'
        for n, (label, names) in enumerate(groups.items())
    )
    parts = _buttons([each.link_name for each in links.USUAL]), "".join(menus), _buttons(last)
    return '{}<menuSeparator id="smoothplanUseMore"/>{}{}'.format(*parts)


def _buttons(names: list[str]) -> str:
    return "".join(
        f'<button id="smoothplanUse{name.title().replace(" ", "")}" label="{name}" '
        f'tag="{links.action_for(name)}" onAction="SmoothplanRibbon.OnUseAs"/>'
        for name in names
    )
