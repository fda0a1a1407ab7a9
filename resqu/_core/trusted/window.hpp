// Truth tables of the gates around one gate, over a cut of at most eight nodes below it.
//
// The nodes of the cut are taken as independent. So edges with equal tables are equal in every play.
#pragma once

#include <bitset>

#include "aig/aig.hpp"

namespace resqu {

class Window {
public:
    static constexpr size_t most_leaves = 8, most_gates = 48;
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
    // Adds the cone of `edge`. False if the leaves do not cut that off within a few gates.
    bool reach(Edge edge);

private:
    void find_cut(Edge gate);

    const Aig& aig_;
    Table projections_[most_leaves];
    Buffer<Edge> nodes_, gates_, pending_;
    Buffer<Table> tables_;
    Buffer<u32> places_;  // by node: its index in `nodes_` plus 1, or 0
    size_t leaves_ = 0;
};

}  // namespace resqu
