"""A refutation of the miter in DRAT, so that a verdict of SAT search can be checked by others."""

from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.sat.solver import Sat
from resqu.system.errors import InternalError
from resqu.system.input import Path
from resqu.system.ledger import during
from resqu.system.output import Outputs
from resqu.validation.miter import Miter

_CLAUSES_AT_A_TIME = 1 << 16


def write_drat(formula: Formula, circuit: Circuit, skolem: bool, path: Path) -> None:
    """For a circuit that wins. This is a second search, in one call on the miter as it is written."""
    cnf = Miter(formula, circuit, skolem).cnf
    solver = Sat("glucose", proof=True)
    for start in range(0, len(cnf), _CLAUSES_AT_A_TIME):
        solver.add_all(cnf.clauses(start, min(start + _CLAUSES_AT_A_TIME, len(cnf))))
    with during("glucose was refuting the miter"):
        if solver.solve():
            raise InternalError("two searches of the miter disagree")
    with Outputs() as outputs:
        outputs.open(path).write(b"".join(line + b"\n" for line in (*solver.proof().splitlines(), b"0")))
