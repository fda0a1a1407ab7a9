// The Python objects that stand for a trimmed trace and for what it is checked against.
#pragma once

#include <optional>

#include "bindings/bindings.hpp"
#include "calculus/matrix.hpp"
#include "trace/trim.hpp"
#include "util/text.hpp"

namespace resqu {

struct CoreObject {
    CoreObject(nb::handle file, size_t begin, size_t end, int dialect, bool mapped, bool two_threads, size_t chunk);

    Borrowed bytes;
    Core core;
};

struct RulesObject {
    // `blocks` as in `Prefix`, and `clauses` packed, or None. `solver` as in `Matrix`, or None.
    RulesObject(nb::handle blocks, bool cubes, nb::handle clauses, nb::handle solver);

    const Matrix* checked_matrix() const { return matrix ? &*matrix : nullptr; }

    Ranking ranking;
    std::optional<Matrix> matrix;
};

}  // namespace resqu
