// The Python object that stands for the checker of a miter's refutation.
#pragma once

#include "bindings/bindings.hpp"
#include "trusted/miter.hpp"
#include "trusted/rup_checker.hpp"

namespace resqu {

struct CheckerObject {
    // `write` gets the refutation as LRAT, unless it is None.
    CheckerObject(Miter& checked, nb::object write)
        : miter(checked),
          owner(write),
          sink(locking_sink(write)),
          lines(sink),
          checker(checked.cnf, write.is_none() ? nullptr : &lines) {}

    const Miter& miter;
    const nb::object owner;
    const Sink sink;
    NumberLines lines;
    RupChecker checker;
};

}  // namespace resqu
