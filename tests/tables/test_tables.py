"""One loan file, however it was saved, gives one result; an ambiguous one names its flag."""

from pathlib import Path

import openpyxl
import pytest

from xlcredit import CR_VASICEK_VAR

FORMULA = "=CR_VASICEK_VAR(loans[EAD],loans[PD],loans[LGD])"
EXPECTED = CR_VASICEK_VAR([1200.5, 30000, 450], [0.005, 0.02, 0.1], [0.45, 0.4, 0.6])
PLAIN = "Borrower,EAD,PD,LGD\nMüller,1200.5,0.005,0.45\nAcme,30000,0.02,0.4\nZeta,450,0.1,0.6\n"
IN_PERCENT = "Borrower,EAD,PD,LGD\nA,1200.5,0.5,0.45\nB,30000,2,0.4\nC,450,10,0.6\n"
JAPANESE = PLAIN.replace("Müller", "山田商事")
FORMS = {
    "plain": PLAIN.encode(),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "Excel's Unicode text": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": PLAIN.encode("utf-16-be"),
    "Western code page": PLAIN.encode("cp1252"),
    "Japanese code page": JAPANESE.encode("cp932"),
    "full-width digits": JAPANESE.replace("30000", "３００００").replace("0.02", "２％").encode("cp932"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ",").replace("30000", "30.000").encode(),
    "declared separator": ("sep=;\n" + PLAIN.replace(",", ";")).encode(),
    "thousands": PLAIN.replace("1200.5", '"1,200.50"').replace("30000", '"30,000"').encode(),
    "percent signs": PLAIN.replace("0.005", "0.5%").replace("0.02", "2 %").replace("0.45", "45%").encode(),
    "title": ("Loans at 31 December 2026\nPrepared by Risk,,,\n\n" + PLAIN).encode(),
    "empty rows": PLAIN.replace("\n", "\n,,,\n\n").encode(),
    "total": (PLAIN + "Total,31650.5,,\n").encode(),
    "total without a label": (PLAIN + ",31650.5,,\n").encode(),
    "borrower called Total": PLAIN.replace("Zeta", "Total").encode(),
    "header case and spaces": PLAIN.replace("EAD,PD,LGD", " ead , Pd,lgd ").encode(),
    "units row": IN_PERCENT.replace("LGD\n", "LGD\n,USD,%,\n").encode(),
}


def saved(data):
    Path("loans.csv").write_bytes(data.encode() if isinstance(data, str) else data)
    return "loans.csv"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([float(x) if x[:1].isdigit() else x or None for x in line.split(",")])
    book.save("loans.xlsx")
    return "loans.xlsx"


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_result(on_table, form):
    assert on_table(FORMULA, saved(FORMS[form])) == pytest.approx(EXPECTED, rel=1e-14)


@pytest.mark.parametrize("form", ["Japanese code page", "decimal commas", "total", "units row"])
def test_report_reads_them_alike(xlcredit, form):
    code, output, _ = xlcredit("report", saved(FORMS[form]))
    assert code == 0 and f"{EXPECTED:.12g}" in output


@pytest.mark.parametrize(
    ("form", "name"), [("Western code page", "Müller"), ("Japanese code page", "山田商事")]
)
def test_names_survive_a_code_page(on_table, form, name):
    assert on_table("=loans[Borrower]", saved(FORMS[form]))[0] == [name]


def test_a_table_on_a_later_sheet(on_table):
    assert on_table(FORMULA, workbook(Loans="Title\n\n" + PLAIN + "Total,31650.5,,")) == pytest.approx(
        EXPECTED
    )
    both = workbook(March=IN_PERCENT, June=PLAIN)
    assert "--sheet" in on_table(FORMULA, both)
    assert on_table(FORMULA, both, "--sheet", "june") == pytest.approx(EXPECTED)


def test_percent_or_not_is_settled_by_a_flag(on_table, xlcredit):
    assert "--percent PD" in on_table(FORMULA, saved(IN_PERCENT))["reason"]
    assert "--percent PD" in xlcredit("report", "loans.csv")[2]
    assert on_table(FORMULA, "loans.csv", "--percent", "pd") == pytest.approx(EXPECTED)
    assert "no column" in on_table(FORMULA, "loans.csv", "--percent", "pdd")
    headed = saved("Name,PD %\nA,0.5\nB,0.2\n")
    assert "--fraction" in on_table("=SUM(loans[PD %])", headed)["reason"]
    assert on_table("=SUM(loans[PD %])", headed, "--percent", "PD %") == pytest.approx(0.007)


def test_an_ambiguous_decimal_mark_is_settled_by_a_flag(on_table):
    path = saved("Name;EAD\nA;1,200\nB;3,400\n")
    assert "--decimal" in on_table("=SUM(loans[EAD])", path)["reason"]
    assert on_table("=SUM(loans[EAD])", path, "--decimal", "point") == 4600
    assert on_table("=SUM(loans[EAD])", path, "--decimal", "comma") == pytest.approx(4.6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace("30000", "30,000"), "row 3: there are more fields"),
        (PLAIN.replace("Müller", '"Müller'), "is not closed"),
        ("EAD,PD,LGD\n", "no rows of data"),
    ],
)
def test_a_broken_table_is_refused(on_table, text, words):
    assert words in on_table(FORMULA, saved(text))


def test_text_in_a_table_is_never_run(on_table):
    assert on_table("=loans[Borrower]", saved(PLAIN.replace("Acme", "=1+1")))[1] == ["=1+1"]
