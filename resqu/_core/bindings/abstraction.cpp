#include <nanobind/stl/pair.h>

#include "abstraction/constraints.hpp"
#include "abstraction/regrouping.hpp"
#include "abstraction/widening.hpp"
#include "bindings/bindings.hpp"

namespace resqu {

namespace {

// `model` starts with a literal for each input of the block, unless the solver has not met it.
std::vector<Edge> play(Position& position, u32 block, nb::list model) {
    std::vector<Edge> move;
    for (Edge input : position.blocks.at(block)) {
        const bool value = move.size() < model.size() && nb::cast<i32>(model[move.size()]) > 0;
        position.play(input, value);
        move.push_back(Edge::constant(value));
    }
    return move;
}

}  // namespace

void bind_abstraction(nb::module_& module) {
    module.def("regrouped", [](Aig& aig, Edge root, const std::vector<std::vector<Edge>>& blocks) {
        for (const std::vector<Edge>& block : blocks) inputs_in(aig, block);
        return regrouped(aig, checked(aig, root), blocks);
    });
    nb::class_<Widening>(module, "Widening")
        .def(
            "__init__",
            [](Widening* place, Aig& aig, Edge goal, const std::vector<Edge>& outer, const std::vector<Edge>& own) {
                inputs_in(aig, outer), inputs_in(aig, own);
                new (place) Widening(aig, checked(aig, goal), outer, own);
            },
            nb::keep_alive<1, 2>())
        .def("widened", [](Widening& self, const std::vector<Edge>& play) {
            if (play.size() != self.inputs()) throw nb::value_error("expected a constant for each input");
            return self.widened(play);
        });
    nb::class_<Position>(module, "Position")
        .def(
            "__init__",
            [](Position* place, Aig& aig, Edge matrix, const std::vector<std::vector<Edge>>& blocks) {
                for (const std::vector<Edge>& block : blocks) inputs_in(aig, block);
                new (place) Position(aig, checked(aig, matrix), blocks);
            },
            nb::keep_alive<1, 2>())
        .def("state_behind", [](Position& self, Edge edge) { return self.state_behind(checked(self.aig, edge)); })
        .def("depth", [](Position& self, Edge edge) { return self.depth(checked(self.aig, edge)); })
        .def("play", play)
        .def("condition_for", [](Position& self, Edge edge, u32 block, const std::vector<Edge>& move) {
            if (move.size() != self.blocks.at(block).size()) throw nb::value_error("expected a literal for each input");
            std::vector<u32> read;
            const Edge condition = self.condition_for(checked(self.aig, edge), block, edges_in(self.aig, move), read);
            return std::pair(condition, read);
        });
    nb::class_<Constraints>(module, "Constraints")
        .def(nb::init<Position&, u32>(), nb::keep_alive<1, 2>())
        .def_prop_ro("encoder", [](Constraints& self) -> Encoder& { return self.encoder; })
        .def("require_any",
             [](Constraints& self, const std::vector<Edge>& edges) {
                 self.require_any(edges_in(self.encoder.aig(), edges));
             })
        .def("assumptions", &Constraints::assumptions)
        .def("assumed", [](const Constraints& self, const std::vector<i32>& literals) {
            std::vector<Edge> edges;
            for (i32 literal : literals) edges.push_back(self.assumed(literal));
            return edges;
        });
}

}  // namespace resqu
