// Truth tables of the gates around one gate, over a cut of at most eight nodes below it.
#pragma once

#include <bitset>

#include "trusted/link.hpp"

namespace resqu {

class Window {
public:
    static constexpr size_t most_leaves = std::tuple_size_v<Cut>, most_gates = 48;
    using Table = std::bitset<size_t{1} << most_leaves>;

    explicit Window(const Aig& aig);

    // The cut depends only on the gate's cone, so a later call finds the same one.
    void open(Edge gate);
    // The leaves, then the gates up to the opened one, then those that were added.
    Span<Edge> nodes() const { return nodes_.span(); }
    size_t leaves() const { return leaves_; }

    bool has(Edge edge) const { return edge.node() < places_.size() && places_[edge.node()]; }
    Table table(Edge edge) const {
        const Table& own = tables_[places_[edge.node()] - 1];
        return edge.negated() ? ~own : own;
    }
    // Of a gate whose operands are in the window.
    void add(Edge gate);

private:
    void find_cut(Edge gate);

    const Aig& aig_;
    Table projections_[most_leaves];
    Buffer<Edge> nodes_, gates_;
    Buffer<Table> tables_;
    Buffer<u32> places_;  // by node: its index in `nodes_` plus 1, or 0
    size_t leaves_ = 0;
};

// The cuts of a link that gives a circuit's nodes these `images` in `aig`.
Buffer<Cut> suggest_cuts(Aig& aig, Span<Gate> gates, Span<Edge> images);

}  // namespace resqu
