#include "abstraction/regrouping.hpp"

#include "abstraction/position.hpp"

namespace resqu {

Edge regrouped(Aig& aig, Edge root, const std::vector<std::vector<Edge>>& blocks) {
    Position position(aig, root, blocks);
    const std::vector<Edge> cone = aig.cone({root});

    // A gate is part of a wider one if that is its only reader, and reads it without negation.
    Buffer<u32> readers(aig.nodes(), 0);
    readers[root.node()] = 2;
    for (Edge gate : cone) {
        for (Edge operand : {aig.gate(gate.node()).left, aig.gate(gate.node()).right})
            readers[operand.node()] += operand.negated() ? 2 : 1;
    }
    const auto is_part = [&](Edge edge) { return aig.is_gate(edge) && readers[edge.node()] == 1; };

    Buffer<Edge> images, pending, operands;
    for (u32 node = 0; node < aig.nodes(); ++node) images.push(Edge::of(node));
    for (Edge gate : cone) {
        if (is_part(gate)) continue;
        operands.clear();
        for (pending.push(gate); !pending.empty();) {
            const Gate both = aig.gate(pending.pop().node());
            for (Edge operand : {both.left, both.right}) {
                if (is_part(operand)) pending.push(operand);
                if (!is_part(operand)) operands.push(images[operand.node()] ^ operand.negated());
            }
        }
        std::sort(operands.begin(), operands.end(),
                  [&](Edge a, Edge b) { return std::pair(position.depth(a), a) < std::pair(position.depth(b), b); });
        Edge chain = true_edge;
        for (Edge operand : operands) chain = aig.conjoin(chain, operand);
        images[gate.node()] = chain;
    }
    return images[root.node()] ^ root.negated();
}

}  // namespace resqu
