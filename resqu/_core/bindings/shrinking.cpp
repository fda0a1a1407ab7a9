#include <nanobind/stl/pair.h>

#include "bindings/bindings.hpp"
#include "shrink/rewriting.hpp"

namespace resqu {

namespace {

nb::bytes rewrite_into(Aig& aig, nb::handle gates, const std::vector<Edge>& roots, bool sideways, bool keep_depth) {
    const Borrowed view(gates);
    require_well_formed(view.as<Gate>(), aig.first_gate() - 1, roots);
    const Buffer<Edge> images = without_gil(
        [&](Progress& progress) { return rewrite(aig, view.as<Gate>(), roots, {sideways, keep_depth}, progress); });
    return to_bytes(images.span());
}

}  // namespace

void bind_shrinking(nb::module_& module) {
    module.def("rewrite", rewrite_into);
}

}  // namespace resqu
