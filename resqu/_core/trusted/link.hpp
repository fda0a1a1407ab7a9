// Checks one link of a chain of equivalent circuits.
//
// A link gives each gate of a circuit an image in another graph over the same inputs. If every image is equal
// to the conjunction of its operands' images, then by induction each image is equal to its gate.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

// The images that neither hashing nor a truth table shows to be right, each with what it must be equal to.
// `images` has an edge of `aig` for each node of the circuit, and `roots` are translated by it.
std::vector<std::pair<Edge, Edge>> check_link(Aig& aig, Span<Gate> gates, Span<Edge> images, std::vector<Edge>& roots,
                                              Progress& progress);

}  // namespace resqu
