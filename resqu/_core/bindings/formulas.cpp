#include "bindings/bindings.hpp"
#include "qdimacs/clause_lines.hpp"
#include "qdimacs/clauses.hpp"

namespace resqu {

namespace {

constexpr size_t bytes_per_call = 1 << 20;  // between calls, Python reports progress and hears Ctrl-C

size_t count_of(Span<i32> clauses) { return std::count(clauses.begin(), clauses.end(), 0); }

nb::tuple read_clause_lines(nb::handle file, size_t start) {
    const Borrowed view(file);
    const Span<u8> text = view.as<u8>();
    if (start > text.size()) throw nb::value_error("the offset lies outside the file");
    const ClauseLines found = scan_clause_lines({text.begin() + start, text.size() - start}, bytes_per_call);
    return nb::make_tuple(to_bytes(found.literals.span()), count_of(found.literals.span()), found.bytes, found.lines);
}

nb::bytes write_clause_lines(nb::handle packed) {
    const PackedClauses clauses(packed);
    Buffer<char> text;
    NumberLines lines([&](Span<char> piece) { text.append(piece); });
    for (i32 literal : clauses.literals()) literal ? lines.number(literal) : lines.end_line();
    lines.flush();
    return to_bytes(text.span());
}

nb::bytes pack_clauses(nb::iterable clauses) {
    Buffer<i32> literals;
    for (nb::handle clause : clauses) {
        for (nb::handle literal : nb::cast<nb::tuple>(clause)) literals.push(nb::cast<i32>(literal));
        literals.push(0);
    }
    return to_bytes(literals.span());
}

nb::list unpack_clauses(nb::handle packed) {
    const PackedClauses view(packed);
    const Span<i32> literals = view.literals();
    nb::list clauses;
    for (const i32* literal = literals.begin(); literal != literals.end(); ++literal) {
        const Py_ssize_t size = std::find(literal, literals.end(), 0) - literal;
        const nb::object clause = nb::steal(PyTuple_New(size));
        if (!clause.is_valid()) throw nb::python_error();
        for (Py_ssize_t i = 0; i < size; ++i) {
            PyObject* number = PyLong_FromLong(*literal++);
            if (!number) throw nb::python_error();
            PyTuple_SetItem(clause.ptr(), i, number);
        }
        clauses.append(clause);
    }
    return clauses;
}

nb::bytes normalise_clauses(nb::handle packed, const std::vector<u32>& variables, const std::vector<i32>& numbers) {
    return to_bytes(normalised(PackedClauses(packed).literals(), variables, numbers).span());
}

}  // namespace

void bind_formulas(nb::module_& module) {
    module.def("read_clause_lines", read_clause_lines);
    module.def("write_clause_lines", write_clause_lines);
    module.def("pack_clauses", pack_clauses);
    module.def("unpack_clauses", unpack_clauses);
    module.def("normalise_clauses", normalise_clauses);
    module.def("count_clauses", [](nb::handle packed) { return count_of(PackedClauses(packed).literals()); });
    module.def("variables_in", [](nb::handle packed) { return variables_in(PackedClauses(packed).literals()); });
}

}  // namespace resqu
