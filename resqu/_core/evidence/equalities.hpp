// Proves that two circuits compute the same, gate by gate.
#pragma once

#include <map>

#include "evidence/embedding.hpp"
#include "trusted/link.hpp"

namespace resqu {

struct Equality {
    Edge one, other;
    Fact forth = trivial, back = trivial;  // that `one` implies `other`, and the converse

    Equality operator^(bool flip) const { return flip ? Equality{~one, ~other, back, forth} : *this; }
};

Equality joined(Derivation& derivation, Equality first, Equality second);

// `gates` stand in the miter from node `first` on, over the `one` sides of `inputs`. They may read later ones.
// Builds them over the `other` sides, hashed, and gives the equalities of `roots`.
std::vector<Equality> rebuilt(Derivation& derivation, Span<Gate> gates, u32 first, Span<Equality> inputs,
                              Span<Edge> roots, Progress& progress);

// Equalities of the pairs that a link leaves open.
using OpenPairs = std::map<std::pair<Edge, Edge>, std::pair<Fact, Fact>>;

// That each root of the hashed circuit equals its image. `graph` is the link's, as `check_link` left it.
std::vector<Equality> followed(Embedding& graph, Aig& aig, Span<Gate> gates, Link link, const OpenPairs& open,
                               Span<Edge> roots, Progress& progress);

}  // namespace resqu
