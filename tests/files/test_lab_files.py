"""Files as labs keep them: with summaries, units, notes, formulas, hidden rows, and status in words."""

import io
import json
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from support import command

from reliabilitykit import read_measurements

SAMPLES = Path(__file__).with_name("samples")
X = [505.8, 534.9, 531.9, 493.8, 498.4, 493.4, 517.5, 503.8, 521.4, 464.4]
MEAN, SD = np.mean(X), np.std(X, ddof=1)


@pytest.fixture
def read(tmp_path):
    def from_lines(*lines, **options):
        file = tmp_path / "data.csv"
        file.write_bytes(lines[0] if isinstance(lines[0], bytes) else "\n".join(map(str, lines)).encode())
        return read_measurements(
            file, **{"strength": "x", **({} if "stress" in options else {"known_stress": 1}), **options}
        )

    return from_lines


def numbered(values):
    return [f"S{index},{value}" for index, value in enumerate(values, start=1)]


def workbook(rows, change=lambda sheet: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(file)
    return file.getvalue()


def rewritten(data, *changes):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            content = source.read(name).decode()
            for pattern, replacement in changes:
                content = re.sub(pattern, replacement, content)
            target.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("case", json.loads((SAMPLES / "cases.json").read_text()), ids=lambda case: case["file"])
def test_sample(case):
    result = command("estimate", SAMPLES / case["file"], *case["options"])
    if case["expect"] == "says":
        assert case["word"] in result.out
    elif result.status:
        assert case["expect"] == "not-silently" and re.search(r"row \d+", result.err)
    else:
        reference = command("estimate", SAMPLES / case["like"], *case["options"]).out
        assert result.out.split("\n\n")[1] == reference.split("\n\n")[1]
        assert case["expect"] == "same" or re.search(r"row \d+", result.out)


@pytest.mark.parametrize(
    ("lines", "row"),
    [
        (["id,x", *numbered(X), f"平均,{MEAN:.1f}"], 12),
        (["id,x", *numbered(X), "Valeur caractéristique,455"], 12),
        (["id,x", *numbered(X)[:5], "lot A,512.9", *numbered(X)[5:]], 7),
        (["id,x", *numbered(X), f",{MEAN:.1f}"], 12),
        (["id,x", *numbered(X), f"Ø (n=10),{MEAN:.0f}"], 12),
        (["x", *X, f"{MEAN:.2f}"], 12),
        (["x", *X, f"{SD:.1f}"], 12),
        (["x", *X, f"{MEAN:.0f}", f"{SD:.0f}"], 12),
        (["x", f"{MEAN:.1f}", f"{SD:.1f}", *X], 2),
        (["x", *X, len(X), min(X), max(X), f"{MEAN:.2f}", f"{SD:.2f}"], 15),
        (["x,note", *(f"{x}," for x in X), f"{MEAN:.1f},gemiddelde"], 12),
    ],
)
def test_a_summary_row_is_refused_unless_the_user_insists(read, lines, row):
    with pytest.raises(ValueError, match=f"row {row} .* summary"):
        read(*lines)
    assert len(read(*lines, every_row=True).strength) == len(lines) - 1


def test_clean_files_are_hardly_ever_taken_for_summaries(read):
    rng, refused = np.random.default_rng(0), 0
    for _ in range(400):
        values = rng.normal(500, rng.choice([3, 20, 200]), rng.integers(5, 40)).round(rng.integers(0, 3))
        try:
            assert read("id,x", *numbered(values)).strength.tolist() == values.tolist()
        except ValueError:
            refused += 1
    assert refused <= 2


def test_a_hash_comments_a_row_out_unless_it_numbers_them_all(read):
    found = read("id,x", "# by J., on the old rig, twice", *numbered(X), "#S11,100")
    assert found.strength.tolist() == X and "row 2, 13" in found.notes[0]
    assert read("id,x", *(f"#{index},{x}" for index, x in enumerate(X))).strength.tolist() == X
    with pytest.raises(ValueError, match="row 3.*#DIV/0!"):
        read("x", 1, "#DIV/0!", 2)


def test_units(read):
    assert read("x,y", "[N/mm²],(N/mm²)", "5,1", stress="y").units == "N/mm²"
    assert read("x (kN)", 5, strength="x (kN)").units == "kN"
    assert read("x,time", "-,h", "5,1").strength.tolist() == [5]
    with pytest.warns(UserWarning, match="strength is in MPa and the stress in ksi"):
        read("x,y", "MPa,ksi", "5,1", stress="y")
    for first in ("n/a,n/a", "-,-", "broke,3", "512 MPa,3 MPa"):
        with pytest.raises(ValueError, match="row 2"):
            read("x,y", first, "5,1", stress="y")


def test_a_note_may_span_lines_and_a_stray_quote_may_not(read):
    assert read("id,x,note", '1,5,"see\n3, 4 and 5, 6"', "2,6,").strength.tolist() == [5, 6]
    for lines in (['1,5,"a', "2,6,", '3,7,b"', "4,8,"], ["1,5,", '2,6,"never closed', "and more"]):
        with pytest.raises(ValueError, match="quote"):
            read("id,x,note", *lines)


@pytest.mark.parametrize("option", ["censored", "failed"])
@pytest.mark.parametrize(("failed", "run_out"), [("F", "S"), ("f", "C"), ("Broke", "did not fail"), ("F", "Run-out")])
def test_status_in_letters_and_words(read, option, failed, run_out):
    found = read("x,s", f"1,{failed}", f"2,{run_out}", f"3,{failed}", **{option: "s"})
    assert found.strength._right.tolist() == [2] and "as a failure (2 rows)" in found.notes[0]


def test_f_is_false_beside_t_and_is_never_guessed_at(read):
    assert read("x,s", "1,F", "2,T", failed="s").strength._right.tolist() == [1]
    assert read("x,s", "1,F", "2,T", censored="s").strength._right.tolist() == [2]
    for cells, option in ((["F", "F"], "failed"), (["F", ""], "censored"), (["C", "S"], "censored")):
        with pytest.raises(ValueError, match="can't tell"):
            read("x,s", *(f"1,{cell}" for cell in cells), **{option: "s"})


def test_limits_and_counts(read):
    data = read("x;n", "4,5;2", "> 500;3", "6+;0", "<0,1;1", "10..20;1", "30 to 40;1", count="n").strength
    assert (data._uncensored.tolist(), data._right.tolist(), data._left.tolist()) == ([4.5] * 2, [500] * 3, [0.1])
    assert data._interval.tolist() == [[10, 20], [30, 40]]
    assert "--count" in read("x,Quantity", "4,2").notes[0]
    for lines, options, cause in (
        (["x,n", "4,1.5"], {"count": "n"}, "row 2.*whole number"),
        (["x,n", "4,1e12"], {"count": "n"}, "add up to"),
        (["x,s", ">4,F", "5,S"], {"censored": "s"}, "row 2.*contradicts"),
        (["x", "1", "9..3"], {}, "row 3"),
    ):
        with pytest.raises(ValueError, match=cause):
            read(*lines, **options)


def test_a_formula_is_read_only_if_it_was_calculated(read):
    data = workbook([["x", "s"], [5, '=IF(A2>5,"x","")'], [6, '=IF(A3>5,"x","")']])
    with pytest.raises(ValueError, match="row 2, column 's'.*no stored value"):
        read(data, censored="s")
    calculated = rewritten(data, (r'(<c r="B[23]")', r'\1 t="str"'), (r"(A3.{0,30}</f>)<v ?(/>|></v>)", r"\1<v>x</v>"))
    assert read(calculated, censored="s").strength._right.tolist() == [6]


def test_a_formula_of_its_own_row_is_a_measurement(read):
    def stored(formula):
        data = workbook([["x", "a", "b"], [5], [6], [7], [formula, 1, 2]])
        return rewritten(data, (r"</f><v ?(/>|></v>)", "</f><v>1.5</v>"))

    assert read(stored("=AVERAGE(B5:C5)")).strength.tolist() == [5, 6, 7, 1.5]
    for formula in ("=QUARTILE($A$2:$A$4,1)", "=(A2+A3+A4)/12"):
        with pytest.raises(ValueError, match="row 5 holds the formula"):
            read(stored(formula))


def test_what_is_hidden_is_named(read):
    def hide(sheet):
        sheet.parent.active = sheet.parent.create_sheet("front")
        sheet.sheet_state, sheet.row_dimensions[3].hidden, sheet.column_dimensions["A"].hidden = "hidden", True, True

    notes = " ".join(read(workbook([["x"], [5], [6]], hide)).notes)
    assert "sheet is hidden" in notes and "like the others: row 3" in notes and "column 'x' is hidden" in notes


def test_a_strict_open_xml_workbook(read):
    names = r"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/(main|relationships)"
    assert read(rewritten(workbook([["x"], [5], [6]]), (names, r"purl.oclc.org/ooxml/\1/\2"))).strength.tolist() == [
        5,
        6,
    ]
