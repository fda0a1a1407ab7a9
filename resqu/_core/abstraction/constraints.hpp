// What the player of one block must keep possible, as clauses for the block's SAT solver.
//
// The solver never sees the earlier moves. It is told which of its gates they have made false, taking the
// largest such gates. So an unsatisfiable core speaks of gates, and holds for all moves that falsify them.
#pragma once

#include "abstraction/position.hpp"
#include "trusted/encoder.hpp"

namespace resqu {

class Constraints {
public:
    // The block's inputs are the solver's first variables. A gate over earlier blocks alone gets no clauses.
    Constraints(Position& position, u32 block);

    Encoder encoder;

    // From now on one of `edges` must hold.
    void require_any(Span<Edge> edges);
    std::vector<i32> assumptions();
    // The edge that a literal of the last `assumptions` says is true.
    Edge assumed(i32 literal) const { return assumed_[std::abs(literal)]; }

private:
    Position& position_;
    Slices slices_;
    Buffer<Edge> required_;     // the edges of all clauses, each once
    Buffer<bool> is_required_;  // by literal
    Buffer<Edge> assumed_;      // by variable
    Buffer<bool> seen_;         // by literal, during `assumptions`
};

}  // namespace resqu
