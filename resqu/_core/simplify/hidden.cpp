// Unit propagation from a clause's negation finds literals that can be added to it with no change to the matrix.
// With those it may be a tautology or blocked (Heule, Järvisalo, Lonsing, Seidl and Biere, JAIR 2015).
#include "simplify/techniques.hpp"

namespace resqu::simplify {

namespace {

constexpr size_t most_hiding_partners = 64, longest_hidden_clause = 64, most_visits = 400;

// Extends `lits` and `members` alike. Tells whether the other clauses imply the clause.
bool extend(Qcnf& formula, ClauseId id, Lits& lits, LitSet& members) {
    size_t visits = 0;
    for (size_t next = 0; next < lits.size() && visits < most_visits; ++next) {
        if (formula.count(lits[next]) > most_hiding_partners) continue;
        for (ClauseId other : formula.occurrences(lits[next])) {
            if (other == id || formula.clause(other).size() > lits.size() + 1) continue;
            ++visits;
            Lit outside = no_lit;
            const Span<Lit> clause = formula.clause(other);
            const bool is_open = std::any_of(clause.begin(), clause.end(), [&](Lit lit) {
                return !members.has(lit) && (members.has(~lit) || std::exchange(outside, lit) != no_lit);
            });
            if (is_open) continue;
            if (outside == no_lit) return true;
            members.insert(~outside);
            lits.push_back(~outside);
        }
    }
    formula.spend(visits);
    return false;
}

void try_clause(Qcnf& formula, ClauseId id, Lits& lits, Lits& clashes) {
    const Span<Lit> clause = formula.clause(id);
    lits.assign(clause.begin(), clause.end());
    LitSet& members = formula.fresh_marks();
    for (Lit lit : lits) members.insert(lit);
    if (extend(formula, id, lits, members)) return formula.remove(id);
    for (Lit lit : clause) {
        if (formula.is_universal(lit.var()) || formula.count(~lit) > most_hiding_partners) continue;
        if (!is_blocked(formula, lit, members, clashes)) continue;
        formula.push_witness(lit, span_of(clashes));
        return formula.remove(id);
    }
}

}  // namespace

void eliminate_hidden_clauses(Qcnf& formula) {
    std::vector<ClauseId> candidates;
    for (Var var : formula.take_touched(Technique::hidden)) {
        for (Lit lit : {Lit::of(var), Lit::of(var, true)}) {
            if (formula.count(lit) > most_hiding_partners) continue;
            const std::vector<ClauseId>& ids = formula.occurrences(lit);
            candidates.insert(candidates.end(), ids.begin(), ids.end());
        }
        if (!formula.may_go_on()) return;
    }
    std::sort(candidates.rbegin(), candidates.rend());
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
    Lits lits, clashes;
    for (ClauseId id : candidates) {
        if (!formula.may_go_on()) return;
        if (formula.clause(id).size() <= longest_hidden_clause) try_clause(formula, id, lits, clashes);
    }
}

}  // namespace resqu::simplify
