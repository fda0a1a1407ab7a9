"""Pictures, read as the manual tells its reader to."""

import random
import re
import subprocess

from support.brute import random_formula
from support.tables import from_tables, manual_certificate, random_tables, scenarios, three_valued
from support.tools import need

from resqu.formats.forest_dot import bdd_dot


def read_off(picture, scenario):
    """For each name in the top row, whether its path has an even number of red arcs."""
    arcs = {
        (a, style): (b, color)
        for a, b, style, color in re.findall(r"(\w+) -> (\w+) \[style=(\w+), color=(\w+)", picture)
    }
    rows = re.findall(r"rank=same; v(\d+) \[.*?\](.*)", picture)
    variables = {node: int(variable) for variable, nodes in rows for node in re.findall(r"n\d+", nodes)}
    signs = {}
    for node, label in re.findall(r'(f\d+) \[shape=box, label="(.*?)"', picture):
        positive = True
        while node != "n1":
            node, color = arcs[node, "dashed" if -variables.get(node, 0) in scenario else "solid"]
            positive ^= color == "red"
        signs |= dict.fromkeys(label.replace("\\n", " ").split(), positive)
    return signs


def test_following_the_arcs_gives_the_values():
    rng = random.Random(9)
    for _ in range(30):
        prefix, skolem = random_formula(rng, 7).prefix, rng.random() < 0.5
        certificate = from_tables(prefix, skolem, random_tables(rng, prefix, skolem), rng)
        picture = bdd_dot(certificate)
        for scenario in scenarios(certificate.inputs):
            signs = read_off(picture, scenario)
            for variable, value in three_valued(certificate, scenario).items():
                true = signs[str(variable)]
                assert (true, signs.get(f"!{variable}", not true)) == (value is True, value is False)


def test_graphviz_puts_boxes_on_top_and_variables_on_the_left():
    command = [need("dot"), "-Tplain"]
    layout = subprocess.run(
        command, input=bdd_dot(manual_certificate()), capture_output=True, text=True, check=True
    )
    assert layout.stderr == ""
    places = {
        name: (float(x), float(y)) for name, x, y in re.findall(r"node (\w+) (\S+) (\S+)", layout.stdout)
    }
    of_kind = {kind: [place for name, place in places.items() if name[0] == kind] for kind in "fvn"}
    assert len(of_kind["f"]) == 5  # variable 3 has no don't-cares, and so no second box
    assert min(y for _, y in of_kind["f"]) > max(y for _, y in of_kind["n"])
    assert max(x for x, _ in of_kind["v"]) < min(x for x, _ in of_kind["n"])
    assert places["v1"][1] > places["v2"][1] > places["v4"][1] > places["n1"][1]
