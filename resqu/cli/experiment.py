"""Generates growing formulas of each family, and solves, extracts and validates them with each system.

It writes report.tsv, plot.pdf, plot.png and table.tex, and prints how each curve grows.
--timeout (default: 60) and --memory apply to each formula. Once a size fails, larger ones are skipped.
Running the command again resumes from its report.
"""

import argparse
from dataclasses import asdict

from resqu.batch.experiment.growth import Growth, is_doubtful
from resqu.batch.experiment.run import DEFAULT_SYSTEMS, DEFAULT_TIMEOUT, run_experiment
from resqu.batch.experiment.systems import SYSTEMS
from resqu.cli.batch import add_running_options, report_rows, running_options
from resqu.cli.console import Console
from resqu.cli.reports import counted
from resqu.formula.families import FAMILIES
from resqu.system.errors import LimitError

OWN_LIMITS = True
EXAMPLE = "resqu experiment eq parity --sizes 4..16x2 --systems abstraction --output study"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("families", metavar="FAMILY", nargs="+", help=", ".join(FAMILIES))
    group = parser.add_argument_group("experiment options")
    group.add_argument(
        "--sizes", required=True, help="a range 4..20, a list 4,8,12, steps 10..100+10, or doubling 4..64x2"
    )
    group.add_argument(
        "--systems",
        default=DEFAULT_SYSTEMS,
        metavar="NAMES",
        help=f"some of {','.join(SYSTEMS)}; q and lq are DepQBF's calculi (default: {DEFAULT_SYSTEMS})",
    )
    group.add_argument("-o", "--output", metavar="DIRECTORY", required=True, help="gets all the files")
    group.add_argument("--keep-proofs", action="store_true", help="keep each trace beside its formula")
    add_running_options(group)


def run(arguments: argparse.Namespace, console: Console) -> int:
    options = running_options(arguments, console)
    options["timeout"] = arguments.timeout or DEFAULT_TIMEOUT
    result = run_experiment(
        arguments.families,
        arguments.output,
        sizes=arguments.sizes,
        systems=arguments.systems,
        keep_proofs=arguments.keep_proofs,
        **options,
    )
    console.record(report=result.files[0], files=result.files, skipped=result.skipped)
    console.record(growths=list(map(asdict, result.growths)))
    fitted = {(growth.family, growth.system) for growth in result.growths}
    for family, system in dict.fromkeys((row.family, row.system) for row in result.rows):
        if (family, system) not in fitted:
            console.result(f"{family}, {system}: too few sizes to tell the growth")
    for growth in result.growths:
        console.result(f"{growth.family}, {growth.system}, {growth.measure}: {_described(growth)}")
    if result.skipped:
        skipped = counted(result.skipped, "instance")
        console.comment(f"skipped {skipped} after smaller ones failed; --retry tries those again")
    console.comment(f"wrote {', '.join(result.files)}")
    status = report_rows(result.rows, console)
    has_results = any(row.status == "valid" for row in result.rows)
    return 0 if status == LimitError.exit_status and has_results else status  # a curve ends at a limit


def _described(growth: Growth) -> str:
    if growth.model == "constant":
        return "constant"
    if growth.model == "exponential":
        shape, errors = f"base {growth.base:.2f}", (growth.exponential_error, growth.polynomial_error)
    else:
        shape, errors = f"degree {growth.degree:.1f}", (growth.polynomial_error, growth.exponential_error)
    doubt = ", which is too close to be sure" if is_doubtful(growth) else ""
    return f"{growth.model}, {shape} (off by {errors[0]:.0%}; the other fit by {errors[1]:.0%}{doubt})"
