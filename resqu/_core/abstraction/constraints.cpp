#include "abstraction/constraints.hpp"

namespace resqu {

Constraints::Constraints(Position& position, u32 block)
    : encoder(position.aig, true, [&position, block](Edge edge) { return position.depth(edge) <= block; }),
      position_(position),
      slices_(block) {
    for (Edge input : position.blocks.at(block)) encoder.implying(input);
}

void Constraints::require_any(Span<Edge> edges) {
    encoder.expect(edges);
    Buffer<i32> clause;
    for (Edge edge : edges) clause.push(encoder.implying(edge));
    clause.push(0);
    encoder.clauses.append(clause.span());
    is_required_.resize(2 * size_t(encoder.variables) + 2, false);
    for (Edge edge : edges) {
        if (!std::exchange(is_required_[2 * std::abs(encoder.literal(edge)) + edge.negated()], true))
            required_.push(edge);
    }
}

std::vector<i32> Constraints::assumptions() {
    position_.evaluate(encoder.cone(), slices_, slices_.block + 1);
    assumed_.resize(size_t(encoder.variables) + 1, no_edge);
    seen_.clear();
    seen_.resize(2 * assumed_.size(), false);
    Buffer<Edge> pending, falsified;
    pending.assign(required_.span());
    while (!pending.empty()) {
        const Edge edge = pending.pop();
        if (position_.is_true(edge)) continue;
        if (std::exchange(seen_[2 * std::abs(encoder.literal(edge)) + edge.negated()], true)) continue;
        if (position_.is_false(edge)) {
            falsified.push(edge);
        } else {
            for (Edge operand : encoder.operands(edge)) pending.push(operand ^ edge.negated());
        }
    }
    // The solver blames what it assumes first, and a reason that lies far out cuts off more.
    std::sort(falsified.begin(), falsified.end(),
              [&](Edge a, Edge b) { return std::pair(position_.depth(a), a) < std::pair(position_.depth(b), b); });
    std::vector<i32> literals;
    for (Edge edge : falsified) {
        literals.push_back(encoder.literal(~edge));
        assumed_[std::abs(literals.back())] = ~edge;
    }
    return literals;
}

}  // namespace resqu
