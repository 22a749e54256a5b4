"""CSV files as systems write them."""

import pytest

from smoothplan import InputError
from smoothplan.xlsx.csv_file import read_csv
from smoothplan.xlsx.text.numbers import with_codes_as_text

ORDERS = "Item,Qty,Remark\nJam,10,\nOil,20,\nTea,30,\n"


def rows(data, known=()):
    cells = read_csv(data if isinstance(data, bytes) else data.encode(), known=known)[0].cells
    return [[v for (r, _), v in cells.items() if r == n] for n in sorted({r for r, _ in cells})]


def fault(text):
    with pytest.raises(InputError) as caught:
        rows(text)
    return caught.value.messages[0]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_with_no_mark(encoding):
    assert rows("Item\tQty\r\nStół\t5\r\n".encode(encoding)) == [["Item", "Qty"], ["Stół", 5]]


def test_a_binary_file_is_refused():
    assert "neither a workbook" in fault(b"\x7fELF\2\1\1" + bytes(40) + bytes(range(256))).text


@pytest.mark.parametrize("first", ['"sep=;"', "sep=;", "SEP=;"])
def test_a_stated_separator(first):
    assert rows(f"{first}\r\nA, B;C\r\nD, E;2\r\n") == [["A, B", "C"], ["D, E", 2]]


def test_a_field_that_is_wrapped_for_excel():
    assert rows('Item,Qty\n="007",="12"\n"=""123""",5\n')[1:] == [["007", 12], [123, 5]]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Łóżko", "Krzesło"]),
        ("iso8859_2", ["Śruba", "Židle"]),
        ("cp852", ["Stůl", "Skříň"]),
        ("cp1251", ["Стол", "Шкаф"]),
        ("koi8_r", ["Стол", "Шкаф"]),
        ("cp1257", ["Kėdė", "Krēsls"]),
    ],
)
def test_the_labels_of_the_plan_show_the_code_page(encoding, names):
    data = "Item,Qty\n{},1\n{},2\n".format(*names).encode(encoding)
    assert [row[0] for row in rows(data, known=names)[1:]] == names


def test_polish_is_read_with_no_plan_to_go_by():
    assert rows("Item,Qty\nŁóżko,1\nKrzesło,2\n".encode("cp1250"))[2][0] == "Krzesło"


@pytest.mark.parametrize(
    "text",
    [
        ORDERS.replace("20,", '20,"rush'),
        ORDERS.replace("20,", '20,"rush').replace("30,", '30,pipe 5"'),
        ORDERS.replace("20,", '20,"rush') + "Nut,1,\n" * 30_000,
    ],
    ids=["never closed", "closed by an inch mark", "a long file"],
)
def test_an_unclosed_quote_stops(text):
    assert "opens in row 3" in fault(text).text


def test_a_remark_may_have_several_lines():
    assert rows(ORDERS.replace("20,", '20,"rush,\nring Pat, today"'))[3] == ["Tea", 30]


@pytest.mark.parametrize(("old", "row"), [("10", 2), ("20", 3), ("30", 4)])
def test_a_row_with_too_many_fields_stops(old, row):
    assert fault(ORDERS.replace(old, "1,500")).cell == f"Data!D{row}"


def test_a_title_and_a_wider_table_are_no_long_rows():
    text = (
        f"Orders, open, by item, all\n{ORDERS}\nCrew,1,2,3\nDay,5,5,5\nBy us, for you, to read, A\n"
    )
    assert rows(text)[-2] == ["Day", 5, 5, 5]


def test_a_code_says_nothing_about_the_decimal_mark():
    assert rows("Item;Qty\n10.1;1.200\n")[1][1] == 1200


def test_a_sure_decimal_mark_draws_no_remark():
    assert read_csv(b"Item,Hours\nA,1.125\nB,0.5\n")[1] == []
    assert "so 1,200 is 1200" in read_csv(b'Item,Qty\nA,"1,200"\n')[1][0]


def test_a_copy_keeps_codes_as_they_are_typed():
    cells = with_codes_as_text(read_csv(b"Item,Part,Price\n10.20,1.10,2.50\n10.3,1.1,3.5\n")[0])
    assert list(cells.values())[3:] == ["10.20", "1.10", 2.5, "10.3", "1.1", 3.5]
