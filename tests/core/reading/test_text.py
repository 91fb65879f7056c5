import contextlib
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ginibre_core import read_points

POINTS = [1.5 + 2j, -3 + 4.25j, 0.5 - 6j]
TABLES = {
    "commas": "x,y\n1.5,2\n-3,4.25\n.5,-6\n",
    "no header": "1.5, 2\n-3, 4.25\n0.5, -6",
    "semicolons": "x;y\n1,5;2\n-3;4,25\n0,5;-6\n",
    "semicolons alone": "1,5;2,0\n-3,0;4,25\n0,5;-6,0\n",
    "quoted decimal commas": '"x","y"\n"1,5","2"\n"-3","4,25"\n"0,5","-6"\n',
    "spaces and decimal commas": "1,5 2,0\n-3,0 4,25\n0,5 -6,0\n",
    "tabs and names with numbers": "site\tx\ty\nSite 10001\t1.5\t2\nSite 10002\t-3\t4.25\nSite 10003\t0.5\t-6\n",
    "padded commas": "site , x , y\nSite 10001 , 1.5 , 2\nSite 10002 , -3 , 4.25\nSite 10003 , 0.5 , -6\n",
    "tabs and spaces": "    x    y  on\n  1.5    2\t1\n   -3 4.25\t1\n   .5   -6\t0\n",
    "markdown": "| x | y |\n|---|---|\n| 1.5 | 2 |\n| -3 | 4.25 |\n| 0.5 | -6 |\n",
    "count, title and window": "3\nTREES\n-3 2 -6 5 1\n1.5 2\n-3 4.25\n0.5 -6\n\n",
    "title with numbers": "Survey 2020 plot 3\n1.5 2\n-3 4.25\n0.5 -6\n",
    "title that names x and y": "y and x of the trees\n1.5 2\n-3 4.25\n0.5 -6\n",
    "settings above": "sep=,\nOrigin,100,200\n,,\nname,x,y\n,m,m\na,1.5,2\n,,\nb,-3,4.25\nc,0.5,-6\n",
    "comments": "# trees\n# h y x\n7 2 1.5 # tall, 2 of 3\n% 1 9 9\n8 4.25 -3\n// 1 9 9\n7 -6 0.5\n",
    "hash as a label": "#,a,b\n4,1.5,2\n7,-3,4.25\n9,0.5,-6\n",
    "row numbers": "1 1.5 2\n2 -3 4.25\n3 0.5 -6\n",
    "row numbers as floats": "index,axis-0,axis-1\n0.0,1.5,2\n1.0,-3,4.25\n2.0,0.5,-6\n",
    "row numbers from savetxt": "1.0e+00 1.5 2\n2.0e+00 -3 4.25\n3.0e+00 0.5 -6\n",
    "R": '"y" "x"\n"4" 2 1.5\n"7" 4.25 -3\n"9" -6 0.5\n',
    "pandas": ",0,1\n0,1.5,2\n1,-3,4.25\n2,0.5,-6\n",
    "numbers as labels": "x,y,2019,2020\n1.5,2,7,7\n-3,4.25,8,1\n0.5,-6,9,4\n",
    "compound names": "area,POINT_Y,POINT_X\n7,2,1.5\n9,4.25,-3\n8,-6,0.5\n",
    "bare names first": "XM,YM,X,Y\n7,7,1.5,2\n9,8,-3,4.25\n8,1,0.5,-6\n",
    "units": "h (m) x (m) y (m)\n7 1.5 2\n9 -3 4.25\n8 0.5 -6\n",
    "ragged": "x,y,note\n1.5,2,7\n-3,4.25\n0.5,-6\n",
    "cell over two lines": 'note,x,y\n"a\n9,9,9",1.5,2\nb,-3,4.25\nc,0.5,-6\n',
    "stray quote": 'x,y,note\n1.5,2,"a\n-3,4.25,b\n0.5,-6,c\n',
    "totals": "name,x,y\nMax,1.5,2\nb,-3,4.25\nc,0.5,-6\nTotal,-1,0.25\nMean,-0.33,0.08\n",
    "a kind that reads like a total": "state,x,y\nND,1.5,2\nSD,-3,4.25\nSD,0.5,-6\n",
    "numbered with hashes": "tree,x,y\n#1,1.5,2\n#2,-3,4.25\n#3,0.5,-6\n",
    "header twice": "x,y\n1.5,2\nx,y\n-3,4.25\n0.5,-6\n",
    "typeset and Fortran": "+1.5D0 2.\n−3 425E-2\n5d-1 −6\n",
    "spreadsheet negatives": "1.5,2\n(3),4.25\n0.5,6-\n",
    "full-width digits": "１．５,２\n－３,4.25\n0.5,-6\n",
    "tuples": "[(1.5, 2),\n (-3, 4.25),\n (0.5, -6)]",
    "tuples on one line": "[(1.5, 2), (-3, 4.25), (0.5, -6)]",
    "printed table": "[[ 1.5   2.  ]\n [-3.    4.25]\n [ 0.5  -6.  ]]",
    "MATLAB matrix": "P = [1.5 2; -3 4.25; 0.5 -6];",
    "MATLAB": "1.5+2i\n-3+4.25i\n0.5-6i\n",
    "MATLAB row": "1.5+2i,-3+4.25i,0.5-6i\n",
    "MATLAB display": "z =\n\n   1.5000 + 2.0000i\n  -3.0000 + 4.2500i\n   0.5000 - 6.0000i\n",
    "MATLAB display of a row": "z =\n\n   1.5000 + 2.0000i  -3.0000 + 4.2500i   0.5000 - 6.0000i\n\n",
    "R display": "[1]  1.5+2.00i -3.0+4.25i\n[3]  0.5-6.00i\n",
    "Julia": "3-element Vector{ComplexF64}:\n  1.5 + 2.0im\n -3.0 + 4.25im\n  0.5 - 6.0im\n",
    "Julia list": "ComplexF32[1.5f0 + 2.0f0im, -3.0f0 + 4.25f0im, 0.5f0 - 6.0f0im]",
    "old NumPy": " (1.5e+00+2e+00j)\n (-3e+00+4.25e+00j)\n (5e-01+-6e+00j)\n",
    "complex column": "id,z,h\n1,(1.5+2j),7\n2,(-3+4.25j),9\n3,(0.5-6j),8\n",
    "WKT": "WKT,height,girth\nPOINT (1.5 2),7,8\nPOINT(-3 4.25),9,1\nPoint (5e-1 -6),8,3\n",
    "WKT alone": "POINT (1.5 2)\nPOINT\xa0(-3 4.25)\nPOINT (0.5 -6)\n",
    "other WKT": "a\nSRID=27700;POINT(1.5 2)\nMULTIPOINT ((-3 4.25))\nPOINT ZM (0.5 -6 1 2)\nPOINT EMPTY",
    "complex with decimal commas": "z\n1,5+2i\n-3+4,25i\n0,5-6i\n",
}


def read(text, **options):
    return read_points(text.encode(), **options)


@pytest.mark.parametrize("text", TABLES.values(), ids=TABLES)
def test_however_the_table_was_written(text):
    assert read(text).points.tolist() == POINTS


def saved(array, **options):
    file = io.StringIO()
    np.savetxt(file, array, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    "write",
    [
        saved,
        str,
        repr,
        lambda z: str(z.tolist()),
        lambda z: str(list(z)),
        lambda z: saved(np.c_[z.real, z.imag], header="x y"),
        lambda z: repr(np.c_[z.real, z.imag]),
        lambda z: pd.DataFrame(np.c_[z.real, z.imag]).to_csv(index=False),
        lambda z: pd.DataFrame({"z": z}).to_csv(),
        lambda z: pd.DataFrame({"x": z.real, "y": z.imag}).to_string(),
    ],
    ids=range(10),
)
def test_what_numpy_and_pandas_write(write):
    points = np.random.default_rng(0).normal(size=(30, 2)).round(3) @ [1, 1j]
    assert read(write(points)).points.tolist() == points.tolist()


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("1.234,5;2.000\n3,5;4", [1234.5 + 2000j, 3.5 + 4j]),
        ("1,234.5\t2,000\n3.5\t4", [1234.5 + 2000j, 3.5 + 4j]),
        ("1 234,5;2'000\n3,5;4", [1234.5 + 2000j, 3.5 + 4j]),
        ("123,45 234,56\n345,67 456,78", [123.45 + 234.56j, 345.67 + 456.78j]),
        ("1,234;2,345\n3,456;0", [1.234 + 2.345j, 3.456]),
        ('"1,234",567\n"3,456",12', [1234 + 567j, 3456 + 12j]),
    ],
)
def test_a_comma_is_read_by_its_neighbours(text, points):
    assert read(text).points.tolist() == points


def test_a_comma_that_nothing_settles_is_refused_with_a_fix_that_works():
    text = "1,234\t2,345\n3,456\t4,567"
    with pytest.raises(ValueError, match=r"“1,2340” for decimals, or as “1,234.0” for thousands"):
        read(text)
    assert read(text.replace("1,234", "1,2340")).points.tolist() == [1.234 + 2.345j, 3.456 + 4.567j]
    assert read(text.replace("1,234", "1,234.0")).points.tolist() == [1234 + 2345j, 3456 + 4567j]


@pytest.mark.parametrize("separator", ["\t", " \t ", ", ", "; ", " | "])
@pytest.mark.parametrize("row", ["Tree {}|80.38m|5.34", "Tree {}|80.38 m|5.34 m", "Plot 2 tree {}|NA|5.34"])
def test_a_number_in_a_name_is_never_a_coordinate(separator, row):
    with pytest.raises(ValueError, match="no points were found"):
        read("\n".join(map(row.replace("|", separator).format, range(100, 400, 37))))


def test_every_row_left_out_is_reported():
    reading = read("Trees\nx,y\n1,2\n# 9,9\n3,\n4,5,6\nNaN,1\n1e999,1\n7,8\n1,2\n2,1\n")
    assert reading.points.tolist() == [1 + 2j, 7 + 8j, 2 + 1j]
    assert (reading.rows, reading.row_noun) == ((3, 9, 11), "line")
    assert reading.notes == (
        "Took x and y from “x” and “y”.",
        "Left out 1 line above the table: line 1.",
        "Left out 1 line of comment: line 4.",
        "Left out 1 line with too few or too many values for the columns: line 6.",
        "Left out 3 lines with no number for “x” or “y”: lines 5, 7 and 8.",
        "Merged repeated places: 4 rows gave 3 points.",
    )


def test_a_cell_that_could_not_be_read_is_quoted():
    assert read("x,y\n1,2\nca. 3,4\n5,6\n").notes[1].endswith("(one has “ca. 3”): line 3.")


def test_a_negative_in_brackets_does_not_open_an_array():
    assert read("(1.5),2\n3,(4)\n").points.tolist() == [-1.5 + 2j, 3 - 4j]


def test_a_gap_between_spaces_does_not_shift_the_columns():
    assert read("x y h\n1 2 9\n3   9\n5 6 9\n").points.tolist() == [1 + 2j, 5 + 6j]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        ("x,y\n", "line 1 has “x” and “y”"),
        ("# Plot A\nx,y\n1.5 m,2 m\n3 m,4 m\n", "column “x” has none: line 3 has “1.5 m”"),
        ("# Plot 7 of 2020\nid;x;y\n1;1,5m;2m\n2;3m;4m\n", "column “x” has none: line 3 has “1,5m”"),
        ("x\ty\n1.5 m\t2 m\n300 cm\t400 cm\n5 m\t1 m\n", "column “x” has none: line 2 has “1.5 m”"),
        ("x | y\n1.5 | 2 m\n3 | 400 cm\n", "column “y” has none: line 2 has “2 m”"),
        ("# Plot A\nx,y\n1.5,\n3,\n", "column “y” has none: it is empty"),
        ("name\tlat\tlon\nMast 7\t59.5\t\nMast 9\t60.5\t\n", "column “lon” has none: it is empty"),
        ("Plot A\nsite, x, y\nSite 12 , 1.5 , NA\nSite 14 , 3 , NA\n", "column “y” has none"),
        ("# Plot A\nPlot 7\n1.5m,2m\n3m,4m\n", "line 3 has “1.5m” and “2m”"),
        ("z =\n\n Columns 1 and 2:\n\n 1 + 2i  3 + 4i\n\n Column 3:\n\n 5 + 6i\n", "wrapped.*“Columns 1 and 2”"),
        ("  Columns 1 through 3\n\n 1 2 3\n 4 5 6\n\n  Column 4\n\n 7\n 8\n", "printout is wrapped"),
        ("1\n2\n3\n", "two numbers"),
        ("id,h\n1,2.5\n2,3.5\n", "choose the two"),
        (str(np.arange(2000) * 1j), "in place of some points"),
        (str(np.ones((2000, 2))), "in place of some points"),
        ("   1.0e+03 *\n\n 0.1 0.2\n 0.3 0.4\n", "factor of 1.0e"),
        ("lon,lat,a,b\n1°72'W,50°1'N,1,2\n", "“lon” must hold plain numbers.*line 2"),
        ('WKT,a,b\n"POLYGON ((0 0,1 0,1 1,0 0))",1.5,2\n', "choose the two.*places are in “WKT”"),
        ('place,a,b\n"(50.1, 1.2)",1.5,2\n', "choose the two.*places are in “place”"),
    ],
    ids=range(20),
)
def test_text_without_all_its_points_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.slow
@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(
        st.complex_numbers(allow_nan=False, allow_infinity=False, max_magnitude=1e308),
        min_size=1,
        max_size=8,
        unique=True,
    ),
    st.sampled_from([",.", ", .", ";.", ";,", "\t.", "\t,", " ."]),
    st.booleans(),
)
def test_any_points_come_back_exactly(points, marks, header):
    rows = [("x", "y")] * header + [(repr(z.real), repr(z.imag)) for z in points]
    text = "\n".join(marks[:-1].join(cell.replace(".", marks[-1]) for cell in row) for row in rows)
    assert read(text).points.tolist() == points


@settings(max_examples=400, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*'012,;.\t\n\n "#-+eij()[]{}:xy²\x1b', "lon", "lat", "1,2\n"]), max_size=30))
def test_any_text_gives_finite_points_or_a_message(pieces):
    with contextlib.suppress(ValueError):
        points = read("".join(pieces)).points
        assert len(points)
        assert np.isfinite(points).all()


@pytest.mark.slow
def test_a_long_commentary_does_not_hide_a_few_points():
    comments, rows = f"# {'word ' * 800}\n" * 2000, "".join(f"{k}.5,{k * k}\n" for k in range(25))
    for text in (comments + rows, rows + comments):
        assert read_points(text.encode()).points.tolist() == [complex(k + 0.5, k * k) for k in range(25)]


@pytest.mark.parametrize("separator", ["\t", ";", ",", ", ", " | "])
@pytest.mark.parametrize("title", ["", "Scan 12 of 2020\n"])
@pytest.mark.parametrize("name", ["slide a", "slide 10001 core 20002", "10001 20002"])
def test_numbers_in_labels_do_not_make_spaces_the_separator(separator, title, name):
    rows = [["Sample Name", "Cell X Position", "Cell Y Position", "Dye 488 mean", "Dye 520 mean"]]
    rows += [[name, str(z.real), str(z.imag), "7", "8"] for z in POINTS]
    reading = read(title + "\n".join(map(separator.join, rows)))
    assert (reading.points.tolist(), reading.columns) == (POINTS, ("Cell X Position", "Cell Y Position"))


@pytest.mark.parametrize(
    "text",
    [
        "1.5\t2\n-3\t4.25\n0.5 -6\n",
        "x y rgb\n1.5 2 0,9,9\n-3 4.25 0,8,7\n0.5 -6 0,1,2",
        "x y on\n1.5 2\t1\n-3\t4.25\t1\n0.5 -6\t0\n",
        "# 1,2,3\na 1.5 2\nb -3 4.25\nc 0.5 -6",
    ],
)
@pytest.mark.parametrize("title", ["", "Survey 2020\n"])
def test_a_separator_on_some_lines_does_not_beat_spaces(title, text):
    assert read(title + text).points.tolist() == POINTS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("padding", [b"\0" * 501, b"\0" * 4, "\0\0\r\n\0\x1a\n"], ids=range(3))
def test_padding_at_the_end_is_ignored(encoding, padding):
    text = TABLES["commas"]
    data = (text + padding).encode(encoding) if isinstance(padding, str) else text.encode(encoding) + padding
    assert read_points(data).points.tolist() == POINTS


@pytest.mark.parametrize("empty", [",,\n" * 30_000, '"",""\n' * 300_000], ids=["bare", "quoted"])
def test_the_empty_cells_that_a_spreadsheet_leaves_are_ignored(empty):
    assert read(TABLES["commas"] + empty).points.tolist() == POINTS
    assert read(TABLES["commas"].replace("\n", "," * 1500 + "\n")).points.tolist() == POINTS


@pytest.mark.parametrize("row", ["-3.4e38,-3.4e38", "1,-3.4028235e+38", "9.96921e36,2", "-1.7976931348623157e308,0"])
def test_a_mark_for_no_data_is_left_out(row):
    reading = read(TABLES["commas"] + row)
    assert reading.points.tolist() == POINTS
    assert "a mark for no data" in reading.notes[1]
    assert len(read(f"1e36,2e36\n{row}").points) == 2


@pytest.mark.parametrize("row", ["{},,\n", "NA,NA,NA\n"])
def test_many_rows_with_no_point_do_not_hide_a_few_points(row):
    rows = "".join(map(row.format, range(4, 3000)))
    assert read(f"id,x,y\n1,1.5,2\n2,-3,4.25\n3,0.5,-6\n{rows}").points.tolist() == POINTS
