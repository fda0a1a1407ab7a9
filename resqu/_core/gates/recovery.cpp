#include "gates/recovery.hpp"

#include <deque>

#include "gates/definition.hpp"
#include "gates/peeling.hpp"

namespace resqu {

namespace {

constexpr size_t most_retested = 32;  // with more forcing clauses, a variable is tested each time that they double

class Recovery {
public:
    Recovery(Aig& aig, Span<Edge> clauses)
        : aig_(aig),
          clauses_(aig.first_gate(), clauses),
          variables_(aig.first_gate()),
          existential_(aig.first_gate(), false) {
        for (u32 clause = 0; clause < clauses_.size(); ++clause) {
            states_.push({u32(clauses_[clause].size()), false});
            for (Edge literal : clauses_[clause]) ++of(literal).open[literal.negated()];
        }
    }

    Recovered run(const std::vector<QuantifiedBlock>& blocks, Progress& progress) && {
        for (const QuantifiedBlock& block : blocks) {
            for (Edge input : block.inputs) existential_[input.node()] = block.existential, enqueue(input);
        }
        for (u32 clause = 0; clause < clauses_.size(); ++clause) {
            if (states_[clause].unknowns == 1) close(clause);
        }
        const Buffer<bool> is_peeled = peeled(clauses_, existential_.span());
        for (QuantifiedBlock block : blocks) {
            std::stable_partition(block.inputs.begin(), block.inputs.end(),
                                  [&](Edge x) { return !is_peeled[x.node()]; });
            for (Edge input : block.inputs) {
                if (block.existential) propagate();
                if (block.existential && of(input).function == no_edge) try_to_define(input, true);
                if (of(input).function == no_edge) assign(input, input);
                progress.report_rarely("recovering gates", definitions_.size(), variables_.size(), 64);
            }
        }
        return {remaining_matrix(), std::move(definitions_)};
    }

private:
    struct State {
        u32 unknowns;
        bool holds;  // whatever the inputs are
    };
    struct Variable {
        Edge function = no_edge;
        std::vector<u32> forcing;
        u32 open[2] = {};  // clauses that have another variable left, by sign
        size_t tested = 0;
        bool is_queued = false;
    };

    Variable& of(Edge literal) { return variables_[literal.node()]; }

    void enqueue(Edge literal) {
        if (existential_[literal.node()] && !std::exchange(of(literal).is_queued, true)) queue_.push_back(literal);
    }

    void propagate() {
        for (; !queue_.empty(); queue_.pop_front()) {
            const Edge input = Edge::of(queue_.front().node());
            of(input).is_queued = false;
            if (of(input).function == no_edge) try_to_define(input, false);
        }
    }

    void assign(Edge input, Edge function) {
        of(input).function = function;
        for (bool negative : {false, true}) {
            for (u32 clause : clauses_.with(input ^ negative)) {
                if (states_[clause].unknowns < 2) continue;
                states_[clause].holds = (function ^ negative) == true_edge;
                if (--states_[clause].unknowns == 1 || states_[clause].holds) close(clause);
            }
        }
    }

    // The clause holds, or forces its last variable.
    void close(u32 clause) {
        states_[clause].unknowns = 0;
        for (Edge literal : clauses_[clause]) {
            if (of(literal).function != no_edge) continue;
            if (!states_[clause].holds) of(literal).forcing.push_back(clause);
            if (--of(literal).open[literal.negated()] == 0 || !states_[clause].holds) enqueue(literal);
        }
    }

    // The functions of a clause's literals, as far as they have any; and the sign of one that has none.
    Rest rest_of(u32 clause) {
        Rest rest{clause, false, {}};
        for (Edge literal : clauses_[clause]) {
            if (of(literal).function == no_edge) rest.negative = literal.negated();
            if (of(literal).function != no_edge) rest.edges.push_back(of(literal).function ^ literal.negated());
        }
        states_[clause].holds |= !normalise(rest.edges);
        return rest;
    }

    void try_to_define(Edge input, bool last_chance) {
        Variable& own = of(input);
        const size_t count = own.forcing.size();
        const bool is_due = count > own.tested && (last_chance || count <= most_retested || count >= 2 * own.tested);
        if (!is_due && own.open[false] && own.open[true]) return;
        own.tested = count;
        std::vector<Rest> rests;
        for (u32 clause : own.forcing) {
            if (Rest rest = rest_of(clause); !states_[clause].holds) rests.push_back(std::move(rest));
        }
        std::optional<Definition> definition = unique_definition(rests);
        if (!definition) definition = one_sided_definition(own, rests);
        if (!definition) return;
        Edge function = false_edge;
        for (const Rest* rest : definition->forcing) function = aig_.disjoin(function, ~disjunction(*rest));
        for (const Rest& rest : rests) states_[rest.clause].holds = is_implied(rest, *definition);
        definitions_.push_back({input ^ definition->negative, function, definition->is_unique});
        assign(input, function ^ definition->negative);
    }

    static std::optional<Definition> one_sided_definition(const Variable& own, std::vector<Rest>& rests) {
        if (own.open[false] && own.open[true]) return std::nullopt;
        size_t cost[2] = {};
        for (const Rest& rest : rests) cost[rest.negative] += rest.edges.size() + 1;
        Definition definition{own.open[false] || (!own.open[true] && cost[true] < cost[false]), {}, false};
        for (Rest& rest : rests) {
            if (rest.negative == definition.negative) definition.forcing.push_back(&rest);
        }
        return definition;
    }

    Edge disjunction(const Rest& rest) {
        Edge chain = false_edge;
        for (Edge edge : rest.edges) chain = aig_.disjoin(chain, edge);
        return chain;
    }

    Edge remaining_matrix() {
        std::vector<Edge> falsified;
        for (u32 clause = 0; clause < clauses_.size(); ++clause) {
            if (states_[clause].holds) continue;
            if (const Rest whole = rest_of(clause); !states_[clause].holds) falsified.push_back(~disjunction(whole));
        }
        return normalise(falsified) ? ~disjunction({0, false, std::move(falsified)}) : false_edge;
    }

    Aig& aig_;
    const EdgeClauses clauses_;
    Buffer<State> states_;             // by clause
    std::vector<Variable> variables_;  // by node
    Buffer<bool> existential_;
    std::deque<Edge> queue_;
    std::vector<Defined> definitions_;
};

}  // namespace

Recovered recover_gates(Aig& aig, const std::vector<QuantifiedBlock>& blocks, Span<Edge> clauses, Progress& progress) {
    return Recovery(aig, clauses).run(blocks, progress);
}

}  // namespace resqu
