// A literal is blocked in a clause if all resolvents on it are tautologies by variables no later than it.
// If it is existential the clause goes, and if it is universal the literal does.
#include "simplify/techniques.hpp"

namespace resqu::simplify {

namespace {

constexpr size_t most_partners = 256, longest_clause = 256;

// Calls `found(clause, literal, clashes)` for blocked literals of one player, until there are no more.
template <class Found> void for_each_blocked(Qcnf& formula, Technique technique, bool universal, Found found) {
    Lits clashes;
    for (std::vector<Var> touched; !(touched = formula.take_touched(technique)).empty();) {
        for (Var var : touched) {
            if (formula.is_universal(var) != universal) continue;
            for (Lit lit : {Lit::of(var), Lit::of(var, true)}) {
                if (formula.count(~lit) > most_partners) continue;
                for (ClauseId id : formula.occurrences(lit)) {
                    if (!formula.may_go_on()) return formula.propagate();
                    if (formula.clause(id).size() > longest_clause) continue;
                    LitSet& clause = formula.fresh_marks();
                    for (Lit member : formula.clause(id)) clause.insert(member);
                    formula.spend(formula.clause(id).size());
                    if (is_blocked(formula, lit, clause, clashes)) found(id, lit, span_of(clashes));
                }
            }
            formula.propagate();
        }
    }
}

}  // namespace

bool is_blocked(Qcnf& formula, Lit lit, const LitSet& clause, Lits& clashes) {
    clashes.clear();
    for (ClauseId id : formula.occurrences(~lit)) {
        const Span<Lit> partner = formula.clause(id);
        const Lit* clash = std::find_if(partner.begin(), partner.end(),
                                        [&](Lit other) { return other != ~lit && clause.has(~other); });
        formula.spend(1 + (clash - partner.begin()));
        if (clash == partner.end() || !formula.is_no_later(*clash, lit)) return false;
        clashes.push_back(~*clash);
    }
    std::sort(clashes.begin(), clashes.end());
    clashes.erase(std::unique(clashes.begin(), clashes.end()), clashes.end());
    return true;
}

void eliminate_blocked_clauses(Qcnf& formula) {
    for_each_blocked(formula, Technique::blocked_clauses, false, [&](ClauseId id, Lit lit, Span<Lit> clashes) {
        formula.push_witness(lit, clashes);
        formula.remove(id);
    });
}

void eliminate_blocked_literals(Qcnf& formula) {
    for_each_blocked(formula, Technique::blocked_literals, true, [&](ClauseId id, Lit lit, Span<Lit> clashes) {
        formula.push_witness(~lit, clashes);
        formula.strengthen(id, lit);
    });
}

}  // namespace resqu::simplify
