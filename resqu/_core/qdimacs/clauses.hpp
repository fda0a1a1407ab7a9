// Jobs on a whole matrix of packed clauses: their literals in one array, each clause closed by 0.
#pragma once

#include <vector>

#include "util/buffer.hpp"

namespace resqu {

// Each once, in the order of their first use.
std::vector<u32> variables_in(Span<i32> clauses);

// The clauses without tautologies and repeated literals, and with `numbers[i]` in place of `variables[i]`.
Buffer<i32> normalised(Span<i32> clauses, const std::vector<u32>& variables, const std::vector<i32>& numbers);

}  // namespace resqu
