// Whether the clauses that force a variable define it. Each is given as its other literals, its *rest*.
#pragma once

#include <optional>

#include "aig/aig.hpp"

namespace resqu {

struct Rest {
    u32 clause;
    bool negative;            // the sign of the variable in the clause
    std::vector<Edge> edges;  // sorted, and without constants
};

struct Definition {
    bool negative;               // the literal that it makes true just where that is forced
    std::vector<Rest*> forcing;  // by these
    bool is_unique;              // whether no other value satisfies the clauses
};

// The definition by some rests of which one is always false: those of an AND gate of any width, or of any
// gate with few operands.
std::optional<Definition> unique_definition(std::vector<Rest>& rests);

// Whether the clause of `rest` is sure to hold once the variable takes the definition.
bool is_implied(const Rest& rest, const Definition& definition);

}  // namespace resqu
