// The core's steps as the lines of ASCII QRP, and their variables.
#pragma once

#include "calculus/matrix.hpp"
#include "trace/trim.hpp"
#include "util/text.hpp"

namespace resqu {

// QRP steps keep their ids and are not checked. Qute's chains have to be recomputed, which checks
// them, and each link becomes a step under a new id. With a matrix, which serves to complete
// initial cubes, QRP goes that way too.
void write_steps(const Core& core, const Ranking& ranking, const Matrix* matrix, const Sink& sink, Progress& progress);

std::vector<u32> variables_of(const Core& core, Progress& progress);

}  // namespace resqu
