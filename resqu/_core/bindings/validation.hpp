// The Python objects that stand for a miter and the checker of its refutation.
#pragma once

#include <nanobind/stl/optional.h>

#include "bindings/bindings.hpp"
#include "trusted/canonical.hpp"
#include "trusted/miter.hpp"
#include "trusted/rup_checker.hpp"

namespace resqu {

template <class T> void from_miter(T* place, u32 inputs, nb::handle gates, Edge lost, std::optional<Edge> premise) {
    const Borrowed view(gates);
    new (place) T(CanonicalMiter{inputs, view.as<Gate>(), lost, premise.value_or(no_edge)});
}

struct CheckerObject {
    // `write` gets the refutation as LRAT, unless it is None.
    CheckerObject(Miter& checked, nb::object write, bool keeps_steps)
        : miter(checked),
          owner(write),
          sink(locking_sink(write)),
          lines(sink),
          checker(checked.cnf, write.is_none() ? nullptr : &lines, keeps_steps ? &steps : nullptr) {}

    const Miter& miter;
    const nb::object owner;
    const Sink sink;
    NumberLines lines;
    Buffer<u32> steps;
    RupChecker checker;
};

}  // namespace resqu
