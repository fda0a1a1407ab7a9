// Another graph's gates within a derivation, and the facts that follow from their structure.
#pragma once

#include <vector>

#include "evidence/derivation.hpp"

namespace resqu {

// Edges are those of `aig`, which may grow. Facts are about their images.
class Embedding {
public:
    Embedding(Derivation& derivation, const Aig& aig, Span<Edge> inputs) : derivation(derivation), aig(aig) {
        images_.append(inputs);
    }

    Edge image(Edge edge);

    // `root` is the conjunction of `leaves`, by a tree of gates. For each leaf, that the root implies it.
    std::vector<Fact> implied(Edge root, Span<Edge> leaves);
    // That together they imply the root.
    Fact collected(Edge root, Span<Edge> leaves);

    Derivation& derivation;
    const Aig& aig;

private:
    struct Branch {
        Edge edge;
        size_t parent;
        bool is_leaf;
    };
    std::vector<Branch> tree(Edge root, Span<Edge> leaves) const;

    Buffer<Edge> images_{1, false_edge};
};

}  // namespace resqu
