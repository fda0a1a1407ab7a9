// Copies a circuit gate by gate, and expresses each in fewer gates than it alone keeps alive, where a truth
// table shows a way. No gate comes to read an input that it did not read.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

struct RewritingOptions {
    bool sideways;    // also replaces a gate's cone with one that is no larger, to leave a local minimum
    bool keep_depth;  // never replaces it with a deeper one
};

// The image in `aig` of each node of the circuit, as `trusted/link.hpp` checks them.
Buffer<Edge> rewrite(Aig& aig, Span<Gate> gates, const std::vector<Edge>& roots, RewritingOptions options,
                     Progress& progress);

}  // namespace resqu
