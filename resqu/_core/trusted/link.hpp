// Checks one link of a chain of equivalent circuits.
//
// A link gives each gate of a circuit an image in another graph over the same inputs. If every image is equal
// to the conjunction of its operands' images, then by induction each image is equal to its gate. Where the two
// are different edges, the link suggests a cut: nodes over which their truth tables should agree.
#pragma once

#include <array>

#include "aig/aig.hpp"

namespace resqu {

using Cut = std::array<Edge, 8>;  // filled up with constants

struct Link {
    Span<Edge> images;  // by node of the circuit
    Span<Cut> cuts;     // for each image that differs from the conjunction, in order
};

// Gives the images that neither hashing nor a truth table shows to be right, each with what it must be equal to.
// `aig` is the link's graph, into which `roots` are translated.
std::vector<std::pair<Edge, Edge>> check_link(Aig& aig, Span<Gate> gates, Link link, std::vector<Edge>& roots,
                                              Progress& progress);

}  // namespace resqu
