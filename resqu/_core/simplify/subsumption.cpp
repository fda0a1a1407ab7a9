// A clause goes if it contains another, and loses a literal if it does so but for that literal's sign.
// Both keep the matrix equivalent, whoever owns the literal, so neither needs a way back.
#include "simplify/techniques.hpp"

namespace resqu::simplify {

namespace {

constexpr u32 most_occurrences = 2000;

struct Inclusion {
    bool holds;
    Lit flipped;  // of the larger clause, or `no_lit`
};

Inclusion inclusion(Qcnf& formula, ClauseId small_id, ClauseId large_id) {
    if (formula.signature(small_id) & ~formula.signature(large_id)) return {false, no_lit};
    const Span<Lit> small = formula.clause(small_id), large = formula.clause(large_id);
    if (small.size() > large.size()) return {false, no_lit};
    Lit flipped = no_lit;
    const Lit* place = large.begin();
    const bool holds = std::all_of(small.begin(), small.end(), [&](Lit lit) {
        while (place != large.end() && place->var() < lit.var()) ++place;
        if (place == large.end()) return false;
        return *place == lit || (*place == ~lit && std::exchange(flipped, ~lit) == no_lit);
    });
    formula.spend(1 + (place - large.begin()) / 4);
    return {holds, flipped};
}

// Tells whether the larger clause is gone.
bool subsume(Qcnf& formula, ClauseId small, ClauseId large) {
    const auto [holds, flipped] = inclusion(formula, small, large);
    if (holds) flipped == no_lit ? formula.remove(large) : formula.strengthen(large, flipped);
    return holds;
}

u32 count_both(const Qcnf& formula, Lit lit) { return formula.count(lit) + formula.count(~lit); }

}  // namespace

void Subsumption::forward(Qcnf& formula, ClauseId id) {
    for (size_t i = 0; i < formula.clause(id).size(); ++i) {
        std::vector<ClauseId>& seen = watches_[formula.clause(id)[i].var()];
        formula.spend(1 + seen.size());
        seen.erase(std::remove_if(seen.begin(), seen.end(), [&](ClauseId c) { return formula.is_removed(c); }),
                   seen.end());
        for (ClauseId other : seen) {
            if (subsume(formula, other, id)) return;
        }
    }
}

void Subsumption::backward(Qcnf& formula, ClauseId id) {
    const Span<Lit> clause = formula.clause(id);
    const Lit rarest = *std::min_element(clause.begin(), clause.end(),
                                         [&](Lit a, Lit b) { return count_both(formula, a) < count_both(formula, b); });
    formula.spend(clause.size());
    if (count_both(formula, rarest) > most_occurrences) return;
    watches_[rarest.var()].push_back(id);
    for (Lit lit : {rarest, ~rarest}) {
        const std::vector<ClauseId>& others = formula.occurrences(lit);
        for (size_t i = 0, end = others.size(); i < end; ++i) {  // strengthening appends
            if (others[i] != id) subsume(formula, id, others[i]);
        }
    }
}

void Subsumption::run(Qcnf& formula) {
    if (next_ == 0) first_derived_ = formula.clause_ids();
    watches_.resize(formula.variables());
    for (; next_ < formula.clause_ids() && formula.may_go_on(); ++next_) {
        if (!formula.is_removed(next_) && next_ >= first_derived_) forward(formula, next_);
        if (!formula.is_removed(next_)) backward(formula, next_);
        formula.propagate();
    }
}

}  // namespace resqu::simplify
