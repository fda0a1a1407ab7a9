#include <nanobind/stl/pair.h>

#include "bindings/bindings.hpp"
#include "learn/decision_list.hpp"

namespace resqu {

namespace {

void make_plays(Plays* place, const Aig& aig, const std::vector<u64>& inputs, size_t words) {
    if (!words || inputs.size() != words * (aig.first_gate() - 1))
        throw nb::value_error("expected as many words for each input");
    new (place) Plays(aig, {inputs.data(), inputs.size()}, words);
}

Edge simulated(const Plays& plays, Edge edge) {
    if (edge.node() >= plays.nodes()) throw nb::value_error("the literal is newer than the simulation");
    return edge;
}

nb::bytes value_of(const Plays& plays, Edge edge) {
    Buffer<u64> words;
    for (size_t i = 0; i < plays.words(); ++i) words.push(plays.word(simulated(plays, edge), i));
    return to_bytes(words.span());
}

nb::list fit(const Plays& plays, const Aig& aig, const std::vector<Edge>& signals, const std::vector<Edge>& paid,
             float fee, const PlaySet& on, const PlaySet& off, size_t most_literals) {
    if (on.size() != plays.words() || off.size() != plays.words())
        throw nb::value_error("expected a bit for each play");
    for (Edge signal : signals) simulated(plays, signal);
    const std::vector<Offer> offers = priced(aig, edges_in(aig, signals), edges_in(aig, paid), fee);
    nb::list rules;
    for (const Rule& rule : fit_decision_list(plays, offers, on, off, most_literals))
        rules.append(nb::make_tuple(rule.cube, rule.value));
    return rules;
}

}  // namespace

void bind_learning(nb::module_& module) {
    nb::class_<Plays>(module, "Plays").def("__init__", make_plays).def("value", value_of).def("fit", fit);
}

}  // namespace resqu
