#include <nanobind/stl/pair.h>

#include "bindings/proofs.hpp"
#include "hints/refutation.hpp"
#include "trusted/decision_lists.hpp"
#include "trusted/link.hpp"

namespace resqu {

namespace {

void make_miter(Miter* place, nb::handle gates, std::vector<u32> inputs, std::vector<u32> outputs,
                std::vector<Edge> roots, std::vector<u32> free, bool skolem, nb::handle clauses) {
    const Borrowed view(gates);
    const PackedClauses matrix(clauses);
    const Certificate certificate{view.as<Gate>(),  std::move(inputs), std::move(outputs),
                                  std::move(roots), std::move(free),   skolem};
    const nb::gil_scoped_release unlocked;
    new (place) Miter(certificate, matrix.literals());
}

nb::list clauses_between(const Miter& miter, size_t from, size_t to) {
    nb::list clauses;
    for (size_t index = from; index < std::min(to, miter.cnf.size()); ++index) {
        nb::list clause;
        for (Literal literal : miter.cnf[index]) clause.append(to_dimacs(literal));
        clauses.append(clause);
    }
    return clauses;
}

void write_clauses(const Miter& miter, nb::handle write) {
    without_gil([&](Progress& progress) {
        NumberLines lines(locking_sink(write));
        for (size_t index = 0; index < miter.cnf.size(); ++index) {
            for (Literal literal : miter.cnf[index]) lines.number(to_dimacs(literal));
            lines.end_line();
            progress.report_rarely("writing", index, miter.cnf.size());
        }
        lines.flush();
    });
}

int refute_along(Miter& miter, const CoreObject& proof, const GameObject& rules, nb::handle write) {
    if (!rules.matrix || rules.matrix->size() != miter.matrix_size())
        throw nb::value_error("the game needs the miter's matrix");
    const Sink sink = locking_sink(write);
    const Sink* lrat = write.is_none() ? nullptr : &sink;
    return int(without_gil(
        [&](Progress& progress) { return refute(miter, proof.core, rules.game, *rules.matrix, lrat, progress); }));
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

auto follow_link(Aig& aig, nb::handle link_gates, nb::handle images, nb::handle gates, std::vector<Edge> roots) {
    const Borrowed graph(link_gates), image_view(images), circuit(gates);
    if (!aig.gates().empty()) throw nb::value_error("the graph has gates already");
    require_well_formed(graph.as<Gate>(), aig.first_gate() - 1, {});
    auto open = without_gil([&](Progress& progress) {
        for (const Gate& gate : graph.as<Gate>()) aig.append(gate);
        return check_link(aig, circuit.as<Gate>(), image_view.as<Edge>(), roots, progress);
    });
    return std::pair(std::move(roots), std::move(open));
}

}  // namespace

void bind_validation(nb::module_& module) {
    module.def("graft_lists", graft_as_lists);
    module.def("follow_link", follow_link);
    nb::class_<Miter>(module, "Miter")
        .def("__init__", make_miter)
        .def_prop_ro("variables", [](const Miter& miter) { return miter.cnf.variables(); })
        .def("__len__", [](const Miter& miter) { return miter.cnf.size(); })
        .def("literal_of", [](const Miter& miter, i32 literal) { return to_dimacs(miter.literal_of(literal)); })
        .def("selector", [](const Miter& miter, size_t index) { return to_dimacs(miter.selector(index)); })
        .def("clauses", clauses_between)
        .def("write", write_clauses)
        .def("refute", refute_along, nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace resqu
