// Bounded variable elimination: an existential's clauses give way to their resolvents.
//
// Its function makes one literal true exactly where a clause needs that. So those clauses must have no later
// variable, while the others may. If some clauses define it as an AND gate, only they are read, and resolved with the
// rest.
#include "simplify/techniques.hpp"

namespace resqu::simplify {

namespace {

constexpr size_t most_pairs = 4096, longest_resolvent = 48;

using Ids = std::vector<ClauseId>;

// The clauses of one literal. The first `defining` belong to a gate.
struct Side {
    Lit lit;
    Ids ids;
    size_t defining = 0;

    void define_by(ClauseId id) { std::iter_swap(std::find(ids.begin(), ids.end(), id), ids.begin() + defining++); }
};

bool is_outer(const Qcnf& formula, ClauseId id, Lit lit) {
    const Span<Lit> clause = formula.clause(id);
    return formula.is_no_later(clause[clause.size() - 1], lit);
}

std::optional<ClauseId> find_clause(Qcnf& formula, const Side& side, Lits wanted) {
    std::sort(wanted.begin(), wanted.end());
    formula.spend(side.ids.size());
    for (ClauseId id : side.ids) {
        const Span<Lit> clause = formula.clause(id);
        if (std::equal(clause.begin(), clause.end(), wanted.begin(), wanted.end())) return id;
    }
    return {};
}

// (x -a -b ...) in `one`, with (-x a), (-x b), ... in `other`.
bool find_conjunction(Qcnf& formula, Side& one, Side& other) {
    LitSet& operands = formula.fresh_marks();
    for (ClauseId id : other.ids) {
        const Span<Lit> clause = formula.clause(id);
        if (clause.size() == 2) operands.insert(clause[0]), operands.insert(clause[1]);
    }
    for (ClauseId id : one.ids) {
        const Span<Lit> clause = formula.clause(id);
        if (!is_outer(formula, id, one.lit)) continue;
        if (!std::all_of(clause.begin(), clause.end(), [&](Lit lit) { return operands.has(~lit); })) continue;
        one.define_by(id);
        for (Lit lit : clause) {
            if (lit != one.lit) other.define_by(*find_clause(formula, other, {other.lit, ~lit}));
        }
        return true;
    }
    return false;
}

// The side from which the function is built: the one with fewer literals, among those that read nothing later.
const Side* witness_side(const Qcnf& formula, const Side& positive, const Side& negative) {
    const Side* best = nullptr;
    size_t fewest = ~size_t{0};
    for (const Side* side : {&positive, &negative}) {
        const auto first = side->ids.begin(), last = first + side->defining;
        if (!std::all_of(first, last, [&](ClauseId id) { return is_outer(formula, id, side->lit); })) continue;
        size_t literals = 0;
        for (auto id = first; id != last; ++id) literals += formula.clause(*id).size();
        if (literals < fewest) best = side, fewest = literals;
    }
    return best;
}

// False for a tautology.
bool resolve(Span<Lit> one, Span<Lit> other, Var pivot, Lits& resolvent) {
    resolvent.clear();
    const Lit *a = one.begin(), *b = other.begin();
    while (a != one.end() || b != other.end()) {
        const Lit lit = b == other.end() || (a != one.end() && *a < *b) ? *a++ : *b++;
        const Lit last = resolvent.empty() ? no_lit : resolvent.back();
        if (last == ~lit) return false;
        if (last != lit && lit.var() != pivot) resolvent.push_back(lit);
    }
    return true;
}

// False if they are too many or too long.
bool resolve_all(Qcnf& formula, const Side& positive, const Side& negative, u32 growth, LitLists& resolvents) {
    const size_t limit = positive.ids.size() + negative.ids.size() + growth;
    Lits resolvent;
    resolvents.truncate(0);
    for (size_t i = 0; i < positive.ids.size(); ++i) {
        for (size_t j = 0; j < (i < positive.defining ? negative.ids.size() : negative.defining); ++j) {
            const Span<Lit> one = formula.clause(positive.ids[i]), other = formula.clause(negative.ids[j]);
            formula.spend(1 + (one.size() + other.size()) / 2);
            if (!resolve(one, other, positive.lit.var(), resolvent)) continue;
            if (resolvents.size() == limit) return false;
            if (resolvent.size() > std::max({longest_resolvent, one.size(), other.size()})) return false;
            resolvents.add(span_of(resolvent));
        }
    }
    return true;
}

void try_variable(Qcnf& formula, Var var, u32 growth, LitLists& resolvents) {
    Side positive{Lit::of(var), formula.occurrences(Lit::of(var))};
    Side negative{~positive.lit, formula.occurrences(~positive.lit)};
    if (!find_conjunction(formula, positive, negative) && !find_conjunction(formula, negative, positive)) {
        positive.defining = positive.ids.size();
        negative.defining = negative.ids.size();
    }
    const Side* side = witness_side(formula, positive, negative);
    if (!side || !resolve_all(formula, positive, negative, growth, resolvents)) return;
    for (size_t i = 0; i < side->defining; ++i) formula.push_witness(side->lit, formula.clause(side->ids[i]));
    if (side == &negative) formula.push_witness(positive.lit);  // a function starts as false
    for (ClauseId id : positive.ids) formula.remove(id);
    for (ClauseId id : negative.ids) formula.remove(id);
    for (size_t i = 0; i < resolvents.size(); ++i) formula.add(resolvents[i]);
    formula.propagate();
}

size_t pairs(const Qcnf& formula, Var var) {
    return size_t{formula.count(Lit::of(var))} * formula.count(Lit::of(var, true));
}

}  // namespace

void eliminate_variables(Qcnf& formula, u32 growth) {
    std::vector<std::pair<size_t, Var>> candidates;
    for (Var var : formula.take_touched(Technique::elimination)) {
        if (!formula.is_universal(var)) candidates.emplace_back(pairs(formula, var), var);
    }
    std::sort(candidates.begin(), candidates.end());
    LitLists resolvents;
    for (auto [before, var] : candidates) {
        if (!formula.may_go_on()) return;
        // One whose clauses have multiplied meanwhile is touched again, and waits for subsumption.
        if (formula.occurs(var) && pairs(formula, var) <= std::min(most_pairs, 2 * before + 4)) {
            try_variable(formula, var, growth, resolvents);
        }
    }
}

}  // namespace resqu::simplify
