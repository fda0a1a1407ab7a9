"""The strategy of one proof or log, in whichever forms are asked for. `extract` and `certify` share it."""

from __future__ import annotations

from resqu._certificates import format_of, write_certificate
from resqu._errors import InputError
from resqu.extraction._check import check
from resqu.extraction._native import extract_native, rfao_arrays
from resqu.formula._qdimacs import read_formula
from resqu.proof._proof import Proof
from resqu.proof._read import read_proof
from resqu.system._input import open_input
from resqu.system._ledger import during
from resqu.system._sniff import kind_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from resqu.bdd._certificate import BddCertificate
    from resqu.circuit._circuit import Circuit
    from resqu.formula._formula import Formula
    from resqu.optimization._result import Optimization
    from resqu.system._input import Input, Path

ENGINES = ("native", "reference")


def read_source(source: Path | Input | Proof, formula: Formula | None) -> Proof | BddCertificate:
    """The proof in a trace, or the certificate that an inference log gives."""
    if isinstance(source, Proof):
        return read_proof(source, formula)
    file = open_input(source)
    if kind_of(file) == "log":
        from resqu.solvers._reconstruct import reconstruct

        return reconstruct(file, formula)
    try:
        return read_proof(file, formula)
    except InputError:
        if kind_of(file) is None:
            from resqu.solvers._reconstruct import refuse_skizzo_log

            refuse_skizzo_log(file)
        raise


def check_engine(engine: str, shallow: bool) -> None:
    if engine not in ENGINES:
        raise InputError(f"the engine is one of {', '.join(ENGINES)}, not {engine!r}")
    if shallow and engine != "native":
        raise InputError("only the native engine builds shallow circuits")


class Strategy:
    """Builds each form on first use. The first form of a proof checks its steps."""

    def __init__(
        self,
        source: Proof | BddCertificate,
        formula: Formula | None,
        engine: str = "native",
        shallow: bool = False,
    ) -> None:
        self.source = source
        self.proof = source if isinstance(source, Proof) else None
        self.formula = formula
        self.answer = source.answer if isinstance(source, Proof) else source.skolem
        self._engine, self._shallow = engine, shallow
        self._circuit: Circuit | None = None
        self._bdd: BddCertificate | None = None

    @staticmethod
    def read(
        source: Path | Input | Proof,
        formula: Path | Formula | None,
        engine: str = "native",
        shallow: bool = False,
    ) -> Strategy:
        check_engine(engine, shallow)
        if formula is None and isinstance(source, Proof):
            formula = source._formula
        formula = None if formula is None else read_formula(formula)
        return Strategy(read_source(source, formula), formula, engine, shallow)

    def circuit(self) -> Circuit:
        if self._circuit is not None:
            return self._circuit
        if not isinstance(self.source, Proof):
            self._circuit = self.source.to_circuit()
        elif self._engine == "reference":
            from resqu.extraction._reference import extract_reference

            check(self.source)
            with during("the reference engine was extracting"):
                self._circuit = extract_reference(self.source)
        else:
            with during("extracting"):
                self._circuit = extract_native(self.source, shallow=self._shallow)
        return self._circuit

    def bdd(self) -> BddCertificate:
        if not isinstance(self.source, Proof):
            return self.source
        if self._bdd is None:
            from resqu.bdd._convert import from_rfao

            self._bdd = from_rfao(rfao_arrays(self.source), self.formula)
        return self._bdd

    def optimized(self, budget: float) -> tuple[Circuit, tuple[str, ...]]:
        """A smaller circuit, and the optimiser's notes."""
        result = smaller(self.circuit(), self.formula, self.proof, budget)
        return result.circuit, result.notes

    def write(
        self,
        certificate: Circuit | BddCertificate,
        outputs: Iterable[Path],
        layout: str,
        variables: Iterable[int | range] | None,
    ) -> None:
        """Writes a form of this strategy. QBM comes from the source, which knows the don't-cares."""
        prefix = self.source.prefix
        write_certificate(
            certificate,
            outputs,
            formula=self.formula,
            prefix=prefix,
            layout=layout,
            variables=variables,
            _bdd=self.bdd,
        )


def smaller(circuit: Circuit, formula: Formula | None, proof: Proof | None, budget: float) -> Optimization:
    """Runs the optimiser, with the proof's arrays where it can use them."""
    from resqu.optimization._optimize import optimize
    from resqu.optimization._referee import MOST_GATES

    usable = formula is not None and 0 < circuit.gates <= MOST_GATES
    rfao = rfao_arrays(proof) if usable and proof and proof.answer == circuit.skolem else None
    return optimize(circuit, formula, rfao=rfao, budget=budget)


def wants_bdd(outputs: Iterable[Path]) -> bool:
    return any(format_of(path) == ".qbm" for path in outputs)
