// Regroups each wide conjunction of a matrix so that the operands that are decided earlier join earlier.
//
// One gate then says "all moves up to this block were legal". Without it, every condition that the solver
// learns about a game would list the rules for all those moves, which can be thousands of literals.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

// An edge that equals `root`. `blocks` lists the inputs that it reads, outermost first.
Edge regrouped(Aig& aig, Edge root, const std::vector<std::vector<Edge>>& blocks);

}  // namespace resqu
