// A play under way on the formula's circuit: the moves so far, and what a win after them rests on.
#pragma once

#include "aig/substitution.hpp"

namespace resqu {

// The nodes of a growing cone, by depth. A move makes only the values of the deeper ones stale.
struct Slices {
    struct Slice {
        std::vector<Edge> nodes;
        size_t evaluated = 0;  // how many have a value
        u64 time = 0;          // and since when
    };

    // The inputs of `block` and of later ones are open. All nodes that read them are in the last slice.
    explicit Slices(u32 block) : block(block), by_depth(block + 2) {}

    const u32 block;
    std::vector<Slice> by_depth;
    size_t taken = 0;  // of the cone
};

class Position {
public:
    // `blocks` lists inputs of `aig`, outermost first. No edge that is asked about may read another input.
    Position(Aig& aig, Edge matrix, std::vector<std::vector<Edge>> blocks);

    Aig& aig;
    const std::vector<std::vector<Edge>> blocks;

    // One more than the innermost block that the edge reads; 0 for a constant.
    u32 depth(Edge edge);
    void play(Edge input, bool value) {
        moves_[input.node()] = value;
        played_at_[depths_[input.node()]] = ++time_;
    }

    // Evaluates the nodes of `cone` in three values, up to the `deepest` slice. After that, no later block may be
    // evaluated until the block of `slices`, or an earlier one, has played.
    void evaluate(Span<Edge> cone, Slices& slices, u32 deepest);
    bool is_true(Edge edge) const { return value(edge) == yes; }
    bool is_false(Edge edge) const { return value(edge) == no; }

    // A condition on the blocks before `block` under which `edge` holds, whatever the later blocks do, if
    // input i of the block is given `move[i]`. `read` gets the indices of the inputs that this relied on.
    Edge condition_for(Edge edge, u32 block, Span<Edge> move, std::vector<u32>& read);
    // Inputs and gates of the matrix, which hold in the present play and together imply `condition`.
    std::vector<Edge> state_behind(Edge condition);

private:
    enum Value : u8 { no, open, yes };  // so that a conjunction is the minimum

    Value value(Edge edge) const { return edge.negated() ? Value(yes - values_[edge.node()]) : values_[edge.node()]; }

    void evaluate_gate(u32 node) { values_[node] = std::min(value(aig.gate(node).left), value(aig.gate(node).right)); }

    bool is_in_matrix(Edge edge) const { return edge.node() < in_matrix_.size() && in_matrix_[edge.node()]; }

    Buffer<Edge> matrix_;  // its inputs and gates
    Buffer<bool> in_matrix_;
    Slices matrix_slices_{u32(blocks.size())};
    Buffer<u32> depths_, indices_;  // by node; an input's index is that in its block
    Buffer<bool> moves_;
    Buffer<u64> played_at_;  // by depth
    u64 time_ = 0;
    Buffer<Value> values_;
    Substitution cofactors_{aig};
};

}  // namespace resqu
