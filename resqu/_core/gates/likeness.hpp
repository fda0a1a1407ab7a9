// How much each variable looks like the output of a gate. This guides recovery, and decides nothing.
#pragma once

#include "gates/clauses.hpp"

namespace resqu {

enum class Likeness : u8 {
    none,
    mirrored,  // it is last in two clauses that differ in it and one more sign: an equivalence, XOR or ITE
    conjunction,
    peeled,  // once the gates that read it are taken away, its clauses are a definition and no more
};

// By node. Only those that are `existential` can be peeled.
Buffer<Likeness> gate_likeness(const EdgeClauses& clauses, Span<bool> existential);

}  // namespace resqu
