#include "shrink/window.hpp"

namespace resqu {

Window::Window(const Aig& aig) : aig_(aig) {
    for (size_t leaf = 0; leaf < most_leaves; ++leaf) {
        for (size_t row = 0; row < Table().size(); ++row) projections_[leaf][row] = row >> leaf & 1;
    }
}

void Window::open(Edge gate) {
    assert(aig_.is_gate(gate));
    while (!nodes_.empty()) places_[nodes_.pop().node()] = 0;
    places_.resize(aig_.nodes(), 0);
    find_cut(Edge::of(gate.node()));
    leaves_ = nodes_.size();
    tables_.assign({projections_, leaves_});
    for (u32 leaf = 0; leaf < leaves_; ++leaf) places_[nodes_[leaf].node()] = leaf + 1;
    std::sort(gates_.begin(), gates_.end());
    for (Edge inner : gates_) add(inner);
}

// Looks behind the leaf that brings the fewest new ones, which makes paths meet again inside the window.
void Window::find_cut(Edge gate) {
    gates_.clear();
    for (Edge next = gate; next != no_edge;) {
        gates_.push(next);
        for (Edge operand : {aig_.gate(next.node()).left, aig_.gate(next.node()).right}) {
            if (!std::exchange(places_[operand.node()], 1)) nodes_.push(Edge::of(operand.node()));
        }
        Edge* best = nullptr;
        size_t fewest = most_leaves + 2 - nodes_.size();
        for (Edge& leaf : nodes_) {
            if (!aig_.is_gate(leaf) || gates_.size() == most_gates) continue;
            const size_t more = !has(aig_.gate(leaf.node()).left) + !has(aig_.gate(leaf.node()).right);
            if (more < fewest || (more == fewest && best && *best < leaf)) best = &leaf, fewest = more;
        }
        next = best ? std::exchange(*best, nodes_.back()) : no_edge;
        if (best) nodes_.pop();
    }
    assert(nodes_.size() <= most_leaves);
}

void Window::add(Edge gate) {
    const Gate operands = aig_.gate(gate.node());
    assert(has(operands.left) && has(operands.right));
    tables_.push(table(operands.left) & table(operands.right));
    nodes_.push(Edge::of(gate.node()));
    places_[gate.node()] = u32(nodes_.size());
}

Buffer<Cut> suggest_cuts(Aig& aig, Span<Gate> gates, Span<Edge> images) {
    const auto image = [&](Edge edge) { return images[edge.node()] ^ edge.negated(); };
    Window window(aig);
    Buffer<Cut> cuts;
    for (size_t i = 0; i < gates.size(); ++i) {
        const Edge built = aig.conjoin(image(gates[i].left), image(gates[i].right));
        if (built == images[aig.first_gate() + i]) continue;
        cuts.push({});
        if (!aig.is_gate(built)) continue;
        window.open(built);
        std::copy_n(window.nodes().begin(), window.leaves(), cuts.back().begin());
    }
    return cuts;
}

}  // namespace resqu
