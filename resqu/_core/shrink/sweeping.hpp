// SAT sweeping: copies a circuit gate by gate, and merges the gates that compute the same.
//
// Simulation sorts the nodes into classes that no play so far tells apart. The caller's SAT solver then either
// shows a gate equal to the first of its class, or gives a play that splits the classes further.
#pragma once

#include <optional>
#include <random>

#include "aig/aig.hpp"

namespace resqu {

class Sweeper {
public:
    // `levels` has a number for each input, and no gate comes to read a higher one than it did.
    // The gates of `model`, a circuit over the same inputs, come first, so others are merged into them.
    Sweeper(Aig& aig, Span<Gate> model, Span<Gate> gates, const std::vector<u32>& levels);

    // The image of the next gate in question, and an earlier edge that may be equal to it. None at the end.
    std::optional<std::pair<Edge, Edge>> question();
    // The three answers. After `separate`, the gate may be in question again.
    void merge();
    void keep();
    void separate(const std::vector<bool>& play);

    // Keeps all gates that are left, and gives the images as `trusted/link.hpp` checks them.
    Buffer<Edge> finish();

private:
    Edge image(Edge edge) const { return images_[edge.node()] ^ edge.negated(); }
    bool is_done() const { return images_.size() == leaders_.size(); }
    Edge built();
    Edge rival() const;
    void simulate();
    void refine();

    Aig& aig_;
    const size_t model_gates_;
    Buffer<Gate> gates_;
    Buffer<Edge> images_;
    Buffer<u32> levels_;     // by node of `aig_`
    Buffer<u64> values_;     // by node of the circuit, in 64 plays
    Buffer<bool> phases_;    // its value in the first play, so that a node and its negation fall into one class
    Buffer<u32> leaders_;    // the first node of its class
    Buffer<u32> followers_;  // the nodes that have no image yet and lead no class, in ascending order
    std::mt19937_64 random_;
};

}  // namespace resqu
