// Rebuilds cones of an AIG over new leaves, at a cost that does not depend on the rest of the graph.
//
// It walks the negation normal form, so the two signs of an input may get images that are no negations
// of each other. Giving both the image true, say, takes the input optimistically.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

class Substitution {
public:
    explicit Substitution(Aig& aig) : aig_(aig) {}

    // `leaf(edge)` gives the image of an edge that ends the walk, and `no_edge` for a gate to look into.
    // For an input it may also give another edge through `see`, whose image is then the input's too.
    template <class Leaf> Edge image(Edge edge, Leaf leaf) {
        for (pending_.push(edge); !pending_.empty();) {
            const Edge next = pending_.back();
            if (known(next) == no_edge) {
                Edge result = next.is_constant() ? next : leaf(next);
                if (result == no_edge && aig_.is_gate(next)) result = combine(next);
                if (result == no_edge) continue;
                remember(next, result);
            }
            pending_.pop();
        }
        return known(edge);
    }

    // The image of `edge`, or else `no_edge`, and the walk turns to it first.
    Edge see(Edge edge) {
        if (known(edge) == no_edge) pending_.push(edge);
        return known(edge);
    }

    // Until then, images carry over from one call to the next.
    void forget() {
        while (!visited_.empty()) images_[visited_.pop().raw()] = no_edge;
    }

    // True if it had an image. The caller must then forget the gates that read it.
    bool forget(Edge edge) { return known(edge) != no_edge && (images_[edge.raw()] = no_edge, true); }

private:
    Edge known(Edge edge) const { return edge.raw() < images_.size() ? images_[edge.raw()] : no_edge; }

    void remember(Edge edge, Edge result) {
        if (edge.raw() >= images_.size()) images_.resize(2 * aig_.nodes(), no_edge);
        images_[edge.raw()] = result;
        visited_.push(edge);
    }

    // One operand may settle the gate, and the other is then never visited.
    Edge combine(Edge edge) {
        const bool negated = edge.negated();
        const Gate gate = aig_.gate(edge.node());
        const Edge decisive = Edge::constant(negated);
        if (known(gate.left ^ negated) == decisive) return decisive;
        const Edge right = see(gate.right ^ negated);
        if (right == no_edge || right == decisive) return right;
        const Edge left = see(gate.left ^ negated);
        return left == no_edge ? no_edge : aig_.conjoin(left ^ negated, right ^ negated) ^ negated;
    }

    Aig& aig_;
    Buffer<Edge> images_;  // by edge
    Buffer<Edge> pending_, visited_;
};

// The edges of the negation normal form below `root`, itself included, in ascending order.
inline Buffer<Edge> edges_below(const Aig& aig, Edge root) {
    Buffer<bool> reached(2 * size_t{root.node()} + 2, false);
    Buffer<Edge> edges(1, root);
    for (size_t i = 0; i < edges.size(); ++i) {
        const Edge edge = edges[i];
        if (!aig.is_gate(edge)) continue;
        for (Edge operand :
             {aig.gate(edge.node()).left ^ edge.negated(), aig.gate(edge.node()).right ^ edge.negated()}) {
            if (!std::exchange(reached[operand.raw()], true)) edges.push(operand);
        }
    }
    std::sort(edges.begin(), edges.end());
    return edges;
}

}  // namespace resqu
