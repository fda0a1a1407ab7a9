"""One tiny unreadable trace for each message. A slash stands for the end of a line."""

import pytest

from resqu.pipeline.proofs import check
from resqu.system.errors import InputError

BLOCKS = b"e 1 0/a 2 0/e 3 4 0/"
QRP = b"p qrp 4 3/" + BLOCKS
BINARY, BINARY_END = b"p bqrp 1 2\0", b"\0r UNSAT/"

UNREADABLE = {
    "empty file": (b"", ": the file is empty"),
    "answer without proof": (b"UNSAT/", ":1: .*without its proof.*--trace"),
    "formula": (b"p cnf 1 1/1 0/", ": this is a QDIMACS formula.*right order"),
    "prose": (b"hello/", ":1: expected a proof trace.*found 'hello'"),
    "short header": (b"p qrp 4/1 0 0/r UNSAT/", ":1: expected the header .* with two numbers"),
    "no header": (BLOCKS + b"1 0 0/r UNSAT/", ":1: expected the header"),
    "literal in a block": (b"p qrp 1 1/e -1 0/1 0 0/r UNSAT/", ":2: expected a variable from 1 .*found -1"),
    "word in a block": (b"p qrp 1 1/e x 0/1 0 0/r UNSAT/", ":2: expected a number, found 'x'"),
    "huge variable in a block": (b"p qrp 1 1/e 2147483648 0/1 0 0/r UNSAT/", ":2: .*limit of 2147483647"),
    "quantified twice": (b"p qrp 1 1/e 1 0/a 1 0/1 0 0/r UNSAT/", ":3: variable 1 is quantified twice"),
    "block among the steps": (QRP + b"1 2 0 0/e 5 0/2 0 1 0/r UNSAT/", ":6: expected a step's id, found 'e'"),
    "no result": (QRP + b"1 0 0/", ":5: the trace ends without 'r SAT' or 'r UNSAT'.*stopped midway"),
    "half a step": (QRP + b"1 1 3", ":5: the trace ends without.*stopped midway"),
    "half a result": (QRP + b"1 0 0/r UNS", ":6: expected 'r SAT' or 'r UNSAT', found 'r UNS'"),
    "unknown result": (QRP + b"1 1 0 0/r UNKNOWN/", ":6: the result is UNKNOWN.*--max-secs"),
    "two results": (b"r SAT/" + QRP + b"1 0 0/r UNSAT/", ":7: this result contradicts"),
    "two traces": (2 * (QRP + b"1 0 0/r UNSAT/"), ":6: expected a step's id, found 'r'"),
    "id is a word": (QRP + b"x 0 0/r UNSAT/", ":5: expected a step's id, found 'x'"),
    "id is zero": (QRP + b"0 1 0 0/1 0 0/r UNSAT/", ":5: expected a step's id, from 1 up"),
    "huge id": (QRP + b"1000000000000000000 0 0/r UNSAT/", ":5: .*at most 18 digits"),
    "one zero": (QRP + b"1 1 0/2 0 0/r UNSAT/", ":5: .*a 0 is missing"),
    "three zeros": (QRP + b"1 2 0 2 0 0/2 0 1 0/r UNSAT/", ":5: .*only two zeros"),
    "no closing zero": (QRP + b"1 1 0 0/2 0 1/r UNSAT/", ":6: expected the 0 that ends the step"),
    "literal is a word": (QRP + b"1 2x 0 0/2 0 1 0/r UNSAT/", ":5: expected a literal, found '2x'"),
    "huge literal": (QRP + b"1 2147483648 0 0/2 0 1 0/r UNSAT/", ":5: .*limit of 2147483647"),
    "negative antecedent": (QRP + b"1 2 0 0/2 0 -1 0/r UNSAT/", ":6: expected an antecedent's id.*'-1'"),
    "qute: half a step": (BLOCKS + b"1 0 1 3", ":4: the trace ends before its proof does.*stopped midway"),
    "qute: no empty step": (BLOCKS + b"1 0 1 0 0/", ": the trace ends without an empty step"),
    "qute: answer, no proof": (BLOCKS + b"1 0 1 0 0/UNSAT/", ": the trace ends without an empty step"),
    "qute: other answer": (BLOCKS + b"1 0 0 0/SAT/", ":5: this answer contradicts"),
    "result first, half a step": (b"r UNSAT/" + QRP + b"1 1 0 0/2 -1", ":7: the trace ends before its proof"),
    "steps after the result": (QRP + b"1 0 0/r UNSAT/2 1 0 0/", ":7: the trace ends without"),
    "qute: third kind": (BLOCKS + b"1 2 0 0/", ":4: expected 0 for a clause or 1 for a cube, found '2'"),
    "binary: half a step": (BINARY + b"\0e\1\0\1\2", ": byte 17: the trace ends without.*stopped midway"),
    "binary: quantifier": (BINARY + b"\0x\1\0\1\0\0" + BINARY_END, ": byte 12: expected 'e' or 'a'"),
    "binary: half a variable": (BINARY + b"\0e\x81\0\1\0\0" + BINARY_END, ": byte 14: .*last byte"),
    "binary: odd zero": (BINARY + b"\0e\1\0\1\0\0\2\0" + BINARY_END, ": byte 15: .*one left over"),
    "binary: half an id": (BINARY + b"\0e\1\0\x81\0\0" + BINARY_END, ": byte 15: expected a step's id"),
    "binary: half a literal": (BINARY + b"\0a\1\0\1\x82\0\0\2\0\1\0" + BINARY_END, ": byte 16: .*a literal"),
}


@pytest.mark.parametrize("name", UNREADABLE)
def test_the_message_has_the_place_and_what_was_expected(name, tmp_path):
    text, message = UNREADABLE[name]
    (tmp_path / "bad.qrp").write_bytes(text.replace(b"/", b"\n"))
    with pytest.raises(InputError, match=rf"bad\.qrp{message}"):
        check(tmp_path / "bad.qrp")
