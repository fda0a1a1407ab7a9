#include "gates/forcing.hpp"

namespace resqu {

Forcing::Forcing(Aig& aig, Edge goal)
    : aig_(aig), edges_(edges_below(aig, goal)), lists_(2 * size_t{goal.node()} + 2, never), links_(2, {}) {
    for (u32 node = 0; node < aig.first_gate(); ++node) functions_.push(Edge::of(node));
}

Edge Forcing::condition(Edge literal) {
    links_.truncate(2);
    for (Edge edge : edges_)
        lists_[edge.raw()] = aig_.is_gate(edge) ? list_for(edge) : edge == literal ? always : never;
    optimistic_.forget();
    return conjunction(lists_[edges_[edges_.size() - 1].raw()]);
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
