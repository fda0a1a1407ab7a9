// McMillan's interpolant of a resolution proof ("Interpolation and SAT-Based Model Checking", CAV 2003).
#pragma once

#include "aig/aig.hpp"
#include "interpolate/replay.hpp"

namespace resqu {

// With it false, A implies the clause's literals that B lacks. With it true, B implies the others.
struct PartialInterpolant {
    u32 clause;
    Edge edge;
};

struct Partition {
    u32 first_of_b;            // the inputs before it are A
    std::vector<bool> in_b;    // by variable
    std::vector<Edge> shared;  // by variable, for those in both
};

// For the derived clauses that the empty one needs, in order. So the last is the interpolant.
std::vector<PartialInterpolant> partial_interpolants(const Replay& proof, const Partition& partition, Aig& aig);

}  // namespace resqu
