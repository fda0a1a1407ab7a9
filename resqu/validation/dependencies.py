"""Whether a certificate of either kind suits a prefix: the right player's variables, over earlier moves."""

from resqu.bdd.certificate import Certificate, forest_of, roots_of
from resqu.circuit.circuit import Circuit, heaviest_paths
from resqu.circuit.player import player_of
from resqu.formula.prefix import Prefix
from resqu.system.errors import CertificateError

PLAYERS = {True: "existential", False: "universal"}


def require_fit(certificate: Certificate, prefix: Prefix) -> None:
    """Raises `CertificateError` unless each function is the winner's and reads only earlier moves.

    A function for a variable that the formula does not have is harmless, and passed over.
    """
    skolem, spelled = player_of(certificate, prefix), certificate.names.shown().spelled
    # The last input that each output reads, with the inputs that nothing may read coming last of all.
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
