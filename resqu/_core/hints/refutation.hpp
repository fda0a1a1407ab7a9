// Refutes a miter along the proof that its certificate came from, in time linear in that proof, after
// Peitl, Slivovsky and Szeider, "Polynomial-Time Validation of QCDCL Certificates" (SAT 2018).
//
// Everything here only proposes lemmas. The verdict is the `RupChecker`'s.
#pragma once

#include "calculus/matrix.hpp"
#include "trace/trim.hpp"
#include "trusted/miter.hpp"
#include "trusted/rup_checker.hpp"

namespace resqu {

// Feeds definitions and lemmas to the miter's `checker`, until that refuses one. Returns false, without having
// fed any, if the miter's circuit is not the one that the proof gives.
bool propose_refutation(const Miter& miter, RupChecker& checker, const Core& core, const Ranking& ranking,
                        const Matrix& matrix, Progress& progress);

}  // namespace resqu
