// McMillan's interpolant of a resolution proof ("Interpolation and SAT-Based Model Checking", CAV 2003).
#pragma once

#include "aig/aig.hpp"
#include "interpolate/replay.hpp"

namespace resqu {

struct Partition {
    u32 first_of_b;            // the inputs before it are A
    std::vector<bool> in_b;    // by variable
    std::vector<Edge> shared;  // by variable, for those in both
};

Edge interpolant(const Replay& proof, const Partition& partition, Aig& aig);

}  // namespace resqu
