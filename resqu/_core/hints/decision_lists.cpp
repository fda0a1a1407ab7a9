#include "hints/decision_lists.hpp"

namespace resqu {

namespace {

constexpr u32 longest_rest = 9;

// Inputs and functions have length 0. Other gates have at least 1, and one more than their operands if neither
// has 0. So a cube is short, however deep.
DecisionList list_of(const Aig& aig, Edge variable, Edge rest, const Buffer<u32>& lengths) {
    DecisionList list{variable};
    while (lengths[rest.node()] > longest_rest) {
        auto [longer, shorter] = aig.gate(rest.node());
        if (lengths[longer.node()] < lengths[shorter.node()]) std::swap(longer, shorter);
        list.conditions.push(~shorter);
        list.rests.push(rest);
        rest = longer ^ rest.negated();
    }
    list.rests.push(rest);
    return list;
}

}  // namespace

std::vector<DecisionList> graft_lists(Aig& aig, Span<Gate> gates, Span<Edge> inputs, std::vector<Edge>& roots,
                                      Span<Edge> variables) {
    Buffer<Edge> images(1, false_edge), variable_of(1 + inputs.size() + gates.size(), no_edge);
    images.append(inputs);
    for (size_t i = 0; i < roots.size(); ++i) variable_of[roots[i].node()] = variables[i] ^ roots[i].negated();
    const auto image = [&](Edge edge) { return images[edge.node()] ^ edge.negated(); };
    Buffer<u32> lengths(aig.nodes(), 0);
    std::vector<DecisionList> lists;
    for (const Gate& gate : gates) {
        const Edge left = image(gate.left), right = image(gate.right), variable = variable_of[images.size()];
        const Edge built = aig.conjoin(left, right);
        const auto [least, most] = std::minmax({lengths[left.node()], lengths[right.node()]});
        if (built.node() == lengths.size()) lengths.push(std::max(most + (least > 0), 1u));
        const bool is_list = variable != no_edge && lengths[built.node()] > longest_rest;
        if (is_list) lists.push_back(list_of(aig, variable, built, lengths));
        if (variable != no_edge && !is_list) lengths[built.node()] = 0;
        images.push(is_list ? variable : built);
    }
    for (Edge& root : roots) root = image(root);
    return lists;
}

}  // namespace resqu
