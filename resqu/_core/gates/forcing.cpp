#include "gates/forcing.hpp"

#include <numeric>

namespace resqu {

Forcing::Forcing(Aig& aig, Edge goal) : aig_(aig), goal_(goal), lists_(2 * aig.nodes(), never), links_(2, {}) {
    for (u32 node = 0; node < aig.first_gate(); ++node) functions_.push(Edge::of(node));
    const Buffer<Edge> edges = edges_below(aig, goal);
    const auto each_operand = [&](auto visit) {
        for (Edge edge : edges) {
            if (!aig.is_gate(edge)) continue;
            for (Edge operand : {aig.gate(edge.node()).left, aig.gate(edge.node()).right})
                visit(edge, (operand ^ edge.negated()).raw());
        }
    };
    first_readers_.resize(lists_.size() + 1, 0);
    each_operand([&](Edge, u32 operand) { ++first_readers_[operand]; });
    std::partial_sum(first_readers_.begin(), first_readers_.end(), first_readers_.begin());
    readers_.resize(first_readers_.back(), no_edge);
    each_operand([&](Edge edge, u32 operand) { readers_[--first_readers_[operand]] = edge; });
}

Span<Edge> Forcing::readers(Edge edge) const {
    return readers_.span(first_readers_[edge.raw()], first_readers_[edge.raw() + 1]);
}

void Forcing::set(Edge input, Edge function) {
    functions_[input.node()] = function;
    if (function == no_edge) return optimistic_.forget();  // inputs are opened many at a time
    for (above_.push(input), above_.push(~input); !above_.empty();) {
        if (const Edge edge = above_.pop(); optimistic_.forget(edge)) above_.append(readers(edge));
    }
}

// Only the gates above the literal can need it. Between calls, all lists are `never`.
Edge Forcing::condition(Edge literal) {
    links_.truncate(2);
    lists_[literal.raw()] = always;
    above_.push(literal);
    for (size_t i = 0; i < above_.size(); ++i) {
        for (Edge reader : readers(above_[i])) {
            if (std::exchange(lists_[reader.raw()], always) == never) above_.push(reader);
        }
    }
    std::sort(above_.begin(), above_.end());
    for (Edge edge : above_.span(1, above_.size())) lists_[edge.raw()] = list_for(edge);
    const Edge forced = conjunction(lists_[goal_.raw()]);
    while (!above_.empty()) lists_[above_.pop().raw()] = never;
    return forced;
}

// A conjunction needs the literal where one operand does, and a disjunction where each needs it or is false.
u32 Forcing::list_for(Edge edge) {
    const Edge left = aig_.gate(edge.node()).left ^ edge.negated(),
               right = aig_.gate(edge.node()).right ^ edge.negated();
    const u32 one = lists_[left.raw()], other = lists_[right.raw()];
    if (one == never && other == never) return never;
    if (!edge.negated()) {
        if (one == never || other == never || one == other) return std::max(one, other);
        const Edge first = conjunction(one);
        return extended(aig_.disjoin(first, conjunction(other)), always);
    }
    if (one == never) return extended(hopeless(left), other);
    if (other == never) return extended(hopeless(right), one);
    if (one == other) return one;
    const auto fails = [&](Edge operand, u32 list) {
        return list == always ? true_edge : aig_.disjoin(conjunction(list), hopeless(operand));
    };
    const Edge first = fails(left, one);
    return extended(fails(right, other), extended(first, always));
}

u32 Forcing::extended(Edge conjunct, u32 list) {
    if (conjunct.is_constant() || list == never) return conjunct == true_edge ? list : never;
    links_.push({conjunct, list});
    return u32(links_.size() - 1);
}

Edge Forcing::conjunction(u32 list) {
    Edge chain = true_edge;
    for (; list > always; list = links_[list].next) chain = aig_.conjoin(chain, links_[list].conjunct);
    return list == never ? false_edge : chain;
}

Edge Forcing::hopeless(Edge edge) {
    return ~optimistic_.image(edge, [&](Edge leaf) {
        if (aig_.is_gate(leaf)) return no_edge;
        return functions_[leaf.node()] == no_edge ? true_edge : functions_[leaf.node()] ^ leaf.negated();
    });
}

}  // namespace resqu
