// Universal expansion: a variable of the innermost universal block gives way to both its cofactors.
// Of the existentials after it, only those that its clauses reach through other such existentials are copied.
#include <numeric>

#include "simplify/techniques.hpp"

namespace resqu::simplify {

namespace {

constexpr i64 most_copied = 4000;  // in clauses
constexpr size_t small_block = 2;  // with so few variables left, any number may be copied
constexpr size_t work_per_literal = 4;

// The existentials after the last universal, in classes that share no clause.
class InnerComponents {
public:
    explicit InnerComponents(Qcnf& formula) : formula_(formula), parents_(formula.variables()) {
        for (Var var = 0; var < formula.variables(); ++var) {
            if (formula.is_universal(var) && formula.occurs(var)) first_ = var + 1;
        }
        std::iota(parents_.begin(), parents_.end(), 0);
        for (ClauseId id = 0; id < formula.clause_ids(); ++id) {
            if (formula.is_removed(id)) continue;
            for (Lit lit : formula.clause(id)) {
                if (is_inner(lit.var())) parents_[root(lit.var())] = of(id);
            }
        }
        formula.spend(formula.literal_count() + formula.variables() + formula.clause_ids() / 4);
    }

    Var first() const { return first_; }
    bool is_inner(Var var) const { return var >= first_; }
    Var root(Var var) {
        while (parents_[var] != var) var = parents_[var] = parents_[parents_[var]];
        return var;
    }
    // A clause with no inner variable gets an outer one.
    Var of(ClauseId id) {
        const Span<Lit> clause = formula_.clause(id);
        return root(clause[clause.size() - 1].var());
    }
    // The roots of the classes that share a clause with `universal`.
    std::vector<Var> reached_by(Var universal) {
        std::vector<Var> roots;
        for (Lit lit : {Lit::of(universal), Lit::of(universal, true)}) {
            for (ClauseId id : formula_.occurrences(lit)) {
                if (is_inner(of(id))) roots.push_back(of(id));
            }
        }
        std::sort(roots.begin(), roots.end());
        roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
        return roots;
    }

private:
    Qcnf& formula_;
    std::vector<Var> parents_;
    Var first_ = 0;
};

}  // namespace

std::optional<Var> cheapest_universal(Qcnf& formula) {
    if (!formula.can_afford(work_per_literal * formula.literal_count())) return {};
    InnerComponents components(formula);
    std::vector<i64> sizes(formula.variables(), 0);
    for (ClauseId id = 0; id < formula.clause_ids(); ++id) {
        if (!formula.is_removed(id)) ++sizes[components.of(id)];
    }
    std::vector<std::pair<i64, Var>> costs;
    for (Var var = components.first(); var-- > 0;) {
        if (!formula.occurs(var)) continue;
        if (!formula.is_universal(var)) break;
        i64 cost = -i64{formula.count(Lit::of(var))} - formula.count(Lit::of(var, true));
        for (Var root : components.reached_by(var)) cost += sizes[root];
        costs.emplace_back(cost, var);
    }
    if (costs.empty()) return {};
    const auto [cost, cheapest] = *std::min_element(costs.begin(), costs.end());
    return cost <= most_copied || costs.size() <= small_block ? std::optional(cheapest) : std::nullopt;
}

Expansion expand(Qcnf& formula, Var universal) {
    Expansion expansion{universal, {}, formula.clauses(), formula.witnesses().size()};
    formula.spend(work_per_literal * formula.literal_count());
    InnerComponents components(formula);
    const std::vector<Var> roots = components.reached_by(universal);
    std::vector<Var> copy_of(formula.variables());
    std::iota(copy_of.begin(), copy_of.end(), 0);
    for (Var var = components.first(); var < copy_of.size(); ++var) {
        if (!std::binary_search(roots.begin(), roots.end(), components.root(var))) continue;
        copy_of[var] = formula.add_variable(false);
        expansion.copies.emplace_back(var, copy_of[var]);
    }
    const Lit positive = Lit::of(universal);
    Lits copy;
    for (ClauseId id = 0, end = formula.clause_ids(); id < end; ++id) {
        if (formula.is_removed(id)) continue;
        Lit own = no_lit;
        bool renamed = false;
        copy.clear();
        for (Lit lit : formula.clause(id)) {
            renamed |= copy_of[lit.var()] != lit.var();
            lit.var() == universal ? void(own = lit) : copy.push_back(Lit::of(copy_of[lit.var()], lit.negated()));
        }
        if (own == no_lit && !renamed) continue;
        if (own == positive) formula.strengthen(id, own);
        if (own == ~positive) formula.remove(id);
        if (own != positive) formula.add(span_of(copy));
    }
    formula.propagate();
    return expansion;
}

}  // namespace resqu::simplify
