"""A program that calls a QBF solver, for docs/tutorials/solver.md.

It lists the ways to place two guards in a row of five rooms so that each room has a guard in it or next door.
Its arguments are the solver's command.
"""

import subprocess
import sys
from itertools import combinations

ROOMS = range(1, 6)  # variable r: a guard is in room r
BITS = (6, 7, 8)  # the room that the intruder picks, in binary

clauses = [[-room for room in three] for three in combinations(ROOMS, 3)]
for room in ROOMS:
    picks_another = [-bit if room >> place & 1 else bit for place, bit in enumerate(BITS)]
    clauses.append(picks_another + [guard for guard in ROOMS if abs(guard - room) <= 1])

placements = []
while True:
    lines = [f"p cnf 8 {len(clauses)}", "e 1 2 3 4 5 0", "a 6 7 8 0"]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    answer = subprocess.run(sys.argv[1:], input="\n".join([*lines, ""]), capture_output=True, text=True)
    if answer.returncode != 10:
        break
    values = [int(line.split()[1]) for line in answer.stdout.splitlines() if line.startswith("V")]
    placements.append(sorted(value for value in values if value > 0))
    clauses.append([-value for value in values])

print(*sorted(placements))
