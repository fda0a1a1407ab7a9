// Literals on a cycle of binary clauses are equal, and the outermost stands for the others.
#include "simplify/techniques.hpp"

namespace resqu::simplify {

namespace {

// Tarjan's strongly connected components of the implication graph.
class Components {
public:
    explicit Components(Qcnf& formula)
        : starts_(2 * size_t{formula.variables()} + 2, 0),
          order_(2 * formula.variables(), 0),
          low_(order_.size(), 0),
          least_(order_.size(), no_lit) {
        std::vector<std::pair<Lit, Lit>> binaries;
        for (ClauseId id = 0; id < formula.clause_ids(); ++id) {
            const Span<Lit> clause = formula.clause(id);
            if (clause.size() == 2 && !formula.is_removed(id)) binaries.emplace_back(clause[0], clause[1]);
        }
        formula.spend((formula.clause_ids() + order_.size()) / 4 + 4 * binaries.size());
        for (auto [a, b] : binaries) ++starts_[(~a).raw() + 2], ++starts_[(~b).raw() + 2];
        for (size_t i = 1; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
        implied_.resize(2 * binaries.size());
        for (auto [a, b] : binaries) implied_[starts_[(~a).raw() + 1]++] = b, implied_[starts_[(~b).raw() + 1]++] = a;
        for (u32 code = 0; code < order_.size(); ++code) {
            if (!order_[code]) search(Lit::from_raw(code));
        }
    }

    Lit representative(Lit lit) const { return least_[lit.raw()]; }

private:
    void enter(Lit lit) {
        order_[lit.raw()] = low_[lit.raw()] = ++entered_;
        open_.push_back(lit);
        path_.emplace_back(lit, starts_[lit.raw()]);
    }

    void search(Lit root) {
        for (enter(root); !path_.empty();) {
            auto& [lit, edge] = path_.back();
            if (edge == starts_[lit.raw() + 1]) {
                if (low_[lit.raw()] == order_[lit.raw()]) close(lit);
                path_.pop_back();
            } else if (const Lit next = implied_[edge]; !order_[next.raw()]) {
                enter(next);  // the edge is read again afterwards
            } else {
                if (least_[next.raw()] == no_lit) low_[lit.raw()] = std::min(low_[lit.raw()], low_[next.raw()]);
                ++edge;
            }
        }
    }

    void close(Lit root) {
        const auto first = std::find(open_.rbegin(), open_.rend(), root).base() - 1;
        const Lit least = *std::min_element(first, open_.end());
        for (auto member = first; member != open_.end(); ++member) least_[member->raw()] = least;
        open_.erase(first, open_.end());
    }

    std::vector<size_t> starts_;
    Lits implied_;
    std::vector<u32> order_, low_;
    Lits least_, open_;
    std::vector<std::pair<Lit, size_t>> path_;
    u32 entered_ = 0;
};

// The function of a variable that occurs no more starts as false, so one witness makes it a copy.
void push_copy(Qcnf& formula, Var var, Lit source) {
    const Lit unless = ~source;
    formula.push_witness(Lit::of(var), {&unless, 1});
}

}  // namespace

void substitute_equivalences(Qcnf& formula) {
    const Components components(formula);
    std::vector<Var> replaced;
    for (Var var = 0; var < formula.variables(); ++var) {
        const Lit lit = Lit::of(var), representative = components.representative(lit);
        if (representative == lit && components.representative(~lit) == ~lit) continue;
        if (representative == components.representative(~lit)) return formula.add({});
        if (formula.is_universal(var)) {  // it wins by differing
            push_copy(formula, var, ~representative);
            return formula.add({});
        }
        replaced.push_back(var);
    }
    std::vector<ClauseId> stale;
    for (Var var : replaced) {
        push_copy(formula, var, components.representative(Lit::of(var)));
        for (Lit lit : {Lit::of(var), Lit::of(var, true)}) {
            for (ClauseId id : formula.occurrences(lit)) {
                formula.remove(id);
                stale.push_back(id);
            }
        }
    }
    std::sort(stale.begin(), stale.end());
    Lits renamed;
    for (ClauseId id : stale) {
        renamed.clear();
        for (Lit lit : formula.clause(id)) renamed.push_back(components.representative(lit));
        formula.add(span_of(renamed));
    }
    formula.propagate();
}

}  // namespace resqu::simplify
