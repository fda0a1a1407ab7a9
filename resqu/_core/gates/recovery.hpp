// Reads clauses as the circuit that they encode.
//
// Variables get their functions one by one, from the outside in. A clause with one variable left forces it
// wherever its other literals are false. An existential is *defined* if such clauses force it in every
// play, as those of a Tseitin gate do; or if they are all that hold one of its literals, so that this may
// as well be true only where it is forced. Units, equivalences and pure literals are special cases. When
// nothing is defined, the first variable that cannot be peeled stands for itself.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

struct Defined {
    Edge literal, function;
    bool is_unique;  // if not, the clauses say only that the function implies the literal
};

struct Recovered {
    Edge matrix;                       // the clauses that the definitions do not imply, with the functions put in
    std::vector<Defined> definitions;  // each over the variables that stand for themselves
};

struct QuantifiedBlock {
    bool existential;
    std::vector<Edge> inputs;  // the earlier ones stand for themselves
};

// `clauses` are over the inputs of `aig`, each closed by false.
Recovered recover_gates(Aig& aig, const std::vector<QuantifiedBlock>& blocks, Span<Edge> clauses, Progress& progress);

}  // namespace resqu
