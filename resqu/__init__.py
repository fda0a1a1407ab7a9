"""Turns a QBF solver's proof into the winning strategy.

The names in `__all__` are the whole public API; every module below is private. Each name is imported
when first used, so that a command pays only for what it needs.
"""

from __future__ import annotations

__version__ = "0.1.0"

_HOMES = {
    "_certificates": ["read_certificate", "write_certificate"],
    "_certify": ["Certification", "certify"],
    "_convert": ["Conversion", "convert"],
    "_errors": [
        "CertificateError",
        "InputError",
        "InputWarning",
        "LimitError",
        "ProofError",
        "ResquError",
        "ToolError",
    ],
    "_extract": ["extract", "extract_bdd"],
    "_optimize": ["optimize"],
    "_verdict": ["Validation"],
    "bases._base": ["LiteralBase"],
    "bases._compile": ["compile_base"],
    "bases._minimal": ["is_minimal"],
    "bases._qlb": ["read_base", "write_base"],
    "batch._row": ["BatchRow"],
    "batch._run": ["run_batch"],
    "bdd._certificate": ["BddCertificate"],
    "circuit._circuit": ["Circuit"],
    "extraction._check": ["check"],
    "extraction._explain": ["Explanation", "explain"],
    "formula._families": ["generate"],
    "formula._formula": ["Formula"],
    "formula._prefix": ["Prefix"],
    "formula._qdimacs": ["read_formula"],
    "optimization._result": ["Optimization"],
    "proof._proof": ["Proof"],
    "proof._qrp": ["write_proof"],
    "proof._read": ["read_proof"],
    "proof._step": ["Step"],
    "proof._summary": ["ProofSummary"],
    "query._answer": ["Answer", "Scenarios", "Value"],
    "query._dumps": ["dump_scenarios"],
    "query._evaluator": ["Evaluator"],
    "query._file": ["AnsweredFile", "answer_file"],
    "query._game": ["Game", "Turn", "random_games"],
    "query._syntax": ["ExpressionError"],
    "system._limits": ["run_limited"],
    "validation._validate": ["validate"],
}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu._certificates import read_certificate as read_certificate
    from resqu._certificates import write_certificate as write_certificate
    from resqu._certify import Certification as Certification
    from resqu._certify import certify as certify
    from resqu._convert import Conversion as Conversion
    from resqu._convert import convert as convert
    from resqu._errors import CertificateError as CertificateError
    from resqu._errors import InputError as InputError
    from resqu._errors import InputWarning as InputWarning
    from resqu._errors import LimitError as LimitError
    from resqu._errors import ProofError as ProofError
    from resqu._errors import ResquError as ResquError
    from resqu._errors import ToolError as ToolError
    from resqu._extract import extract as extract
    from resqu._extract import extract_bdd as extract_bdd
    from resqu._optimize import optimize as optimize
    from resqu._verdict import Validation as Validation
    from resqu.bases._base import LiteralBase as LiteralBase
    from resqu.bases._compile import compile_base as compile_base
    from resqu.bases._minimal import is_minimal as is_minimal
    from resqu.bases._qlb import read_base as read_base
    from resqu.bases._qlb import write_base as write_base
    from resqu.batch._row import BatchRow as BatchRow
    from resqu.batch._run import run_batch as run_batch
    from resqu.bdd._certificate import BddCertificate as BddCertificate
    from resqu.circuit._circuit import Circuit as Circuit
    from resqu.extraction._check import check as check
    from resqu.extraction._explain import Explanation as Explanation
    from resqu.extraction._explain import explain as explain
    from resqu.formula._families import generate as generate
    from resqu.formula._formula import Formula as Formula
    from resqu.formula._prefix import Prefix as Prefix
    from resqu.formula._qdimacs import read_formula as read_formula
    from resqu.optimization._result import Optimization as Optimization
    from resqu.proof._proof import Proof as Proof
    from resqu.proof._qrp import write_proof as write_proof
    from resqu.proof._read import read_proof as read_proof
    from resqu.proof._step import Step as Step
    from resqu.proof._summary import ProofSummary as ProofSummary
    from resqu.query._answer import Answer as Answer
    from resqu.query._answer import Scenarios as Scenarios
    from resqu.query._answer import Value as Value
    from resqu.query._dumps import dump_scenarios as dump_scenarios
    from resqu.query._evaluator import Evaluator as Evaluator
    from resqu.query._file import AnsweredFile as AnsweredFile
    from resqu.query._file import answer_file as answer_file
    from resqu.query._game import Game as Game
    from resqu.query._game import Turn as Turn
    from resqu.query._game import random_games as random_games
    from resqu.query._syntax import ExpressionError as ExpressionError
    from resqu.system._limits import run_limited as run_limited
    from resqu.validation._validate import validate as validate
else:
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(__import__(f"resqu.{home}", fromlist=[name]), name)
        raise AttributeError(f"module 'resqu' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
