// A play under way on the formula's circuit: the moves so far, and what a win after them rests on.
#pragma once

#include "aig/substitution.hpp"

namespace resqu {

class Position {
public:
    // `blocks` lists inputs of `aig`, outermost first. No edge that is asked about may read another input.
    Position(Aig& aig, std::vector<std::vector<Edge>> blocks);

    Aig& aig;
    const std::vector<std::vector<Edge>> blocks;

    // One more than the innermost block that the edge reads; 0 for a constant.
    u32 depth(Edge edge);
    void play(Edge input, bool value) { moves_[input.node()] = value; }

    // Evaluates the nodes of `cone` in three values, under the moves of the blocks before `block`.
    void evaluate(Span<Edge> cone, u32 block);
    bool is_true(Edge edge) const { return value(edge) == yes; }
    bool is_false(Edge edge) const { return value(edge) == no; }

    // A condition on the blocks before `block` under which `edge` holds, whatever the later blocks do, if
    // input i of the block is given `move[i]`. `read` gets the indices of the inputs that this relied on.
    Edge condition_for(Edge edge, u32 block, Span<Edge> move, std::vector<u32>& read);
    // Edges of the graph as it was at the start, which hold in the present play and together imply `condition`.
    std::vector<Edge> state_behind(Edge condition);

private:
    enum Value : u8 { no, open, yes };  // so that a conjunction is the minimum

    Value value(Edge edge) const { return edge.negated() ? Value(yes - values_[edge.node()]) : values_[edge.node()]; }

    const size_t old_nodes_ = aig.nodes();
    Buffer<u32> depths_, indices_;  // by node; an input's index is that in its block
    Buffer<bool> moves_;
    Buffer<Value> values_;
    Substitution cofactors_{aig};
};

}  // namespace resqu
