#include "bindings/proofs.hpp"

#include "extract/core_listing.hpp"
#include "extract/extraction.hpp"

namespace resqu {

namespace {

std::vector<Ranking::Block> to_blocks(nb::handle blocks) {
    std::vector<Ranking::Block> converted;
    for (nb::handle block : blocks) {
        converted.push_back({nb::str("e").equal(block[0]), nb::cast<std::vector<u32>>(block[1])});
    }
    return converted;
}

// The variables of a block in a binary trace. One of more than 63 bits comes out wrong, but still too large.
std::vector<u64> read_base_128(nb::handle bytes) {
    const Borrowed view(bytes);
    std::vector<u64> numbers;
    u64 number = 0;
    unsigned shift = 0;
    for (u8 byte : view.as<u8>()) {
        number |= u64{byte & 0x7fu} << shift;
        shift = std::min(shift + 7, 56u);
        if (byte >= 0x80) continue;
        numbers.push_back(number);
        number = shift = 0;
    }
    return numbers;
}

nb::tuple to_tuple(const WalkCounts& counts) {
    return nb::make_tuple(counts.leaves, counts.resolutions, counts.reductions, counts.merges, counts.width,
                          counts.depth);
}

nb::tuple check_steps(const CoreObject& proof, const RulesObject& rules) {
    WalkListener nobody;
    return to_tuple(without_gil([&](Progress& progress) {
        return check(proof.core, rules.ranking, rules.checked_matrix(), nobody, progress);
    }));
}

nb::tuple extract_functions(const CoreObject& proof, const RulesObject& rules, bool shallow) {
    const Extraction result = without_gil([&](Progress& progress) {
        return extract(proof.core, rules.ranking, rules.checked_matrix(), shallow ? Shape::shallow : Shape::deep,
                       progress);
    });
    return nb::make_tuple(to_tuple(result.counts), to_bytes(result.gates.span()), result.roots);
}

nb::tuple extract_arrays(const CoreObject& proof, const RulesObject& rules) {
    std::vector<size_t> lengths;
    const Extraction result = without_gil([&](Progress& progress) {
        return open_arrays(proof.core, rules.ranking, rules.checked_matrix(), lengths, progress);
    });
    nb::list arrays;
    const Edge* next = result.roots.data();
    for (size_t nodes : lengths) arrays.append(to_bytes(Span<Edge>{std::exchange(next, next + 2 * nodes), 2 * nodes}));
    return nb::make_tuple(to_tuple(result.counts), to_bytes(result.gates.span()), arrays);
}

}  // namespace

CoreObject::CoreObject(nb::handle file, size_t begin, size_t end, int dialect, bool mapped, bool two_threads,
                       size_t chunk)
    : bytes(file) {
    if (begin > end || end > bytes.as<u8>().size()) throw nb::value_error("the steps lie outside the file");
    Trace trace{bytes.as<u8>(), begin, end, Dialect(dialect), mapped};
    trace.tuning.two_threads = two_threads;
    if (chunk) trace.tuning.chunk = std::min(chunk, size_t{1} << 30);
    core = without_gil([&](Progress& progress) { return trim(trace, progress); });
}

RulesObject::RulesObject(nb::handle blocks, bool cubes, nb::handle clauses, nb::handle solver)
    : ranking(to_blocks(blocks), cubes) {
    if (!clauses.is_none()) matrix.emplace(ranking, PackedClauses(clauses).literals());
    if (!matrix || solver.is_none()) return;
    matrix->solver = [solve = nb::borrow(solver)](Span<i32> literals) {
        const nb::gil_scoped_acquire locked;
        return nb::cast<std::vector<i32>>(solve(std::vector<i32>(literals.begin(), literals.end())));
    };
}

void bind_proofs(nb::module_& module) {
    module.def("read_base_128", read_base_128);
    nb::class_<RulesObject>(module, "Rules")
        .def(nb::init<nb::handle, bool, nb::handle, nb::handle>(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none());
    nb::class_<CoreObject>(module, "Core")
        .def(nb::init<nb::handle, size_t, size_t, int, bool, bool, size_t>())
        .def_prop_ro("steps", [](const CoreObject& proof) { return proof.core.size(); })
        .def_prop_ro("traced_steps", [](const CoreObject& proof) { return proof.core.traced_steps; })
        .def_prop_ro("marked_as_cubes", [](const CoreObject& proof) { return proof.core.marked_as_cubes; })
        .def("require_printed", [](const CoreObject& proof) { require_printed(proof.core); })
        .def("variables",
             [](const CoreObject& proof) {
                 return without_gil([&](Progress& progress) { return variables_of(proof.core, progress); });
             })
        .def("write",
             [](const CoreObject& proof, const RulesObject& rules, nb::handle write) {
                 without_gil([&](Progress& progress) {
                     write_steps(proof.core, rules.ranking, rules.checked_matrix(), locking_sink(write), progress);
                 });
             })
        .def("check", check_steps)
        .def("extract", extract_functions)
        .def("extract_arrays", extract_arrays);
}

}  // namespace resqu
