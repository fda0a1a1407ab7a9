// Lemmas that tie each of the winner's functions to the unread rest of its RFAO array. With them, a
// node that fires gives its variable a value in a few propagations, however long the array is.
#pragma once

#include <memory>

#include "extract/strategy.hpp"
#include "hints/prover.hpp"

namespace resqu {

// Each variable has a cursor, at the first node of its array that is not yet known never to fire.
class ArrayLemmas {
public:
    // `functions` are by rank.
    static std::unique_ptr<ArrayLemmas> make(Shape shape, const Subfunctions& subfunctions, Span<Edge> functions,
                                             Prover& prover);
    virtual ~ArrayLemmas() = default;

    // Adds the hints by which the variable takes `value` if the node at its cursor fires.
    virtual void force(u32 rank, Edge value, Hints& hints) = 0;
    // Moves the cursor on. The lemma in `never_fires` says that the node never fires.
    virtual void pass(u32 rank, Edge value, u32 never_fires) = 0;
};

}  // namespace resqu
