// The Python objects that stand for a trimmed trace and for what it is checked against.
#pragma once

#include <optional>

#include "bindings.hpp"
#include "matrix.hpp"
#include "text.hpp"
#include "trim.hpp"

namespace resqu {

struct OpenCore {
    OpenCore(nb::handle file, size_t begin, size_t end, int dialect, bool mapped, bool portable, bool two_threads,
             size_t chunk);

    Borrowed bytes;
    Core core;
};

struct OpenGame {
    // `blocks` as in `Prefix`, and `clauses` as in `Formula`, or None. `solver` as in `Matrix`, or None.
    OpenGame(nb::handle blocks, bool cubes, nb::handle clauses, nb::handle solver);

    const Matrix* checked_matrix() const { return matrix ? &*matrix : nullptr; }

    Game game;
    std::optional<Matrix> matrix;
};

// Each clause closed by 0.
Buffer<i32> flattened(nb::handle clauses);

// For work that has released the GIL.
inline Sink locking_sink(nb::handle write) {
    return [write](Span<char> text) {
        const nb::gil_scoped_acquire locked;
        write(to_bytes(text));
    };
}

template <class Work> auto without_gil(Work work) {
    Pulse pulse = python_pulse();
    const nb::gil_scoped_release unlocked;
    return work(pulse);
}

}  // namespace resqu
