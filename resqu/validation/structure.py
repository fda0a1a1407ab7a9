"""The side conditions of an obligation: the certificate has the right ports, and reads only earlier moves."""

from resqu.bdd.certificate import Certificate, check_consistency, forest_of, roots_of
from resqu.circuit.circuit import Circuit, declared_buses, heaviest_paths
from resqu.circuit.player import player_of
from resqu.formula.buses import Bus
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.system.errors import CertificateError, printable
from resqu.system.frozen import changed
from resqu.validation.claims import Obligation
from resqu.validation.report import Refuted, Validation

PLAYERS = {True: "existential", False: "universal"}


def require_structure(obligation: Obligation) -> bool:
    """Gives True for the existential player. Raises `Refuted` if the ports or dependencies are wrong."""
    formula, certificate, premise = obligation
    try:
        if both := set(certificate.inputs).intersection(certificate.outputs):
            raise CertificateError(f"variable {min(both)} is both an input and an output")
        require_fit(certificate, formula.prefix)
        if premise and not set(formula.prefix.universals).isdisjoint(certificate.outputs):
            raise CertificateError("the circuit gives the specification's inputs, not its outputs")
        if isinstance(certificate, Circuit):
            _require_ports(certificate, formula)
        else:
            check_consistency(certificate)
    except CertificateError as error:
        report = report_on(obligation, "structure", certificate.skolem)
        raise Refuted(changed(report, valid=False, reason=str(error))) from None
    return premise is not None or player_of(certificate, formula.prefix)


def report_on(obligation: Obligation, method: str, skolem: bool | None) -> Validation:
    """The report for an obligation that holds."""
    has_premise = obligation.premise is not None
    return Validation(
        valid=True,
        answer=None if has_premise else skolem,
        method=method,
        partial=obligation.certificate.partial,
        where_possible=has_premise,
    )


def require_fit(certificate: Certificate, prefix: Prefix) -> None:
    """Raises `CertificateError` unless each function is the winner's and reads only earlier moves.

    A function for a variable that the formula does not have is harmless, and passed over.
    """
    skolem, spelled = player_of(certificate, prefix), certificate.names.shown().spelled
    # Each input gets a weight that rises along the prefix, and those that nothing may read weigh most.
    # The heaviest input of a function is then the only one that needs a look.
    variables = prefix.variables
    ranks = {v: rank for rank, v in enumerate(variables) if prefix.is_existential(v) != skolem}
    inputs = sorted(certificate.inputs, key=lambda variable: ranks.get(variable, len(variables)))
    weights = {variable: weight for weight, variable in enumerate(inputs, 1)}
    for variable, weight in zip(certificate.outputs, _heaviest_inputs(certificate, weights), strict=True):
        if variable not in prefix:
            continue
        if prefix.is_existential(variable) != skolem:
            whose = f"the {PLAYERS[skolem]} player's strategy"
            raise CertificateError(
                f"{whose} has a function for the {PLAYERS[not skolem]} variable {spelled(variable)}"
            )
        if weight == 0:
            continue
        if (read := inputs[weight - 1]) not in ranks:
            problem = f"is no {PLAYERS[not skolem]} variable of the formula"
        elif prefix.level(read) > prefix.level(variable):
            problem = "is quantified after it"
        else:
            continue
        reading = f"the function of variable {spelled(variable)} reads variable {spelled(read)}"
        raise CertificateError(f"{reading}, which {problem}")


def _heaviest_inputs(certificate: Certificate, weights: dict[int, int]) -> list[int]:
    if isinstance(certificate, Circuit):
        return heaviest_paths(certificate, [weights[variable] for variable in certificate.inputs])
    heaviest = [0, 0]
    for variable, then, otherwise in forest_of(certificate).nodes:
        heaviest.append(max(weights[variable], heaviest[then], heaviest[abs(otherwise)]))
    return [max(heaviest[abs(root)] for root in pair) for pair in roots_of(certificate).values()]


def _require_ports(circuit: Circuit, formula: Formula) -> None:
    """A module must declare each port as the specification does.

    The miter matches bits by their names, but a simulator connects a bus from left to right, and extends it
    by its sign. The two agree only if the declarations do.
    """
    names, prefix = formula.names, formula.prefix
    if (declared := declared_buses(circuit)) is None or not names.declared:
        return
    for port in declared:
        wanted = names.buses.get(port.name)
        if wanted is not None and port != wanted._replace(is_loose=False):
            found = f"the module declares the port {_declaration(port)}"
            raise CertificateError(f"{found}, where the specification has {_declaration(wanted)}")
    skolem = player_of(circuit, prefix)
    for variable in circuit.inputs:
        if variable in prefix and prefix.is_existential(variable) == skolem:
            raise CertificateError(f"the module has {names.spelled(variable)} as an input, but must drive it")


def _declaration(bus: Bus) -> str:
    return printable(f"'{'signed ' * bus.signed}[{bus.left}:{bus.right}] {bus.name}'")
