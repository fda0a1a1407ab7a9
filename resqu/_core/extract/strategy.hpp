// Turns RFAO arrays into functions, block by block, so that each condition reads finished functions.
//
// An array is a decision list. Its last nodes need no condition as long as they give the same value,
// which also settles the points where no node fires. An empty array gives false.
#pragma once

#include <optional>

#include "extract/rfao.hpp"

namespace resqu {

// A segment of a decision list: it gives true where `sets` holds, else what follows it where `passes`
// holds, else false. Segments compose associatively, like the carries of an adder.
struct Segment {
    Edge sets, passes;
};

// A decision list as a balanced tree.
class DecisionTree {
public:
    // The last of `nodes` must always fire.
    DecisionTree(Aig& aig, Span<RfaoNode> nodes);

    size_t size() const { return leaves_.size(); }
    static size_t middle(size_t low, size_t high) { return (low + high) / 2; }
    // Of the whole list, or of a part that halving by `middle` reaches.
    Segment segment(size_t low, size_t high) const {
        assert(low < high && high <= size());
        return high - low == 1 ? leaves_[low] : inner_[middle(low, high)];
    }

private:
    void join(Aig& aig, size_t low, size_t high);

    Buffer<Segment> leaves_, inner_;
};

// What validation needs to retrace the building, by rank.
struct Subfunctions {
    std::vector<Buffer<Edge>> tails;  // deep: the function after each node, backwards, but for the last run
    std::vector<std::optional<DecisionTree>> trees;  // shallow
};

class StrategyBuilder {
public:
    // `edges` has the loser's variables, by rank, and gets the winner's functions.
    StrategyBuilder(const Ranking& ranking, RfaoArrays& arrays, Aig& aig, Buffer<Edge>& edges, Shape shape,
                    Progress& progress)
        : ranking_(ranking),
          arrays_(arrays),
          aig_(aig),
          edges_(edges),
          shape_(shape),
          progress_(progress),
          conditions_(aig, edges.span(), shape) {}

    void build();
    // Tells whether building gives the functions that `edges` has already. Those of empty arrays are free.
    bool retrace(Subfunctions& subfunctions);

private:
    // The functions of a block's variables, `unbuilt` for an empty array.
    Buffer<Edge> build_lists(u32 block, Subfunctions* subfunctions);
    Buffer<Edge> build_trees(u32 block, Subfunctions* subfunctions);
    Buffer<Edge> build_block(u32 block, Subfunctions* subfunctions) {
        return shape_ == Shape::deep ? build_lists(block, subfunctions) : build_trees(block, subfunctions);
    }

    // While all nodes so far give one constant, more of the same change nothing and need no visit.
    void settle(u32 rank, Edge value) {
        if (value.is_constant()) settled_[rank / 32] |= Code::of(rank, value == true_edge).bit();
    }
    void unsettle(u32 rank) { settled_[rank / 32] &= ~both_bits(rank); }

    const Ranking& ranking_;
    RfaoArrays& arrays_;
    Aig& aig_;
    Buffer<Edge>& edges_;
    Shape shape_;
    Progress& progress_;
    Conditions conditions_;
    Buffer<u64> settled_{ranking_.words(), 0};
};

}  // namespace resqu
