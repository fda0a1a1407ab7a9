"""What `scripts/benchmark` runs. Each benchmark is a module with a `main`.

Most run resqu as a command and never import it, since a child's peak memory starts at that of its parent.
"""

BENCHMARKS = {
    "sets": "gather the files of the manual's sets, by their checksums",
    "reach": "how many formulas resqu and its peers finish, and how quickly",
    "evidence": "what --evidence costs, and how long checking it takes",
    "blocks": "everyday hardware blocks, beside direct versions and CADET",
    "games": "safety games, beside AbsSynthe",
    "arithmetic": "synthesis of adders, subtractors and comparators",
    "words": "games and inverses over bit-vectors, beside z3",
    "search": "validation without a trace, beside another release",
    "optimize": "--optimize beside QRPcert and ABC",
    "simplify": "simplification: its growth, and the worth of each technique",
    "bdd": "from traces to QBM files, and on to circuits",
    "symbolic": "the solvers on BDDs",
}
