"""The last part of the outline: writes the certificate and the answers."""

from resqu.bdd.certificate import BddCertificate
from resqu.bdd.convert import reordered
from resqu.formats.forest_dot import bdd_dot
from resqu.formats.qbm import qbm_text
from resqu.formats.qdc import qdc_text
from resqu.formats.table import Target, format_for
from resqu.ozziks.arguments import Arguments
from resqu.ozziks.certification import Certified
from resqu.ozziks.evaluation import Evaluation
from resqu.ozziks.screen import PARTS, REORDERING, Screen
from resqu.pipeline.write import within
from resqu.system.output import Outputs, check_outputs
from resqu.validation.gate import pass_through
from resqu.validation.verdict import Unvalidated


def dump(
    path: str, certified: Certified, evaluation: Evaluation, arguments: Arguments, screen: Screen
) -> list[str]:
    """Writes all files or none, and gives their paths. Only a certificate may replace the input, `path`."""
    asked = set(arguments.dumps)
    if certified.reconstructed and "qbm=dot" not in asked and "qbm" not in arguments.remove:
        asked.add("qbm=bdd")
    certificate, formula, qbm = certified.certificate, certified.formula, f"{certified.stem}.qbm"
    formula_path = formula.path if formula else None
    inputs = [formula_path, arguments.expression, path if certified.reconstructed else None]
    outcome = certified.verdict or Unvalidated(formula=formula, certificate=certificate)
    written = []
    with screen.item("Dump to file:", PARTS), Outputs() as outputs:

        def write(
            target: str, title: str, data: bytes, checked: Target | None = None, remark: str = ""
        ) -> None:
            with screen.item(f'{title}: "{target}"') as step:
                check_outputs([target], inputs)
                if checked is None:
                    with outputs.open(target) as file:
                        file.write(data)
                else:
                    pass_through(outputs, checked, outcome, data)
                step.remark = remark
            written.append(target)

        if asked & {"qbm=bdd", "qbm=dot"}:
            part = _pruned(certificate, arguments, screen)
            if "qbm=bdd" in asked:
                target = Target(path=qbm, format=format_for(qbm), variables=part.outputs, formula=formula)
                data = qbm_text(part, target).encode()
                size = f"{part.nodes} nodes, {len(data) / 1024:.1f} KBytes"
                write(qbm, "QBM representation", data, target, size)
            if "qbm=dot" in asked:
                write(f"{qbm}.dot", "DOT representation", bdd_dot(part).encode())
        if "qdc" in asked and formula is not None:
            qdc = f"{certified.stem}.qdc"
            target = Target(path=qdc, format=format_for(qdc), formula=formula, prefix=formula.prefix)
            write(qdc, "QDC representation", qdc_text(certificate, target).encode(), target)
        for name, (title, data) in evaluation.files.items():
            write(name, title, data)
    return written


def _pruned(certificate: BddCertificate, arguments: Arguments, screen: Screen) -> BddCertificate:
    if arguments.variables is not None:
        certificate = certificate.select(within(certificate.outputs, arguments.variables))
    if not arguments.final_reordering:
        return certificate
    with screen.item("Additional reordering"):
        result = reordered(certificate)
        screen.say(f"Sifting: {certificate.nodes} nodes before, {result.nodes} after", REORDERING)
    return result
