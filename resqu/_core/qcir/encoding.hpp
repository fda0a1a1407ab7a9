// Clauses for a matrix of gates. Stored traces refer to them, so their variables and clauses never change.
//
// The conjuncts of the root are clauses of their own. Any other wide gate has a helper variable, which is
// defined in the signs in which it occurs.
#pragma once

#include "qcir/wide_gates.hpp"

namespace resqu::qcir {

struct Encoding {
    u32 helpers = 0;
    Buffer<i32> clauses;  // each closed by 0; the helpers can satisfy them exactly where the matrix holds
};

// The inputs are `variables`, and the helpers follow `top`.
Encoding encode(const GateMatrix& matrix, const std::vector<u32>& variables, u32 top);

}  // namespace resqu::qcir
