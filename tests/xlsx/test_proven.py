"""Each shape of formula that we trust gives what LibreOffice gives, and no other is used."""

import random
import re

import openpyxl
import pytest

from smoothplan import InputError, read_workbook, solve_workbook
from smoothplan.xlsx.formulas import recalculate
from smoothplan.xlsx.proven import SIGNATURES, has_proven_shape
from tests.support.books import CLEAN_COST, SHARED, clean, need_shared, save, values

NAMES = ["Chairs", "chairs", "Tables", "Spares", "7"]
# {n} is a number, {t} a name, {k} a small whole number and {d} a date. A and D hold names.
SHAPES = """
{n}+{n}*{n}-{n}/{k} | -{k}^2 | ({n}+{n})*10% | {t}&" "&{k} | IF({t}={t},1,2) | IF({n}>{n},{n},0)
IF({n}<={n},3) | IF(AND({n}>5,{k}<>2),1,0) | IF(OR({n}>50,NOT({k}=2)),1,0) | {x}+1 | IFERROR({n}/({k}-2),9)
SUM(Data!B1:C9) | SUM(Data!B:B,{n}) | SUM(Data!E1:E9) | MIN(Data!E1:E9,{n}) | MAX(Data!B1:B9,{n})
AVERAGE(Data!E1:E9) | COUNT(Data!A1:E9) | COUNTA(Data!A1:E9) | PRODUCT(Data!C1:C3,{n})
ABS({n}-{n}) | INT({n}-{n}) | SQRT({n}) | POWER({n},{k}) | MOD({n}-{n},{k})
ROUND({n}/3,{k}-2) | ROUND({n}*1.005,2) | ROUND({k}+0.5,0)
ROUNDUP({n}*1.1,{k}-2) | ROUNDDOWN({n}*1.15,{k}-2)
CEILING({n},{k}) | FLOOR({n},{k}) | CEILING({n},0.25)
YEAR({d})+MONTH({d})*DAY({d}) | DATE(2027,{k}*5,{k}*11)+0 | EDATE({d},{k})+0 | EOMONTH({d},{k}-2)+0
SUMIF(Data!A1:A9,{t},Data!B1:B9) | SUMIF(Data!B:B,">"&{n}) | SUMIF(Data!A:A,"Ch*",Data!E:E)
SUMIFS(Data!B1:B9,Data!A1:A9,{t},Data!C1:C9,">="&{k}) | SUMIFS(Data!B:B,Data!F:F,"<"&{d},Data!A:A,"<>"&{t})
COUNTIF(Data!A1:A9,{t}) | COUNTIFS(Data!A:A,{t},Data!C:C,{k}) | SUMPRODUCT(Data!B1:B9,Data!E1:E9)
VLOOKUP({t},Data!A1:C9,2,FALSE) | VLOOKUP({n}+1,Data!G1:G9,1,TRUE) | HLOOKUP(Data!B1,Data!B1:C9,{k},FALSE)
INDEX(Data!B1:B9,{k}) | INDEX(Data!B1:C9,{k},2) | MATCH({t},Data!A1:A9,0) | MATCH({n}+1,Data!G1:G9,1)
"""


def formulas(r):
    def part(match):
        column = {"n": "B", "t": "A", "k": "C", "d": "F", "x": "H"}[match[1]]
        return f"Data!{column}{r.randint(1, 9)}"

    shapes = [shape.strip() for shape in re.split(r"[|\n]", SHAPES) if shape.strip()]
    return [re.sub(r"{(.)}", part, shape) for shape in shapes for _ in range(12)]


def test_every_trusted_function_is_compared():
    assert set(re.findall(r"([A-Z]+)\(", SHAPES)) == set(SIGNATURES)
    assert all(map(has_proven_shape, formulas(random.Random(0))))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_they_agree_with_libreoffice(seed, office, tmp_path):
    r = random.Random(seed)
    data = [
        [
            r.choice(NAMES),
            r.choice([r.randint(1, 99), round(r.uniform(0, 99), 2)]),
            r.randint(1, 4),
            None,
            r.choice([None, "n/a", 0, r.randint(1, 9)]) if row else 5,
            r.randint(46000, 47000),
            row * 11,
        ]
        for row in range(9)
    ]
    texts = formulas(r)
    path = save(tmp_path / "a.xlsx", {"Data": data, "Sums": [[f"={text}"] for text in texts]})
    (tmp_path / "ours.xlsx").write_bytes(recalculate(path.read_bytes()))
    office.convert(path, tmp_path / "theirs.xlsx")
    ours, theirs = (values(tmp_path / name, "Sums") for name in ("ours.xlsx", "theirs.xlsx"))
    wrong = [
        (text, a, b)
        for text, (a,), (b,) in zip(texts, ours, theirs, strict=True)
        if a != b and (isinstance(a, str) or isinstance(b, str) or a != pytest.approx(b, rel=1e-12))
    ]
    assert wrong == []


@pytest.mark.parametrize(
    "text",
    [
        'SUM(SUMIFS(B:B,A:A,{"Chairs","Tables"}))',
        "SUMPRODUCT(SUMIF(A2:A4,A2:A3,B2:B4))",
        'IFERROR(SUMPRODUCT((LEFT(A2:A4,1)="C")*B2:B4),0)',
        "SUM(B2:B4*2)",
        "B2:B4",
        "SUM(A1:B2 B1:C2)",
        "Rate*2",
        "[1]Stock!B2",
        "SUM(Jan:Dec!B2)",
        "SUM(Orders[Qty])",
    ],
)
def test_other_shapes_are_not_trusted(text):
    assert not has_proven_shape(text)


def test_a_plain_formula_that_reads_an_unproven_one_is_named(tmp_path):
    sheets = clean(Settings=[["Opening stock", "=Work!A1+1"]], Work=[["=SUM(B1:C1*2)", 3, 4]])
    with pytest.raises(InputError) as caught:
        read_workbook(save(tmp_path / "a.xlsx", sheets))
    assert caught.value.messages[0].cell == "Settings!B1"


def test_a_name_for_a_cell_is_followed(tmp_path):
    path = save(tmp_path / "a.xlsx", clean(Settings=[["Opening stock", "=Pallets*2"]], Work=[[7]]))
    book = openpyxl.load_workbook(path)
    book.defined_names["Pallets"] = openpyxl.workbook.defined_name.DefinedName(
        "Pallets", attr_text="Work!$A$1"
    )
    book.save(path)
    assert read_workbook(path).problem.products[0].opening_stock == 14


def test_the_shared_faults(tmp_path):
    need_shared(faults := SHARED / "faults")
    with pytest.raises(InputError) as caught:
        read_workbook(faults / "formula_zeros.xlsx")
    assert caught.value.messages[0].cell == "Demand!B4"
    path = tmp_path / "a.xlsx"
    path.write_bytes((faults / "second_solve.xlsx").read_bytes())
    assert [solve_workbook(path, path).total_cost for _ in "12"] == [5940, 5940]
    assert solve_workbook(faults / "product_named_total.xlsx", path).total_cost == 5940


def test_formulas_can_still_be_computed_after_we_have_added_sheets(tmp_path):
    path = save(tmp_path / "a.xlsx", clean(Settings=[["Opening stock", "=100*2"]]))
    assert [solve_workbook(path, path).total_cost for _ in "12"] == [CLEAN_COST] * 2
