#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>

#include "bindings/bindings.hpp"
#include "shrink/rewriting.hpp"
#include "shrink/sweeping.hpp"
#include "shrink/window.hpp"

namespace resqu {

namespace {

nb::bytes rewrite_into(Aig& aig, nb::handle gates, const std::vector<Edge>& roots, bool sideways, bool keep_depth) {
    const Borrowed view(gates);
    require_well_formed(view.as<Gate>(), aig.first_gate() - 1, roots);
    const Buffer<Edge> images = without_gil([&](Progress& progress) {
        return rewrite(aig, view.as<Gate>(), roots, {sideways, keep_depth}, progress);
    });
    return to_bytes(images.span());
}

nb::bytes cuts_for(Aig& aig, nb::handle gates, nb::handle images) {
    const Borrowed circuit(gates), view(images);
    const Span<Edge> edges = view.as<Edge>();
    require_well_formed(circuit.as<Gate>(), aig.first_gate() - 1, {});
    if (edges.size() != aig.first_gate() + circuit.as<Gate>().size()) throw nb::value_error("expected an image a node");
    for (Edge edge : edges) checked(aig, edge);
    return to_bytes(suggest_cuts(aig, circuit.as<Gate>(), edges).span());
}

void make_sweeper(Sweeper* place, Aig& aig, nb::handle model, nb::handle gates, const std::vector<u32>& levels) {
    const Borrowed first(model), second(gates);
    if (aig.nodes() != aig.first_gate() || aig.nodes() != levels.size() + 1)
        throw nb::value_error("expected a graph without gates, and a level for each input");
    require_well_formed(first.as<Gate>(), levels.size(), {});
    require_well_formed(second.as<Gate>(), levels.size(), {});
    const nb::gil_scoped_release unlocked;
    new (place) Sweeper(aig, first.as<Gate>(), second.as<Gate>(), levels);
}

}  // namespace

void bind_shrinking(nb::module_& module) {
    module.def("rewrite", rewrite_into);
    module.def("suggest_cuts", cuts_for);
    nb::class_<Sweeper>(module, "Sweeper")
        .def("__init__", make_sweeper, nb::keep_alive<1, 2>())
        .def("question", &Sweeper::question)
        .def("merge", &Sweeper::merge)
        .def("keep", &Sweeper::keep)
        .def("separate", &Sweeper::separate)
        .def("finish", [](Sweeper& self) { return to_bytes(self.finish().span()); });
}

}  // namespace resqu
