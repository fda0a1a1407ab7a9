"""The one exit for certificates: bytes are written only if they read back as what was validated."""

from resqu.bdd.certificate import Certificate, form_of
from resqu.circuit.circuit import Circuit, declared_buses
from resqu.circuit.player import player_of
from resqu.formats.readers import CERTIFICATE_READERS
from resqu.formats.table import Target
from resqu.formula.buses import Bus, as_ports
from resqu.system.errors import CertificateError, InputError, InternalError, printable
from resqu.system.frozen import changed
from resqu.system.input import Input
from resqu.system.output import Outputs
from resqu.validation.conversion import follows
from resqu.validation.report import Validation
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Outcome, Verdict


def pass_through(files: Outputs, target: Target, outcome: Outcome, data: bytes) -> Validation | None:
    """Raises `InternalError` unless `data` holds the outcome's functions, or those that the target selects.

    Gives the validation of the file, if the outcome has one.
    """
    certificate, formula = outcome.certificate, outcome.formula
    names = formula.names if formula and formula.names else certificate.names
    try:
        back = CERTIFICATE_READERS[target.format.name](Input("it", data), names)
        if isinstance(outcome, Verdict) and back.outputs:
            require_structure(outcome.obligation._replace(certificate=back))
    except (InputError, CertificateError) as error:
        raise InternalError(f"{printable(target.path)} would not read back: {error}") from None
    if not _is_faithful(back, certificate, target):
        raise InternalError(f"{printable(target.path)} would not read back as the strategy that was found")
    files.open(target.path).write(data)
    if not isinstance(outcome, Verdict):
        return None
    is_converted = form_of(back) != form_of(certificate) and not target.format.is_first_move
    return changed(outcome.report, converted=outcome.report.converted or is_converted)


def _is_faithful(back: Certificate, certificate: Certificate, target: Target) -> bool:
    wanted = set(certificate.outputs if target.variables is None else target.variables)
    is_partial = certificate.partial or len(wanted) < len(certificate.outputs)
    if target.prefix and target.format.needs_prefix:
        wanted.intersection_update(target.prefix.variables)
    if target.prefix and target.format.is_first_move:
        block = target.prefix.first_move(player_of(certificate, target.prefix))
        wanted = set(certificate.outputs).intersection(block)
        if not certificate.partial and back.outputs != block:
            return False
    elif back.partial != is_partial or (is_partial and set(back.outputs) != wanted):
        return False
    if isinstance(back, Circuit) and not _has_every_port(back, certificate, target):
        return False
    is_same_player = back.skolem == certificate.skolem or None in (back.skolem, certificate.skolem)
    return is_same_player and follows(back, certificate, sorted(wanted))


def _has_every_port(back: Circuit, certificate: Certificate, target: Target) -> bool:
    """A module for a specification in words has all its inputs, and each whole bus as one port."""
    declared, names = declared_buses(back), target.names
    if declared is None or not names.in_words:
        return True
    sides = (map(names.label, ports) for ports in (back.inputs, back.outputs))
    whole = {port for labels in sides for port in as_ports(labels, names.buses) if isinstance(port, Bus)}
    return set(back.inputs) == set(certificate.inputs) and set(declared) == whole
