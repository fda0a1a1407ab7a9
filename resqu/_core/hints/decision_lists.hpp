// Reads the functions of a circuit as decision lists.
//
// Any gate is a list of one entry: if its one operand is false it has a fixed value, and else the other's.
// So the choice of operands is only a guess at how the circuit was built.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

// `rests[0]` is the function of `variable`. Where `conditions[i]` holds, `rests[i]` is true just if it is a
// negated edge. Elsewhere it is equal to `rests[i + 1]`.
struct DecisionList {
    Edge variable;
    Buffer<Edge> conditions, rests;
};

// As `graft_with_cut_points`, for those outputs that turn out to be long lists.
std::vector<DecisionList> graft_lists(Aig& aig, Span<Gate> gates, Span<Edge> inputs, std::vector<Edge>& roots,
                                      Span<Edge> variables);

}  // namespace resqu
