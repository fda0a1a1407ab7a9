// The forward walk over the core: recomputes each step from its antecedents, checks it, and tells a
// listener. Extraction, the hints for validation and the expansion of Qute's chains are listeners.
//
// Once a step reduces anything, the walk reduces all that can be. Otherwise the functions of one block
// would read each other.
#pragma once

#include "calculus/matrix.hpp"
#include "calculus/resolution.hpp"
#include "trace/trim.hpp"

namespace resqu {

// Each step is a `leaf`, or a `start` and its `resolved` links; either may be `reduced` on the way; and
// it ends with `finished`.
class WalkListener {
public:
    virtual ~WalkListener() = default;
    // `input` is the clause's index in the matrix, if there is one and the proof is of clauses.
    virtual void leaf(const Clause&, size_t /*input*/) {}
    virtual void start(u32 /*slot*/) {}
    // `pivot` is its literal in the clause so far, which is the first antecedent.
    virtual void resolved(u32 /*slot*/, Code /*pivot*/, Span<Merge>, const Clause& /*resolvent*/) {}
    virtual void reduced(const Clause& /*kept*/, const Clause& /*reduced*/) {}
    virtual void finished(const CoreStep&, const Clause&) {}
};

struct WalkCounts {
    u64 leaves = 0, resolutions = 0, reductions = 0, merges = 0;
    u64 width = 0;  // the most literals in a step, or in a link of a chain
    u64 depth = 0;  // of the latest step: the longest path to it from a leaf, in steps or links
};

// Without a matrix, leaves are taken on trust. Phase functions go into `aig`, over `edges` by rank.
WalkCounts walk(const Core& core, const Ranking& ranking, const Matrix* matrix, Aig& aig, Span<Edge> edges,
                WalkListener& listener, Progress& progress, const char* stage);

}  // namespace resqu
