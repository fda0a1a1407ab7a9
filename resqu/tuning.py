"""Every figure that steers a heuristic, each in one row: its default, its least and greatest value, its use.

No row bears on whether a result is right, and the tests run with the rows at the ends of their ranges.
"""

from typing import TypeVar

N = TypeVar("N", int, float)
MANY = 10**9
RANGES: list[tuple[float, float, str]] = []
"""In the order of the rows."""


def _row(default: N, least: float, most: float, use: str) -> N:
    RANGES.append((least, most, use))
    return default


# Easy inputs, which are done in the first process
EASY_BYTES = _row(1 << 18, 0, 1 << 24, "size of a file up to which a command starts without a supervisor")
EASY_FORMULA = _row(1 << 17, 0, 1 << 24, "bytes of a matrix in memory up to which it may be easy")
EASY_SECONDS = _row(0.04, 0, 10, "time for solving and validating it, before the portfolio starts")
CONFLICTS_PER_GLANCE = _row(300, 1, MANY, "conflicts between two looks at the clock meanwhile")
EASY_SHRINKING = _row(1000, 0, 100_000, "gates up to which a circuit shrinks without a process of its own")

# Validation by SAT search
QUICK_CONFLICTS = _row(50, 1, MANY, "conflicts for the first try at each disjunct of the miter")
EASY_GATES = _row(5000, 0, MANY, "gates up to which a plain search is tried first")
EASY_CONFLICTS = _row(1000, 1, MANY, "conflicts for each call of that search")
REWRITTEN_DISJUNCTS = _row(200, 0, MANY, "disjuncts from which the miter is rewritten first")
GATES_PER_DISJUNCT = _row(50, 0, MANY, "gates for each disjunct up to which that pays")
DISJUNCTS_ALIKE = _row(1000, 1, MANY, "disjuncts with a common operand that are tried together")
LIST_LENGTH = _row(24, 0, MANY, "conditions from which decision lists are taken apart")
LIST_CONFLICTS = _row(2000, 1, MANY, "conflicts for one condition of a decision list")
CALLS_PER_SOLVER = _row(100, 1, MANY, "small questions that a SAT solver gets before it is renewed")

# Validation by evaluation, where a plain search fails
PLAYED_GATES = _row(1 << 37, 0, 1 << 37, "plays times gates up to which all plays are simulated at once")
MITER_GATES = _row(30_000, 0, MANY, "gates of a circuit and its formula up to which either is tried")
MITER_NODES = _row(6_000_000, 0, MANY, "BDD nodes, summed over the gates, at which that gives up")
EVIDENCE_SECONDS = _row(60, 60, 3600, "time in which SAT search then seeks evidence, if there is no limit")

# The portfolio
DEPQBF_HEAD_START = _row(0.4, 0, 10, "seconds that DepQBF has to itself on clauses")
FIRST_SECONDS = _row(0.6, 0, 100, "a member's time after which it gets its later share")
SMALL_RESULT = _row(10_000, 0, MANY, "gates up to which the first circuit ends the race")
RESULT_PER_CLAUSE = _row(3, 0, MANY, "or gates for each clause")
SECOND_CHANCE = _row(1.5, 0, 60, "seconds at most that the others then have for a smaller one")
WORTH_WAITING = _row(600, 1, MANY, "gates from which members get their whole patience for a smaller circuit")
LEAST_PATIENCE = _row(0.3, 0, 1, "share of it that they get however few the gates are")
COMPARED_GATES = _row(10_000, 0, MANY, "gates up to which a member shrinks its circuit itself")
GATES_PER_LEVEL = _row(50, 0, MANY, "gates that a level of depth counts as, if circuits are to be shallow")
TRACE_DISK_SHARE = _row(0.4, 0.01, 0.5, "share of the free disk that one member's trace may take")
TURN_SECONDS = _row(0.05, 0.01, 1, "length of a member's turn")
VALIDATING_FACTOR = _row(4, 1, 100, "how many more turns a member gets once it is validating")
USABLE_MEMORY = _row(0.85, 0.5, 1, "share of the memory at which a member is dropped")
DECIDE_SECONDS = _row(3.0, 1, 60, "least time to decide if every input can be met")
SPARE_SHARE = _row(0.7, 0.1, 0.9, "share of what a time limit leaves that optional work may take")

# The solvers on circuits
PURE_ROUNDS = _row(20, 0, MANY, "passes over the matrix that look for pure literals")
EXPANDED_VARIABLES = _row(8, 0, 16, "variables of the largest block that is expanded")
EXPANDED_GATES = _row(150_000, 1, MANY, "gates that the first expansion may add")
SMALL_MATRIX = _row(3000, 0, MANY, "gates up to which elimination goes on after an expansion")
FORCING_WORK = _row(20_000_000, 0, MANY, "variables times gates up to which a block is forced")
FORCING_GROWTH = _row(4, 1, 100, "factor by which forcing may enlarge the matrix")
FORCING_CONFLICTS = _row(20_000, 1, MANY, "conflicts to show that a forced move is enough")
FORCED_GATES = _row(100_000, 0, MANY, "gates up to which rewriting tries to show that")
ROUND_WORK = _row(100_000, 1, MANY, "variables times gates that cost one round of refinement")
WIDENING_WORK = _row(1_000_000, 0, MANY, "variables times gates up to which a move's constants are improved")
WHOLE_GATES = _row(300_000, 0, MANY, "gates in all levels up to which each holds the whole matrix")
GAME_BLOCKS = _row(5, 0, MANY, "blocks from which the second abstraction solver learns states")

# Safety games. Work is counted in propagations of a SAT solver.
CONSTANT_MOVES = _row(16, 0, MANY, "moves that are constants, before the others are functions")
CONTROLLER_SECONDS = _row(1.5, 0, 60, "time for making a controller small, beyond the share of shrinking")
CONTROLLER_WORK = _row(20_000_000, 0, MANY, "work for that, where time must not count")
KEPT_MOVES = _row(4, 1, MANY, "moves that outlast the renewal of a solver, once there are functions")
NEEDED_LITERALS = _row(3, 0, MANY, "literals that prove needed before an unreachable cube is given up")
CONSTANT_WORK = _row(3_000_000, 0, MANY, "work to show that constant controls are safe")
GAME_GROWTH = _row(1.1, 1.01, 2, "factor by which a game's BDDs may grow while a variable is sifted")
GAME_NODES = _row(MANY, 0, MANY, "nodes in all, within which BDDs validate a game's answer")
GAME_CALLS = _row(1000, 1, MANY, "calls after which a game's SAT solver is renewed")

# The methods for specifications
BLOCK_GATES = _row(40_000, 0, MANY, "gates of a specification up to which they are tried")
GRAPH_GATES = _row(300_000, 0, MANY, "gates up to which they add copies of it to their graph")
NARROW_BITS = _row(8, 0, 10, "width up to which a bus counts as an index or a flag")
SAMPLES = _row(256, 1, 1024, "plays that meet the specification, with which they start")
MOST_SAMPLES = _row(4000, 1, 20_000, "plays at which learning gives up")
SAMPLING_WORK = _row(4_000_000, 0, MANY, "propagations for those, before as many go into seeking inputs")
SAMPLE_CONFLICTS = _row(1000, 1, MANY, "conflicts to find the outputs of one sample")
REPAIR_CONFLICTS = _row(1000, 1, MANY, "conflicts to find a guess wrong, before validation has a look")
DOUBTS = _row(10, 0, 1000, "plays that only seem to show an output wrong, after which the next is learned")
SIGNAL_FEE = _row(10, 1, 1000, "gates that a learned literal is worth at first; each repair raises that")
LEARNED_LITERALS = _row(400, 1, MANY, "literals of one learned function")
SEARCHED_BITS = _row(12, 0, 64, "width up to which each bit of a bus is tried in the specification")
TRUSTED_STREAK = _row(3, 0, MANY, "bits that are like their neighbour, after which the rest is presumed so")
REPAIRS_IN_ROWS = _row(25, 0, MANY, "repairs after which a bit may read the gates of its neighbours")
BRANCHES = _row(150, 1, 1000, "branches into which a specification is split")
TEST_REPAIRS = _row(12, 0, 1000, "repairs of a branch's test, before the specification serves as that")
WRONG_TESTS = _row(4, 0, 1000, "circuits with learned tests that validation may refute")
BRANCH_LEMMAS = _row(20_000, 0, MANY, "gates in all branches up to which each gives a lemma for validation")
SPARSE_GATES = _row(6, 0, MANY, "gates for each output beyond which elimination is tried for fewer")
POLYNOMIAL_WORDS = _row(6, 0, 8, "buses up to which a polynomial in them is sought")
POLYNOMIAL_TERMS = _row(100, 1, 300, "terms of that polynomial")
TRIED_SAMPLES = _row(24, 0, 1000, "samples, a third of which the recurrence for it must meet")
TABLE_INPUTS = _row(14, 0, 16, "inputs up to which each value of them gets a SAT call")

# BDDs
CUDD_CACHE = _row(2**14, 2**8, 2**20, "slots at first; CUDD's default makes a manager slow to start")
CUDD_MEMORY = _row(2**28, 2**24, 2**30, "bytes beyond which CUDD collects garbage more eagerly")
SIFTING_SWAPS = _row(300_000, 1, MANY, "swaps of levels in one round of sifting")
LEVELS_PER_NODE = _row(60, 1, MANY, "levels that dd passes while Python visits one node")
IN_A_ROW = _row(256, 2, MANY, "BDDs that are conjoined one by one, rather than pair by pair")
FREEDOM_NODES = _row(3000, 0, MANY, "nodes up to which a variable's don't-cares are kept")
FREEDOM_CONFLICTS = _row(2000, 1, MANY, "conflicts to show that Herbrand don't-cares are safe")
FREEDOM_WORK = _row(2_000_000, 0, MANY, "such SAT calls times their size")
ORDERING_CLAUSE = _row(100, 0, MANY, "literals up to which a clause affects the variable order")
ORDERING_DEGREE = _row(500, 0, MANY, "neighbours up to which eliminating a variable joins them")
SIFTED_VARIABLES = _row(1000, 0, MANY, "variables up to which a literal base is sifted")
SIFTED_IN_ELIMINATION = _row(400, 0, MANY, "the same during quantifier elimination")
SIFTED_NODES = _row(100_000, 0, MANY, "nodes up to which a finished certificate is sifted")

# The symbolic solver. A unit of work is about a microsecond.
RULES_HEAD_START = _row(500_000, 0, MANY, "units that the rules have to themselves")
SYMBOLIC_TURN = _row(20_000, 1, MANY, "units in one method's turn")
LAST_CHANCE = _row(12, 0, MANY, "units for each literal, once BDDs have too many variables")
TURN_CONFLICTS = _row(2000, 1, MANY, "conflicts after which clausal abstraction yields")
SOLVER_WORK = _row(1000, 0, MANY, "units that are charged for a block's SAT solver")
PURITY_CLAUSES = _row(30, 0, MANY, "clauses of a literal up to which it is tested for purity")
CACHED_CUBES = _row(1024, 1, MANY, "cubes of universals whose BDDs are kept")
NODES_PER_UNIT = _row(128, 1, MANY, "nodes of a narrow BDD that are visited in one unit")
NODES_PER_PAUSE = _row(32, 1, MANY, "nodes that reconstruction builds before it yields")

# Simplification, whose table of techniques has their budgets
CLAUSES_IN_CACHE = _row(150_000, 1, MANY, "clauses beyond which the fixed budgets shrink")
LEAST_BUDGET_SHARE = _row(0.15, 0, 1, "share to which they shrink at most")
LAST_MOVE = _row(2, 0, 8, "universals of a last block whose move is lifted by trying each one")

# Shrinking, as solve and synthesize do it. Work is counted in propagations of a SAT solver.
SHRINK_SHARE = _row(0.15, 0, 1, "share of the time so far that the passes get")
SHRINK_SECONDS = _row(0.1, 0, 10, "the least that they get")
SHRINK_GRACE = _row(1.0, 0.1, 60, "seconds, beyond half the time so far, for passes and validation")
SHRINK_WORK = _row(500_000, 0, MANY, "work for the passes, where time must not count")
SHRINK_WORK_PER_GATE = _row(100, 0, MANY, "further work for each gate")
MOST_SHRINK_WORK = _row(5_000_000, 0, MANY, "the most in all")
CALL_WORK = _row(500, 0, MANY, "work that a call of the solver costs by itself")
REPLAY_GATES = _row(200, 0, MANY, "gates from which a circuit is replayed")
REPLAY_GAIN = _row(0.7, 0, 1, "share of the gates below which a replay is worth validating")
REPLAY_CONFLICTS = _row(5, 1, MANY, "conflicts to show that a condition can do without a literal")
DEPTH_GAIN = _row(0.9, 0, 1, "share of the depth below which a round of balancing is kept")
FUNNEL_GATES = _row(16, 1, 100, "gates that balancing takes as one step of a path")
FUNNEL_LEAD = _row(5, 0, MANY, "levels by which the path must be later than all else that those read")
REWRITING_ROUNDS = _row(8, 1, 100, "rounds of rewriting at most")
LEAST_GAIN = _row(0.02, 0, 1, "share of the gates that a round must save for another to follow")
REWRITING_PACE = _row(3e-6, 0, 1, "seconds for a gate, until the first round has been timed")
SWEEP_CONFLICTS = _row(200, 1, MANY, "conflicts to prove two gates equal")
SIMULATED_PER_WORK = _row(20, 1, MANY, "gates that are simulated in the time of a propagation")
ENCODING_WORK = _row(20, 0, MANY, "work that a gate costs as it enters a solver")

# Optimisation
LARGE_CIRCUIT = _row(300_000, 0, MANY, "gates beyond which a circuit is not taken apart in Python")
PRESUMED_TO_WIN = _row(50_000, 0, MANY, "gates beyond which a given circuit is not validated first")
CONFLICTS_PER_SECOND = _row(20_000, 1, MANY, "how a share of the time becomes a SAT solver's budget")
RESUBSTITUTED_GATES = _row(5000, 0, MANY, "gates up to which each one is resubstituted")
GUESS_WORK = _row(100_000, 1, MANY, "work to prove a guessed function, until a guess goes wrong")
VAIN_ESCAPES = _row(3, 0, 10, "tries in a row to leave a local minimum, after which the search ends")
LAST_SECONDS = _row(0.05, 0, 1, "time below which no further pass starts")
IDLE_VARIABLES = _row(2000, 0, MANY, "unused variables at which the passes' solver is renewed")
EXHAUSTIVE_INPUTS = _row(12, 0, 16, "inputs up to which all plays are simulated")
RANDOM_PLAYS = _row(512, 1, 4096, "plays that are simulated otherwise")
MOST_PLAYS = _row(4096, 1, 2**16, "the most that counterexamples bring them to")
DIVISORS = _row(300, 3, MANY, "signals that a new function may read")
RELEARNED_GATES = _row(150, 1, MANY, "gates of a function that is learned anew")
SWAPPED_GATES = _row(8, 0, 100, "gates that may replace one gate's cone")
PAIRED_SIGNALS = _row(40, 0, 1000, "signals among which a conjunction of two is sought")
SUMMANDS = _row(128, 0, 1000, "signals among which a parity is sought")
WIRE_CHOICES = _row(20_000, 0, MANY, "pairs of output and input up to which wires are tried")
WIRE_WORK = _row(1_000_000, 1, MANY, "work for one guess of wires")
