"""The manual's pages, the licence notices, and workbooks that are dropped on the shortcut."""

import re

from smoothplan.install import actions, bundle, drop
from smoothplan.install.manual import manual_files
from smoothplan.install.notices import notices
from tests.support.books import save, values, with_demand


def test_every_link_in_the_manual_leads_to_a_page_and_a_heading():
    files = manual_files()
    assert b"<table>" in files["inputs.html"]
    for name in (name for name in files if name.endswith(".html")):
        for target, anchor in re.findall(
            r'(?:href|src)="(?!http)([^"#]*)#?([^"]*)"', files[name].decode()
        ):
            assert (target or name) in files, (name, target)
            assert not anchor or f'id="{anchor}"'.encode() in files[target or name], (name, anchor)


def test_the_notices_have_each_librarys_own_words(tmp_path):
    for name, header in (("told", ""), ("bare", "License-Expression: MIT\n")):
        (info := tmp_path / f"{name}-1.dist-info").mkdir()
        (info / "METADATA").write_text(f"Name: {name}\nVersion: 1\n{header}")
    (tmp_path / "told-1.dist-info/LICENSE").write_text("Do as you like.")
    (tmp_path / "told-1.dist-info/RECORD").write_text("told-1.dist-info/LICENSE,,")
    assert re.search(
        r"(?s)bare 1.*Licence: MIT.*told 1.*Do as you like", notices(tmp_path, tmp_path)
    )


def test_the_lock_pins_each_library_by_hash_and_names_no_host():
    text = bundle.LOCK.read_text()
    assert re.findall(r"(?m)^\w.*(?<!\\)$", text) == []
    assert ("xlwings==" in text, "pywin32==" in text, "://" in text) == (True, True, False)


def test_dropped_workbooks_are_solved_and_opened_and_errors_stay(
    paper, tmp_path, monkeypatch, capsys
):
    opened, waits = [], []
    monkeypatch.setattr(drop, "open_file", lambda path: not opened.append(path))
    monkeypatch.setattr("builtins.input", waits.append)
    assert (actions.main(["drop", str(paper)]), waits) == (0, [])
    assert values(opened[0], "Summary")[3][1] == 5940
    bad = save(tmp_path / "a & b.xlsx", with_demand(1, "many"))
    assert (actions.main(["drop", str(bad), str(paper)]), len(waits), len(opened)) == (2, 1, 2)
    assert "Demand!B3" in capsys.readouterr().out
