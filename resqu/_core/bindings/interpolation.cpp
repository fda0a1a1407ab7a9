#include "bindings/bindings.hpp"
#include "interpolate/interpolant.hpp"

namespace resqu {

namespace {

using Clauses = std::vector<std::vector<i32>>;

// Marks the variables of `clauses`, which are given to `replay`.
std::vector<bool> add_inputs(Replay& replay, const Clauses& clauses, u32 variables) {
    std::vector<bool> occurs(size_t{variables} + 1, false);
    for (const std::vector<i32>& clause : clauses) {
        for (i32 literal : clause) {
            if (!literal || std::abs(i64{literal}) > variables) throw nb::value_error("a literal is out of range");
            occurs[std::abs(literal)] = true;
        }
        replay.add_input({clause.data(), clause.size()});
    }
    return occurs;
}

Edge interpolate(Aig& aig, const Clauses& a, const Clauses& b, u32 variables, nb::dict shared, nb::handle proof) {
    Replay replay(variables);
    const std::vector<bool> in_a = add_inputs(replay, a, variables);
    Partition partition{u32(a.size()), add_inputs(replay, b, variables), std::vector<Edge>(in_a.size(), false_edge)};
    for (u32 variable = 1; variable <= variables; ++variable) {
        if (!in_a[variable] || !partition.in_b[variable]) continue;
        partition.shared[variable] = checked(aig, nb::cast<Edge>(shared[nb::int_(variable)]));
    }
    const Borrowed text(proof);
    without_gil([&](Progress& progress) { replay.refute(text.as<char>(), progress); });
    return interpolant(replay, partition, aig);
}

}  // namespace

void bind_interpolation(nb::module_& module) { module.def("interpolate", interpolate); }

}  // namespace resqu
