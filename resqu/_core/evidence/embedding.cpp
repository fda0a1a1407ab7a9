#include "evidence/embedding.hpp"

#include <stdexcept>
#include <unordered_map>

namespace resqu {

Edge Embedding::image(Edge edge) {
    while (images_.size() <= edge.node()) {
        const Gate gate = aig.gate(u32(images_.size()));
        images_.push(derivation.conjoin(image(gate.left), image(gate.right)));
    }
    return images_[edge.node()] ^ edge.negated();
}

// Each branch comes after its parent.
std::vector<Embedding::Branch> Embedding::tree(Edge root, Span<Edge> leaves) const {
    std::vector<Edge> sorted(leaves.begin(), leaves.end());
    std::sort(sorted.begin(), sorted.end());
    std::vector<Branch> branches;
    const auto add = [&](Edge edge, size_t parent) {
        branches.push_back({edge, parent, std::binary_search(sorted.begin(), sorted.end(), edge)});
    };
    add(root, 0);
    for (size_t i = 0; i < branches.size(); ++i) {
        const auto [edge, _, is_leaf] = branches[i];
        if (is_leaf) continue;
        if (edge.negated() || !aig.is_gate(edge)) throw std::invalid_argument("these are not the root's leaves");
        add(aig.gate(edge.node()).left, i);
        add(aig.gate(edge.node()).right, i);
    }
    return branches;
}

std::vector<Fact> Embedding::implied(Edge root, Span<Edge> leaves) {
    const std::vector<Branch> branches = tree(root, leaves);
    std::vector<Fact> facts, found;
    std::unordered_map<u32, Fact> by_leaf;
    for (const auto& [edge, parent, is_leaf] : branches) {
        const Fact above = facts.empty() ? trivial : facts[parent];
        facts.push_back(derivation.derive({~image(root), image(edge)}, {above}, {image(branches[parent].edge)}));
        if (is_leaf) by_leaf.emplace(edge.raw(), facts.back());
    }
    for (Edge leaf : leaves) found.push_back(by_leaf.at(leaf.raw()));
    return found;
}

Fact Embedding::collected(Edge root, Span<Edge> leaves) {
    const std::vector<Branch> branches = tree(root, leaves);
    Buffer<Edge> clause(1, image(root));
    Buffer<Fact> facts;
    for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch) {
        branch->is_leaf ? clause.push(~image(branch->edge)) : derivation.define(image(branch->edge), facts);
    }
    return derivation.derive(clause.span(), facts.span());
}

}  // namespace resqu
