import openpyxl
import pytest

from reliabilitykit import read_measurements

CLEAN = "strength,stress\n512.5,301.25\n1478.25,288.5\n530.75,310.5\n,295.75\n"
VALUES = {"strength": [512.5, 1478.25, 530.75], "stress": [301.25, 288.5, 310.5, 295.75]}


@pytest.fixture
def values(tmp_path):
    def from_content(content, **options):
        file = tmp_path / "data.csv"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_measurements(file, **{"strength": "strength", "stress": "stress", **options})

    return from_content


def lists(found):
    return {"strength": list(found.strength), "stress": list(found.stress)}


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1478", "1.478"),
        CLEAN.replace("1478.25", '"1,478.25"'),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        ("Prüfung, März\n\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\n,\n\n"),
        CLEAN.replace("strength,stress", " Strength , STRESS\xa0"),
        "sep=;\n" + CLEAN.replace(",", ";"),
    ],
)
def test_every_form_gives_the_clean_values(values, content):
    assert lists(values(content)) == VALUES


def test_a_workbook(values, tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("tests")
    for row in [
        ["A title"],
        [],
        ["strength", "stress"],
        [512.5, "301.25"],
        [1478.25, 288.5],
        [530.75, 310.5],
        [None, 295.75],
    ]:
        sheet.append(row)
    book.save(tmp_path / "data.xlsx")
    assert lists(values((tmp_path / "data.xlsx").read_bytes())) == VALUES
    sheet["A5"] = "=A4*2"
    book.save(tmp_path / "data.xlsx")
    with pytest.raises(ValueError, match="row 5, column 'strength'"):
        values((tmp_path / "data.xlsx").read_bytes())


def test_groups_with_run_outs_and_an_account_of_the_rest(values):
    content = "kind,x,out\nA,1.5,0\nb,2.5,no\na ,3.5,yes\nC,9,0\nB,4.5,\n"
    found = values(content, strength="a", stress="B", group="kind", value="x", censored="out")
    assert (len(found.strength), found.strength.num_censored(), list(found.stress)) == (2, 1, [2.5, 4.5])
    assert "1 rows of other groups were not used (1 of 'c')" in found.notes[0]


@pytest.mark.parametrize("label", ["<b>coupon</b>", "cou pon", "coupon\0"])
def test_a_label_that_only_looks_different_is_not_left_out(values, label):
    with pytest.raises(ValueError, match="row 4, column 'kind'"):
        values(f"kind,x\ncoupon,1\nload,2\n{label},3\n", strength="coupon", stress="load", group="kind", value="x")


def test_a_second_file(values, tmp_path):
    (tmp_path / "loads.csv").write_text("load\n1,5\n2,25\n")
    assert lists(values(CLEAN, stress="load", stress_file=tmp_path / "loads.csv"))["stress"] == [1.5, 2.25]


def test_a_hole_in_a_column_is_reported(values):
    assert any("row 3" in note for note in values(CLEAN.replace("1478.25", "")).notes)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("288.5", "n/a"), "row 3, column 'stress': 'n/a' is not a number"),
        (CLEAN.replace("288.5", "nan"), "row 3, column 'stress'"),
        (CLEAN.replace("288.5", "1e999"), "row 3, column 'stress'"),
        (CLEAN.replace("288.5", '"288,5"'), "mixed"),
        (CLEAN.replace("288.5", "288,5"), "row 3 has 3 cells"),
        (CLEAN.replace("288.5", '"288.5'), "quote"),
        ('strength,stress\n"1,234",900\n"1,300",950\n', "ambiguous"),
        (CLEAN.replace("stress", "stres"), "did you mean 'stres'"),
        ("strength,stress,stress\n1,2,3\n", "more than one column"),
        ("id,strength,stress\n1,5,2\n2,7,4\nMean,6,3\n", "summary"),
        ("strength,stress\n", "no rows"),
        ("", "empty"),
        (b"PK\x03\x04 cut short", "damaged"),
        ("strength,stress\n" + "\n" * 3_000_001, "limit is 3,000,000 rows"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_refusals(values, content, cause):
    with pytest.raises(ValueError, match=cause):
        values(content)
