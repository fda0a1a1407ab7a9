// The core's whole jobs on a trimmed trace. Each checks every step.
#pragma once

#include "extract/strategy.hpp"

namespace resqu {

struct Extraction {
    WalkCounts counts;
    Buffer<Gate> gates;
    std::vector<Edge> roots;
};

WalkCounts check(const Core& core, const Ranking& ranking, const Matrix* matrix, WalkListener& listener,
                 Progress& progress);

// The inputs are the loser's variables and the roots the winner's functions, both in prefix order.
Extraction extract(const Core& core, const Ranking& ranking, const Matrix* matrix, Shape shape, Progress& progress);

// The inputs are all variables. The roots are the nodes of the winner's arrays, two edges each, one
// array after the other; `lengths` gets their numbers of nodes.
Extraction open_arrays(const Core& core, const Ranking& ranking, const Matrix* matrix, std::vector<size_t>& lengths,
                       Progress& progress);

}  // namespace resqu
