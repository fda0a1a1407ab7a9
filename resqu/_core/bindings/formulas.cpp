#include "bindings/bindings.hpp"
#include "trace/clause_lines.hpp"

namespace resqu {

namespace {

constexpr size_t bytes_per_call = 1 << 20;  // between calls, Python reports progress and hears Ctrl-C

nb::tuple read_clause_lines(nb::handle file, size_t start) {
    const Borrowed view(file);
    const Span<u8> text = view.as<u8>();
    if (start > text.size()) throw nb::value_error("the offset lies outside the file");
    const ClauseLines found = scan_clause_lines({text.begin() + start, text.size() - start}, bytes_per_call);
    nb::list clauses;
    for (const i32* literal = found.literals.begin(); literal != found.literals.end(); ++literal) {
        const Py_ssize_t size = std::find(literal, found.literals.end(), 0) - literal;
        const nb::object clause = nb::steal(PyTuple_New(size));
        if (!clause.is_valid()) throw nb::python_error();
        for (Py_ssize_t i = 0; i < size; ++i) {
            PyObject* number = PyLong_FromLong(*literal++);
            if (!number) throw nb::python_error();
            PyTuple_SET_ITEM(clause.ptr(), i, number);
        }
        clauses.append(clause);
    }
    return nb::make_tuple(clauses, found.bytes, found.lines);
}

}  // namespace

void bind_formulas(nb::module_& module) { module.def("read_clause_lines", read_clause_lines); }

}  // namespace resqu
