// Copies a circuit gate by gate, and expresses each in fewer gates than it alone keeps alive, where a truth
// table shows a way. No gate comes to read an input that it did not read.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

struct RewritingOptions {
    bool sideways;    // takes other gates that are no more, which leads out of a local minimum
    bool keep_depth;  // takes none that are deeper
};

// The image in `aig` of each node of the circuit, as `trusted/link.hpp` checks them.
Buffer<Edge> rewrite(Aig& aig, Span<Gate> gates, const std::vector<Edge>& roots, RewritingOptions options,
                     Progress& progress);

}  // namespace resqu
