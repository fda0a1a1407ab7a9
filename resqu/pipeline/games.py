"""From a safety game to the winner's validated strategy, and from anyone's strategy to the verdict."""

import os
import shlex
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from resqu import tuning
from resqu.bdd.certificate import Certificate, as_circuit
from resqu.circuit.circuit import Circuit
from resqu.formats.aiger import aiger_bytes
from resqu.formats.aiger_design import listing_of
from resqu.formats.players import Player, read_player, read_witness
from resqu.formats.syntcomp import aiger_text, plain_game, solution_of
from resqu.formats.table import GAME_LAYOUT, format_for
from resqu.formula.game import SafetyGame
from resqu.games.arena import Arena
from resqu.games.evidence import is_auditable, obligation_of
from resqu.games.play import losing_play, step
from resqu.games.smaller import smaller
from resqu.games.solve import Answer, proved, solve
from resqu.games.writing import FORMATS, player_bytes, witness_bytes
from resqu.optimization.effort import Effort
from resqu.pipeline.evidence import write_evidence
from resqu.pipeline.run import Run
from resqu.pipeline.shrink import shrunk
from resqu.system.clock import seconds_so_far, stage
from resqu.system.errors import CertificateError, InputError, LimitError, printable
from resqu.system.frozen import changed
from resqu.system.input import Input, Path, open_input
from resqu.system.limits import run_limited, spare_limits
from resqu.system.machine import usable_cores
from resqu.system.output import check_outputs
from resqu.system.progress import announce
from resqu.validation.circuit import by_search
from resqu.validation.games import Witness, claim_of, require_same_player, require_same_witness
from resqu.validation.report import Refuted, Validation
from resqu.validation.route import routes_kept
from resqu.validation.structure import require_structure
from resqu.validation.verdict import require_answer


class GameFiles(NamedTuple):
    """Where the answer to a game goes, besides the outputs."""

    layout: str
    region: Path | None
    counter: Path | None
    rank: Path | None

    @property
    def paths(self) -> list[str]:
        return [os.fspath(path) for path in (self.region, self.counter, self.rank) if path is not None]


def check_files(run: Run, files: GameFiles, reads: object) -> None:
    if files.layout not in ("named", GAME_LAYOUT) or run.delivery.variables is not None:
        raise InputError(f"a game's strategy is written whole, in the layout named or {GAME_LAYOUT}")
    for path in (*run.delivery.paths, *files.paths):
        if format_for(path).name not in FORMATS:
            raise InputError(f"{printable(path)}: a game's answer is written as .v, .aag, .aig or .blif")
        is_player = path not in files._replace(counter=None).paths
        if is_player and files.layout == GAME_LAYOUT and format_for(path).name == "aig":
            raise InputError(f"{printable(path)}: the layout {GAME_LAYOUT} is ASCII AIGER; use .aag")
    if run.delivery.evidence == "-":
        raise InputError("a game's evidence comes with further files, so it needs a name")
    if (evidence := run.delivery.evidence) is not None:
        further = {*companions(evidence, "region"), *companions(evidence, "rank")}
        check_outputs([*run.delivery.paths, *files.paths, *further], [reads])


def answered(
    game: SafetyGame, solver: str, cores: int, *, shrink: bool, budget: float | None
) -> tuple[str, Answer]:
    """The stages of solving and shrinking. With a `budget`, shrinking takes up to so many seconds."""
    with stage("solve"), routes_kept(False):
        name, answer = solve(game, solver, cores)
        by_time, is_large = solver == "portfolio", as_circuit(answer.verdict.certificate).gates > 0
        if answer.witness.for_controller and is_large and (shrink or budget is not None):
            answer = _smaller(game, answer, budget, by_time=by_time)
            answer = answer._replace(verdict=shrunk(answer.verdict, by_time=by_time))
    with stage("validate"):
        require_answer(claim_of(game, answer.witness), answer.verdict)
    return name, answer


def _smaller(game: SafetyGame, answer: Answer, budget: float | None, *, by_time: bool) -> Answer:
    """It has a process of its own, so that it cannot cost the result."""
    spare = spare_limits()
    seconds = tuning.CONTROLLER_SECONDS + tuning.SHRINK_SHARE * seconds_so_far() if budget is None else budget
    effort = Effort(seconds=min(seconds, 0.6 * spare.seconds))
    if budget is None and not by_time:
        effort = Effort(tuning.CONTROLLER_WORK)
    try:
        with stage("optimize"):
            limit = min(spare.seconds, 2 * effort.seconds + tuning.SHRINK_GRACE)
            return run_limited(partial(smaller, game, answer, effort), timeout=limit, memory=spare.memory)
    except LimitError:
        return answer


def deliver(run: Run, game: SafetyGame, answer: Answer, files: GameFiles) -> None:
    """Writes the winner's files, each through the gate."""
    witness, verdict = answer
    functions, delivery = as_circuit(verdict.certificate), run.delivery
    module = delivery.module or "controller"

    def player(kind: str, layout: str) -> bytes:
        if kind == "aag" and layout == GAME_LAYOUT:
            return aiger_text(solution_of(game, functions), "a solution")
        return player_bytes(game, functions, kind, module if witness.for_controller else "environment")

    def write(path: str, data: bytes, gate: Callable[[Input], None]) -> Input:
        with stage("validate"):
            gate(file := Input(printable(path), data))
        run.files.open(path).write(data)
        run.written[path] = verdict.report
        return file

    def write_player(path: str, layout: str = files.layout) -> Input:
        return write(
            path, player(format_for(path).name, layout), partial(require_same_player, game, witness, verdict)
        )

    def write_witness(path: str) -> Input:
        data = witness_bytes(game, witness, format_for(path).name, f"{module}_{what}")
        return write(path, data, partial(require_same_witness, game, witness))

    what, witness_path = ("region", files.region) if witness.for_controller else ("rank", files.rank)
    paths = (
        delivery.paths if witness.for_controller else [os.fspath(x) for x in [files.counter] if x is not None]
    )
    with stage("write"):
        conditions = None if witness_path is None else write_witness(os.fspath(witness_path))
        players = list(map(write_player, sorted(paths, key=lambda path: path == "-")))
    if delivery.evidence is None:
        return
    game_path, solution_path, conditions_path = companions(delivery.evidence, what)
    solutions = (x for x in players if files.layout == GAME_LAYOUT and x.data[:3] == b"aag" and x.name != "-")
    solution = next(solutions, None) or write_player(solution_path, GAME_LAYOUT)
    if conditions is None or conditions.data[:3] not in (b"aag", b"aig") or conditions.name == "-":
        conditions = write_witness(conditions_path)
    plain = aiger_text(listing := plain_game(game)[0], "a game")
    if game.file and game.path and is_auditable(game.file) and listing == listing_of(game.file):
        game_path = game.path
    else:
        run.files.open(game_path).write(plain)
    obligation = obligation_of(plain, solution, conditions, for_controller=witness.for_controller)
    nothing = Input("the solution", aiger_bytes(as_circuit(obligation.certificate), binary=True))
    write_evidence(run.files, delivery.evidence, obligation, [None], nothing)
    words = [game_path, solution.name, os.fspath(delivery.evidence), f"--{what}", conditions.name]
    announce(f"to check the evidence: resqu-audit {shlex.join(words)}")


def companions(evidence: Path, what: str) -> list[str]:
    """The files that the auditor needs, if they are not among the outputs."""
    return [f"{os.fspath(evidence)}.{part}.aag" for part in ("game", "solution", what)]


def judge(
    game: SafetyGame,
    given_player: Path | Certificate,
    region: Path | None,
    rank: Path | None,
    sat: str | None,
) -> Validation:
    """Whether the player in the file wins. Without a witness, one is searched for."""
    if isinstance(given_player, Circuit):
        file = Input("the circuit", aiger_bytes(given_player, binary=True, names=given_player.names))
    elif isinstance(given_player, str | os.PathLike):
        file = open_input(given_player)
    else:
        raise InputError("a game's strategy is a circuit, or the path of one")
    try:
        player = read_player(game, file, sees_reset=not isinstance(given_player, Circuit))
    except CertificateError as error:
        return Validation(valid=False, answer=None, method="structure", reason=str(error), is_of_game=True)
    game, is_controller, functions = player
    given, other = (region, rank) if is_controller else (rank, region)
    if other is not None:
        raise InputError(f"{file.name}: a controller goes with a region, and an environment with a rank")
    try:
        if given is None:
            circuit = Circuit((), b"", {len(game.variables) + 1: 0}, True)
            require_structure(claim_of(game, Witness(is_controller, circuit)).obligation(functions))
            _, answer = solve(_with_player(player), "portfolio", usable_cores())
            if answer.witness.for_controller != is_controller:
                return _beaten(player, answer)
            circuit = answer.witness.circuit
        elif len((circuit := read_witness(game, open_input(given))).outputs) != 1 and is_controller:
            raise InputError(f"{printable(os.fspath(given))}: a region has one output")
        claim = claim_of(game, Witness(is_controller, circuit))
        obligation = claim.obligation(functions)
        report = require_answer(claim, by_search(obligation, sat) if sat else proved(obligation)).report
    except Refuted as refuted:
        report = refuted.report
        if report.play is not None:
            report = changed(report, reason=_fault(player, circuit, report.play))
    return changed(report, answer=is_controller, is_of_game=True)


def _with_player(player: Player) -> SafetyGame:
    """The game in which the player's own variables have no effect, since its functions stand for them."""
    arena = Arena.of(player.game)
    roots = arena.under(arena.load(player.functions), [arena.error, *arena.next.values()])
    gates, (error, *nexts) = arena.aig.cones(roots)
    return changed(player.game, gates=gates, error=error, next_states=tuple(nexts))


def _beaten(player: Player, answer: Answer) -> Validation:
    report = changed(answer.verdict.report, valid=False, answer=player.is_controller, is_of_game=True)
    if not player.is_controller:
        return changed(report, reason="a controller avoids the error against this environment")
    cycles = losing_play(
        player.game, as_circuit(answer.verdict.certificate), answer.witness.circuit, player.functions
    )
    return changed(report, reason="the environment can force the error", cycles=cycles)


def _fault(player: Player, witness: Circuit, play: tuple[int, ...]) -> str:
    game = player.game
    if not any(witness.evaluate(dict(zip(game.latches, game.initial, strict=True))).values()):
        return "the region lacks the first state" if player.is_controller else "the first state has no rank"
    if not player.is_controller:
        return "a step avoids the error, and does not lower the rank"
    values = {abs(literal): literal > 0 for literal in play}
    values |= player.functions.evaluate(values)
    is_error = step(game, values)[0]
    return "the error can happen inside the region" if is_error else "a step leaves the region"
