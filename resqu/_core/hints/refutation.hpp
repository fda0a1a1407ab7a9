// Refutes a miter along the proof that its certificate came from, in time linear in that proof, after
// Peitl, Slivovsky and Szeider, "Polynomial-Time Validation of QCDCL Certificates" (SAT 2018).
//
// Everything here only proposes lemmas. The verdict is the `RupChecker`'s.
#pragma once

#include "calculus/matrix.hpp"
#include "trace/trim.hpp"
#include "trusted/miter.hpp"
#include "util/text.hpp"

namespace resqu {

enum class Refutation { checked, other_circuit, lemma_refused };

// Adds the definitions that the lemmas need to the miter. A checked refutation goes to `lrat`, if given.
Refutation refute(Miter& miter, const Core& core, const Game& game, const Matrix& matrix, const Sink* lrat,
                  Progress& progress);

}  // namespace resqu
