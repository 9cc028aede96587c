"""Each way to save a file gives the entries of the clean file, or the line and the cause."""

import pytest

from sage_foliations import InputError
from sage_foliations.surveys.reading import read_equations

PAIRS = [("x²", "-y"), ("0.5y", "x")]
EQUATIONS = ["x' = x², y' = -y", "y' = 0.5x"]


def items(data, encoding=None):
    entries = read_equations(data, encoding).entries
    assert not any(entry.error for entry in entries)
    return [entry.item for entry in entries]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, newline):
    table = newline.join(["P,Q", *map(",".join, PAIRS)]).encode(encoding)
    assert items(table) == PAIRS
    assert [entry.line for entry in read_equations(table).entries] == [2, 3]
    assert bool(read_equations(table).notes) == (encoding == "cp1252")
    assert items(newline.join([*EQUATIONS, ""]).encode(encoding)) == EQUATIONS


@pytest.mark.parametrize(
    "text",
    [
        "P;Q\nx²;-y\n0.5y;x\n",
        "sep=\t\nP\tQ\nx²\t-y\n0.5y\tx\n",
        '"P","Q"\n"x²","-y"\n"0.5y","x"',
        " p , q \n x² , -y \n\n,\n 0.5y , x \n,,\n\x1a",
        "Systems; P and Q,,\nMay 3\n\nname,Q,P\na,-y,x²\nb,x,0.5y\n",
        '# P, Q\nP,Q\n# an "open quote\nx²,-y\nP,Q\n0.5y,x\n',
        "```csv\nP,Q\nx²,-y\n0.5y,x\n```\n",
        "# P,Q\nx²,-y\n0.5y,x\n",
        "P(x,y),Q(x,y),\nx²,'-y,\n=0.5y,x,\n",
        'P,Q,note\nx²,-y,"two\n# lines"\n0.5y,x,a 3" disc\n',
        ",P,Q\n0,x²,-y\n1,0.5y,x\n",
        "P,Q,\nx²,-y,a remark\n0.5y,x,\n",
    ],
)
def test_tables(text):
    assert items(text.encode()) == PAIRS


@pytest.mark.parametrize(
    "text",
    [
        "# P, Q\n\n  x' = x², y' = -y  \n\t\ny' = 0.5x\n",
        "\"x' = x², y' = -y\",,\n,,\ny' = 0.5x,,\n",
        "id,equation\n1,\"x' = x², y' = -y\"\n2,y' = 0.5x\n",
        "equations\nx' = x², y' = -y\ny' = 0.5x\n",
    ],
)
def test_lists(text):
    assert items(text.encode()) == EQUATIONS


def test_a_stated_encoding():
    assert items("P,Q\nx²,y".encode("cp850"), "cp850") == [("x²", "y")]


@pytest.mark.parametrize(
    "row, cause",
    [("x", "Q is empty"), ("0,5x,y", "more cells"), ("#NAME?,y", "formula"), ('"x,y', "quotation")],
)
def test_a_bad_row_costs_no_other(row, cause):
    first, bad, last = read_equations(f"P,Q\nx,y\n{row}\ny,x\n".encode()).entries
    assert (first.item, last.item, bad.line) == (("x", "y"), ("y", "x"), 3) and cause in bad.error


@pytest.mark.parametrize(
    "data, encoding, cause",
    [
        (b"", None, "no equation"),
        (b"P,Q\n", None, "no equation"),
        (b"x,y\ny,x\n", None, "line 1.*columns P and Q"),
        (b"P,Q,P\n1,2,3", None, "repeats"),
        (b"PK\x03\x04", None, "workbook"),
        (b"\x89PNG\0\0\0\rIHDR", None, "not a text"),
        (b"P,Q\n\xb2,y", "utf-8", "line 2"),
        (b"P,Q", "klingon", "unknown encoding"),
    ],
)
def test_refused_files(data, encoding, cause):
    with pytest.raises(InputError, match=cause):
        read_equations(data, encoding)
