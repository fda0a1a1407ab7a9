// The techniques, a file each. They take and leave a propagated formula, and stop when their budget is spent.
//
// Dropping a clause needs a way back for the existential player alone, and dropping a literal that
// no resolution removes needs one for the universal player alone.
#pragma once

#include <optional>

#include "simplify/qcnf.hpp"

namespace resqu::simplify {

void assign_pure_literals(Qcnf& formula);
void substitute_equivalences(Qcnf& formula);
void eliminate_blocked_clauses(Qcnf& formula);
void eliminate_blocked_literals(Qcnf& formula);
void eliminate_hidden_clauses(Qcnf& formula);
// Each variable may leave `growth` more clauses than it had.
void eliminate_variables(Qcnf& formula, u32 growth);

// Tells whether each clause with `~lit` has a literal, no later than `lit`, whose negation is in `clause`.
// Those negations go to `clashes`. Where they are all false, `lit` can be made true at no cost.
bool is_blocked(Qcnf& formula, Lit lit, const LitSet& clause, Lits& clashes);

// Subsumption and strengthening. It remembers the clauses that it has seen.
class Subsumption {
public:
    void run(Qcnf& formula);

private:
    void forward(Qcnf& formula, ClauseId id);
    void backward(Qcnf& formula, ClauseId id);

    ClauseId next_ = 0;
    ClauseId first_derived_ = 0;                  // the first clause that the first run did not start with
    std::vector<std::vector<ClauseId>> watches_;  // each seen clause, under its rarest variable
};

struct Expansion {
    Var universal;
    std::vector<std::pair<Var, Var>> copies;  // the first stands for the universal false, the second for true
    LitLists clauses;                         // the whole formula before
    size_t witnesses;                         // how many came before
};

// The variable of the innermost universal block that adds the fewest clauses, unless those are too many.
std::optional<Var> cheapest_universal(Qcnf& formula);
Expansion expand(Qcnf& formula, Var universal);

}  // namespace resqu::simplify
