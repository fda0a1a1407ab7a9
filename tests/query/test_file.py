"""Expression files."""

import pytest
from support.tables import manual_certificate
from support.tools import CASES

from resqu.query.evaluator import Evaluator
from resqu.query.file import answer_file, answer_lines
from resqu.system.errors import InputError, InputWarning
from resqu.system.input import Input


def answered(data):
    return answer_file(Evaluator(manual_certificate()), Input("q", data))


@pytest.mark.filterwarnings("error")
@pytest.mark.cudd
def test_answers_go_after_the_expressions_and_all_else_stays():
    lines = [
        (b"* A title, in Latin-1: \xe9 *\r\n", None),
        (b"(-1 2 -3) and (-1 -2 -4 5) and\n", None),
        (b"3. The third part\n", None),
        (b"3rd try, or not\n", None),
        (b"nothing, order, android\n", None),
        (b"\n", None),
        (b"<3,5,6>() <--- no value yet\n", b"<3,5,6>() = <?,?,?> <--- no value yet\n"),
        (b"\t<3, 5,6>( 1, 2,-4) // T, F or DC\r\n", b"\t<3, 5,6>( 1, 2,-4) = <F,F,T> // T, F or DC\r\n"),
        (b"5(-1,4) = T is out of date\n", b"5(-1,4) = F is out of date\n"),
        (b"xor(3,6) of 5\n", b"xor(3,6) = [37.5%:12.5%] of 5\n"),
        (b"dc 5", b"dc 5 = 12.5%"),
    ]
    file = answered(b"".join(line for line, _ in lines))
    assert file.result == b"".join(result or line for line, result in lines)
    assert list(file.answers) == [7, 8, 9, 10, 11]


def test_the_manuals_answers_come_out():
    expected = (CASES / "manual.queries").read_bytes()
    questions = b"".join(line.split(b" = ")[0] + b"\n" for line in expected.splitlines())
    assert answered(questions).result == expected == answered(expected).result


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        (b"5(1,x)", "q:2:5: expected a literal"),
        (b"and(3", "q:2:6: expected ','"),
        (b"5[-1,4]", "q:2:2: the expression ends after '5'"),
        (b"5 -1 4", "q:2:3: the expression ends after '5'"),
        (b"5 and 6", "q:2:3: the expression ends"),
        (b"5,6(1)", "q:2:2: the expression ends"),
        (b"5(-1)(4)", "q:2:6: the expression ends"),
        (b"5(-1) 4)", "q:2:7: the expression ends"),
        (b"9", "q:2:1: .* no function"),
    ],
)
def test_a_faulty_expression_is_left_alone_with_a_warning(line, warning):
    with pytest.warns(InputWarning, match=warning):
        assert answered(b"3\n" + line).result == b"3 = 50%\n" + line


def test_a_file_without_expressions_is_refused():
    with pytest.raises(InputError, match="no line starts with an expression"):
        answered(b"just words\n")


def test_ozziks_answers_the_start_of_any_line_but_warns():
    with pytest.warns(InputWarning, match="q:1:2: the expression ends"):
        file = answer_lines(Evaluator(manual_certificate()), Input("q", b"3[1]"), any_tail=True)
    assert file.result == b"3 = 50%[1]"
