"""Turns a QBF solver's proof into the winning strategy.

The names in `__all__` are the whole public API; every module below is private. Each name is imported
when first used, so that a command pays only for what it needs.
"""

from typing import TYPE_CHECKING

from resqu.system.deferred import load as _load
from resqu.system.version import __version__ as __version__

_HOMES = {
    "bases.base": ["LiteralBase"],
    "bases.minimal": ["is_minimal"],
    "bases.qlb": ["read_base", "write_base"],
    "batch.row": ["BatchRow"],
    "batch.run": ["run_batch"],
    "bdd.certificate": ["BddCertificate"],
    "circuit.circuit": ["Circuit"],
    "extraction.explain.explanation": ["Explanation"],
    "formula.families": ["generate"],
    "formula.formula": ["Formula"],
    "formula.prefix": ["Prefix"],
    "optimization.result": ["Optimization"],
    "pipeline.certify": ["Certification", "certify"],
    "pipeline.compile": ["compile_base"],
    "pipeline.convert": ["Conversion", "convert"],
    "pipeline.encode": ["encode"],
    "pipeline.explain": ["explain"],
    "pipeline.extract": ["extract", "extract_bdd"],
    "pipeline.files": ["read_certificate", "write_certificate"],
    "pipeline.formulas": ["read_formula"],
    "pipeline.optimize": ["optimize"],
    "pipeline.proofs": ["check", "read_proof", "write_proof"],
    "pipeline.simplify": ["lift", "simplify"],
    "pipeline.solve": ["moves", "solve"],
    "pipeline.synthesize": ["Synthesis", "synthesize"],
    "pipeline.validate": ["validate"],
    "play.game": ["Game", "Turn", "random_games"],
    "proof.proof": ["Proof"],
    "proof.step": ["Step"],
    "proof.summary": ["ProofSummary"],
    "query.answer": ["Answer", "Scenarios", "Value"],
    "query.dumps": ["dump_scenarios"],
    "query.evaluator": ["Evaluator"],
    "query.file": ["AnsweredFile", "answer_file"],
    "query.syntax": ["ExpressionError"],
    "simplification.simplify": ["Simplification"],
    "system.errors": [
        "CertificateError",
        "InputError",
        "InputWarning",
        "LimitError",
        "ProofError",
        "ResquError",
        "ToolError",
    ],
    "system.limits": ["run_limited"],
    "strategy.verdict": ["Validation"],
}

if TYPE_CHECKING:
    from resqu.bases.base import LiteralBase as LiteralBase
    from resqu.bases.minimal import is_minimal as is_minimal
    from resqu.bases.qlb import read_base as read_base
    from resqu.bases.qlb import write_base as write_base
    from resqu.batch.row import BatchRow as BatchRow
    from resqu.batch.run import run_batch as run_batch
    from resqu.bdd.certificate import BddCertificate as BddCertificate
    from resqu.circuit.circuit import Circuit as Circuit
    from resqu.extraction.explain.explanation import Explanation as Explanation
    from resqu.formula.families import generate as generate
    from resqu.formula.formula import Formula as Formula
    from resqu.formula.prefix import Prefix as Prefix
    from resqu.optimization.result import Optimization as Optimization
    from resqu.pipeline.certify import Certification as Certification
    from resqu.pipeline.certify import certify as certify
    from resqu.pipeline.compile import compile_base as compile_base
    from resqu.pipeline.convert import Conversion as Conversion
    from resqu.pipeline.convert import convert as convert
    from resqu.pipeline.encode import encode as encode
    from resqu.pipeline.explain import explain as explain
    from resqu.pipeline.extract import extract as extract
    from resqu.pipeline.extract import extract_bdd as extract_bdd
    from resqu.pipeline.files import read_certificate as read_certificate
    from resqu.pipeline.files import write_certificate as write_certificate
    from resqu.pipeline.formulas import read_formula as read_formula
    from resqu.pipeline.optimize import optimize as optimize
    from resqu.pipeline.proofs import check as check
    from resqu.pipeline.proofs import read_proof as read_proof
    from resqu.pipeline.proofs import write_proof as write_proof
    from resqu.pipeline.simplify import lift as lift
    from resqu.pipeline.simplify import simplify as simplify
    from resqu.pipeline.solve import moves as moves
    from resqu.pipeline.solve import solve as solve
    from resqu.pipeline.synthesize import Synthesis as Synthesis
    from resqu.pipeline.synthesize import synthesize as synthesize
    from resqu.pipeline.validate import validate as validate
    from resqu.play.game import Game as Game
    from resqu.play.game import Turn as Turn
    from resqu.play.game import random_games as random_games
    from resqu.proof.proof import Proof as Proof
    from resqu.proof.step import Step as Step
    from resqu.proof.summary import ProofSummary as ProofSummary
    from resqu.query.answer import Answer as Answer
    from resqu.query.answer import Scenarios as Scenarios
    from resqu.query.answer import Value as Value
    from resqu.query.dumps import dump_scenarios as dump_scenarios
    from resqu.query.evaluator import Evaluator as Evaluator
    from resqu.query.file import AnsweredFile as AnsweredFile
    from resqu.query.file import answer_file as answer_file
    from resqu.query.syntax import ExpressionError as ExpressionError
    from resqu.simplification.simplify import Simplification as Simplification
    from resqu.strategy.verdict import Validation as Validation
    from resqu.system.errors import CertificateError as CertificateError
    from resqu.system.errors import InputError as InputError
    from resqu.system.errors import InputWarning as InputWarning
    from resqu.system.errors import LimitError as LimitError
    from resqu.system.errors import ProofError as ProofError
    from resqu.system.errors import ResquError as ResquError
    from resqu.system.errors import ToolError as ToolError
    from resqu.system.limits import run_limited as run_limited
else:
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return _load(f"resqu.{home}:{name}")
        raise AttributeError(f"module 'resqu' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
