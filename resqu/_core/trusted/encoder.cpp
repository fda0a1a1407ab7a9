#include "trusted/encoder.hpp"

namespace resqu {

const Encoder::Node* Encoder::find(Edge edge) const {
    const auto* place = places_.find(edge.node() + 1);
    return place ? &nodes_[place->value] : nullptr;
}

i32 Encoder::literal(Edge edge) const {
    const Node* found = find(edge);
    return !found ? 0 : edge.negated() ? -found->variable : found->variable;
}

Span<Edge> Encoder::operands(Edge edge) const {
    const Node* found = find(edge);
    return operands_.span(found->first_operand, found->first_operand + found->operands);
}

void Encoder::expect(Span<Edge> edges) {
    for (Edge edge : edges) {
        count_reader(edge);
        node(edge).readers = 2;
    }
}

// A new gate is a new reader of its operands.
void Encoder::count_reader(Edge edge) {
    const size_t known = cone_.size();
    Buffer<Edge> pending(1, edge);
    while (!pending.empty()) {
        const Edge next = Edge::of(pending.pop().node());
        const u32 place = places_.find_or_add(next.node() + 1, [&] { return u32(nodes_.size()); });
        if (place < nodes_.size()) {
            nodes_[place].readers = 2;
            continue;
        }
        nodes_.push({});
        nodes_.back().readers = 1;
        cone_.push(next);
        if (aig_.is_gate(next)) pending.push(aig_.gate(next.node()).left), pending.push(aig_.gate(next.node()).right);
    }
    std::sort(cone_.begin() + known, cone_.end());
}

std::vector<Edge> Encoder::conjuncts(Edge edge) {
    if (!find(edge)) count_reader(edge);
    if (edge.negated() || is_leaf(edge)) return {edge};
    Buffer<Edge> found;
    flatten(edge, found);
    return {found.begin(), found.end()};
}

void Encoder::flatten(Edge gate, Buffer<Edge>& into) {
    Buffer<Edge> pending(1, gate);
    while (!pending.empty()) {
        const Gate operands = aig_.gate(pending.pop().node());
        for (Edge operand : {operands.left, operands.right}) {
            const bool joins = wide_ && !operand.negated() && !is_leaf(operand) && node(operand).readers < 2;
            (joins && !node(operand).variable ? pending : into).push(operand);
        }
    }
}

i32 Encoder::declare(Edge edge) {
    if (Node& own = node(edge); !own.variable) {
        own.variable = ++variables;
        edges_.push(Edge::of(edge.node()));
        own.first_operand = u32(operands_.size());
        if (!is_leaf(edge)) flatten(edge, operands_);
        own.operands = u32(operands_.size()) - own.first_operand;
        if (edge.is_constant()) clauses.push(-own.variable), clauses.push(0);
    }
    return literal(edge);
}

i32 Encoder::implying(Edge edge) {
    if (!find(edge)) count_reader(edge);
    const i32 own = declare(edge);
    for (Buffer<Edge> pending(1, edge); !pending.empty();) add_clauses(pending.pop(), pending);
    return own;
}

// A gate implies each operand, and its negation implies the negation of one.
void Encoder::add_clauses(Edge edge, Buffer<Edge>& pending) {
    const bool negated = edge.negated();
    if (std::exchange(node(edge).has_clauses[negated], true)) return;
    const Node own = node(edge);
    const size_t first = pending.size();
    for (u32 i = 0; i < own.operands; ++i) {
        pending.push(operands_[own.first_operand + i] ^ negated);
        declare(pending.back());
    }
    for (size_t i = first; i < pending.size(); ++i) {
        if (!negated || i == first) clauses.push(-literal(edge));
        clauses.push(literal(pending[i]));
        if (!negated || i + 1 == pending.size()) clauses.push(0);
    }
}

}  // namespace resqu
