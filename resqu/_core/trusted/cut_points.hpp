// Copies a circuit so that chosen outputs become free variables, which the later gates read in their place.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

// `variables[i]` takes the place of `roots[i]`, unless it is a constant. Translates `roots`, and gives each
// variable that took a place, with the edge that it must be equal to for the copy to be exact.
inline std::vector<std::pair<Edge, Edge>> graft_with_cut_points(Aig& aig, Span<Gate> gates, Span<Edge> inputs,
                                                                std::vector<Edge>& roots, Span<Edge> variables) {
    Buffer<Edge> images(1, false_edge), variable_of(1 + inputs.size() + gates.size(), no_edge);
    images.append(inputs);
    for (size_t i = 0; i < roots.size(); ++i) {
        if (!variables[i].is_constant()) variable_of[roots[i].node()] = variables[i] ^ roots[i].negated();
    }
    const auto image = [&](Edge edge) { return images[edge.node()] ^ edge.negated(); };
    std::vector<std::pair<Edge, Edge>> definitions;
    for (const Gate& gate : gates) {
        const Edge built = aig.conjoin(image(gate.left), image(gate.right)), variable = variable_of[images.size()];
        if (variable != no_edge) definitions.push_back({variable ^ variable.negated(), built ^ variable.negated()});
        images.push(variable == no_edge ? built : variable);
    }
    for (Edge& root : roots) root = image(root);
    return definitions;
}

}  // namespace resqu
