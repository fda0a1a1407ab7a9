#include <nanobind/stl/pair.h>

#include "bindings/bindings.hpp"
#include "gates/forcing.hpp"
#include "gates/recovery.hpp"
#include "util/id_map.hpp"

namespace resqu {

namespace {

nb::tuple recover(Aig& aig, const std::vector<u32>& variables,
                  const std::vector<std::pair<bool, std::vector<Edge>>>& listed, nb::handle clauses) {
    IdMap<Edge> inputs;
    for (u32 variable : variables) inputs.find_or_add(variable, [&] { return Aig::input(u32(inputs.size())); });
    std::vector<QuantifiedBlock> blocks;
    size_t quantified = 0;
    for (const auto& [existential, block] : listed) {
        blocks.push_back({existential, block});
        quantified += inputs_in(aig, block).size();
    }
    if (inputs.size() != quantified || quantified != aig.first_gate() - 1)
        throw nb::value_error("expected each input once");
    Buffer<Edge> literals;
    const PackedClauses matrix(clauses);
    for (i32 literal : matrix.literals()) {
        const auto* input = inputs.find(std::abs(literal));
        if (literal && !input) throw nb::value_error("a variable of the matrix is not in the prefix");
        literals.push(literal ? input->value ^ (literal < 0) : false_edge);
    }
    const Recovered result =
        without_gil([&](Progress& progress) { return recover_gates(aig, blocks, literals.span(), progress); });
    nb::list definitions;
    for (const auto& [literal, function, is_unique] : result.definitions) {
        definitions.append(nb::make_tuple(literal, function, is_unique));
    }
    return nb::make_tuple(result.matrix, definitions);
}

// The functions may read each other's inputs, as long as there is no cycle.
std::vector<Edge> compose(Aig& aig, std::vector<Edge> edges, const std::vector<Edge>& inputs,
                          const std::vector<Edge>& functions) {
    if (inputs.size() != functions.size()) throw nb::value_error("expected a function for each input");
    Buffer<Edge> replacements(aig.first_gate(), no_edge);
    Buffer<bool> entered(2 * size_t{aig.first_gate()}, false);
    const Edge* function = edges_in(aig, functions).begin();
    for (Edge input : inputs_in(aig, inputs)) replacements[input.node()] = *function++ ^ input.negated();
    Substitution substitution(aig);
    edges_in(aig, edges);
    for (Edge& edge : edges) {
        edge = substitution.image(edge, [&](Edge leaf) {
            if (aig.is_gate(leaf)) return no_edge;
            if (replacements[leaf.node()] == no_edge) return leaf;
            const Edge image = substitution.see(replacements[leaf.node()] ^ leaf.negated());
            if (image == no_edge && std::exchange(entered[leaf.raw()], true))
                throw nb::value_error("a function reads itself");
            return image;
        });
    }
    return edges;
}

std::vector<Edge> literals_below(const Aig& aig, Edge root) {
    std::vector<Edge> literals;
    for (Edge edge : edges_below(aig, checked(aig, root))) {
        if (!aig.is_gate(edge) && !edge.is_constant()) literals.push_back(edge);
    }
    return literals;
}

}  // namespace

void bind_gates(nb::module_& module) {
    module.def("recover_gates", recover);
    module.def("compose", compose);
    module.def("literals_below", literals_below);
    nb::class_<Forcing>(module, "Forcing")
        .def(
            "__init__", [](Forcing* place, Aig& aig, Edge goal) { new (place) Forcing(aig, checked(aig, goal)); },
            nb::keep_alive<1, 2>())
        .def("set", [](Forcing& self, Edge input,
                       Edge function) { self.set(inputs_in(self.aig(), {input})[0], checked(self.aig(), function)); })
        .def("open",
             [](Forcing& self, const std::vector<Edge>& inputs) {
                 for (Edge input : inputs_in(self.aig(), inputs)) self.set(input, no_edge);
             })
        .def("condition",
             [](Forcing& self, Edge literal) { return self.condition(inputs_in(self.aig(), {literal})[0]); });
}

}  // namespace resqu
