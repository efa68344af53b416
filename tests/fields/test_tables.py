"""Tables and listings. Each holds the same two elements, whose principal stresses are known."""

import numpy as np
import pytest

from fractile.core.errors import InvalidInputError
from fractile.readers.fields.options import OverLimitError
from tests.fields.support import notices, read

SIZES = [2.5, 4]
TENSORS = [[[120.5, -15, 7], [-15, 80, -30], [7, -30, 10]], [[90, 0, 0], [0, 60, 0], [0, 0, -5]]]
PRINCIPAL = np.linalg.eigvalsh(TENSORS).T[::-1]

HEADER = "volume,sxx,syy,szz,sxy,syz,sxz\n"
ROWS = "2.5,120.5,80,10,-15,-30,7\n4,90,60,-5,0,0,0\n"
CSV = HEADER + ROWS
ANSYS = """
 PRINT ELEMENT TABLE ITEMS PER ELEMENT
  ***** POST1 ELEMENT TABLE LISTING *****
    STAT     CURRENT     CURRENT     CURRENT     CURRENT     CURRENT     CURRENT     CURRENT
    ELEM     VOLU        SX          SY          SZ          SXY         SYZ         SXZ
      11  0.25000E+01 0.12050E+03 0.80000E+02 0.10000E+02-0.15000E+02-0.30000E+02 0.70000E+01

  ***** POST1 ELEMENT TABLE LISTING *****
    STAT     CURRENT     CURRENT     CURRENT     CURRENT     CURRENT     CURRENT     CURRENT
    ELEM     VOLU        SX          SY          SZ          SXY         SYZ         SXZ
      12   4.0000      90.000      60.000     -5.0000      0.0000      0.0000      0.0000

 MAXIMUM VALUES
 ELEM         12          11          11          11          12          12          11
 VALUE     4.0000      120.50      80.000      10.000      0.0000      0.0000      7.0000
"""
ABAQUS = """Field Output Report
   Frame: Increment      1: Step Time =    1.000
Loc 1 : Centroidal values from source 1

   Element Label     EVOL    S.S11    S.S22    S.S33    S.S12    S.S13    S.S23
                   @Loc 1   @Loc 1   @Loc 1   @Loc 1   @Loc 1   @Loc 1   @Loc 1
-------------------------------------------------------------------------------
              11      2.5    120.5      80.      10.     -15.       7.     -30.
              12       4.      90.      60.      -5.       0.       0.       0.

  Minimum             2.5      90.      60.      -5.     -15.       0.     -30.
      At Element       11       12       12       12       11       12       11
           Total      6.5    210.5     140.       5.     -15.       7.     -30.
"""
SAME = {
    "csv": (CSV, {}),
    "ansys": (ANSYS, {}),
    "abaqus": (ABAQUS, {}),
    "utf-16": (CSV.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), {}),
    "decimal commas": (CSV.replace(",", ";").replace(".", ","), {}),
    "title, units and total": (
        f"Window, run 3\n\n{HEADER}mm³{',MPa' * 6}\n{ROWS},,,,,,\nTotal,6.5,,,,,\n".encode(
            "cp1252"
        ),
        {},
    ),
    "text column": (f"part,{HEADER}" + "".join(f'"a, b",{r}\n' for r in ROWS.split()), {}),
    "named columns": (
        "w,a,b,c,d,e,f\n" + ROWS,
        {"stress_columns": "a,b,c,d,e,f", "size_column": "w", "size_kind": "volume"},
    ),
    "principal": (
        "Volume (mm^3),S3,S2,S1\n"
        + "".join(f"{v},{c},{b},{a}\n" for v, (a, b, c) in zip(SIZES, PRINCIPAL.T, strict=True)),
        {},
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_each_form_gives_the_same_elements(name):
    field, _ = read(SAME[name][0], **SAME[name][1])
    assert field.regions["volume"].points.sizes.tolist() == SIZES
    assert field.regions["volume"].points.principal == pytest.approx(PRINCIPAL)
    assert field.elements.ids.tolist() == ([11, 12] if name in ("ansys", "abaqus") else [0, 1])


def test_units_positions_and_symmetry_on_a_surface():
    text = "id,x,y,z,area,sxx,syy,sxy\n7,1,2,3,0.5,0,0,2e6\n"
    field, _ = read(text, length_unit="cm", stress_unit="Pa", symmetry_factor=4)
    assert field.regions["surface"].size == 200
    assert field.regions["surface"].points.principal.ravel() == pytest.approx([2, -2])
    assert field.elements.centres_mm.ravel().tolist() == [10, 20, 30]


def test_a_surface_drops_the_principal_stress_nearest_zero():
    field, reading = read("area,s1,s2,s3\n1,100,0.1,-40\n")
    assert field.regions["surface"].points.principal.ravel().tolist() == [100, -40]
    assert "stress_out_of_plane" not in notices(reading)
    assert "stress_out_of_plane" in notices(read("area,s1,s2,s3\n1,100,50,40\n")[1])


def test_repeated_elements_are_warned_of():
    assert "repeated_elements" in notices(read("elem,area,s1,s2\n1,1,5,5\n1,1,6,6\n")[1])


def test_a_long_table_is_read_whole_within_the_limit_and_faults_keep_their_line():
    text = HEADER + ROWS * 40_000
    assert read(text)[0].regions["volume"].size == 6.5 * 40_000
    with pytest.raises(OverLimitError):
        read(text, max_elements=79_999)
    with pytest.raises(InvalidInputError, match="line 80002, sxx"):
        read(text + "1,nan,0,0,0,0,0\n")


REFUSED = [
    (CSV[:-6], {}, "file", "Line 3 has 5 values"),
    (CSV.replace("60", "x"), {}, "file", "Line 3 has 'x' under syy"),
    (CSV.replace("\n4,", "\n#N/A,"), {}, "file", "Line 3 has '#N/A' under volume"),
    (CSV.replace("\n4,", "\n-4,"), {}, "file", "line 3, volume must be above zero"),
    (CSV.replace("2.5", "2,5"), {}, "file", "Line 2 has 8 values"),
    (HEADER, {}, "file", "no rows"),
    (ROWS, {}, "file", "no line of column names"),
    (CSV + "volume,s1,s2,s3\n1,2,3,4\n", {}, "file", "Line 4 starts another table"),
    ("volume,s1,s2,s3\n1,2,3,4\n" + CSV, {}, "file", "Line 3 starts another table"),
    ("volume,sxx,syy,szz\n1,2,3,4\n", {}, "stress_columns", "No whole set"),
    ("volume,s1,s2,s3,s4,s5,s6\n" + ROWS, {}, "stress_columns", "No whole set"),
    ("volume,S:0,S:1,S:2,S:3,S:4,S:5\n" + ROWS, {}, "stress_columns", "S:0, S:1"),
    (CSV, {"stress_columns": "sxx,syy,szz,sxy,sxz,syz"}, "stress_columns", "not in the order"),
    (CSV, {"stress_columns": "sxx,q"}, "stress_columns", "no 'q'"),
    ("area,volume,s1,s2,s3\n1,1,3,2,1\n", {}, "size_column", "area, volume"),
    ("w,s1,s2,s3\n1,3,2,1\n", {"size_column": "w"}, "size_kind", "volume or an area"),
    (CSV.replace("sxx", "sxx [Pa]"), {}, "stress_unit", "Give Pa"),
    (f"{HEADER}m3{',MPa' * 6}\n{ROWS}", {}, "length_unit", "Give m,"),
    ("area;s1;s2\n1,250;3;2\n", {}, "decimal_mark", "decimals or thousands"),
]


@pytest.mark.parametrize(
    ("text", "options", "field", "words"), REFUSED, ids=[r[3] for r in REFUSED]
)
def test_refusals_name_the_place(text, options, field, words):
    with pytest.raises(InvalidInputError, match=words) as refusal:
        read(text, **options)
    assert refusal.value.field == field
