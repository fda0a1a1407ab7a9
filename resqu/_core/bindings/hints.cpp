#include <nanobind/stl/pair.h>

#include "bindings/proofs.hpp"
#include "bindings/validation.hpp"
#include "hints/decision_lists.hpp"
#include "hints/refutation.hpp"

namespace resqu {

namespace {

bool propose(CheckerObject& to, const CoreObject& proof, const RulesObject& rules) {
    if (!rules.matrix || rules.matrix->size() != to.miter.matrix_size())
        throw nb::value_error("the rules need the miter's matrix");
    return without_gil([&](Progress& progress) {
        return propose_refutation(to.miter, to.checker, proof.core, rules.ranking, *rules.matrix, progress);
    });
}

auto graft_as_lists(Aig& aig, nb::handle gates, const std::vector<Edge>& inputs, std::vector<Edge> roots,
                    const std::vector<Edge>& variables) {
    const Borrowed view(gates);
    require_well_formed(view.as<Gate>(), inputs.size(), roots);
    if (variables.size() != roots.size()) throw nb::value_error("expected a variable for each root");
    nb::list lists;
    for (const DecisionList& list :
         graft_lists(aig, view.as<Gate>(), edges_in(aig, inputs), roots, inputs_in(aig, variables))) {
        lists.append(nb::make_tuple(list.variable, to_bytes(list.conditions.span()), to_bytes(list.rests.span())));
    }
    return std::pair(std::move(roots), lists);
}

}  // namespace

void bind_hints(nb::module_& module) {
    module.def("propose_refutation", propose);
    module.def("graft_lists", graft_as_lists);
}

}  // namespace resqu
