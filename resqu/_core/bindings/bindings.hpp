// What the binding files share: views of Python buffers, edges as integers, and progress reports.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "aig/aig.hpp"
#include "util/fault.hpp"
#include "util/text.hpp"

// To Python, an edge is its AIGER literal.
template <> struct nanobind::detail::type_caster<resqu::Edge> {
    NB_TYPE_CASTER(resqu::Edge, const_name("int"))

    bool from_python(handle source, uint8_t flags, cleanup_list* cleanup) noexcept {
        make_caster<resqu::u32> raw;
        if (!raw.from_python(source, flags, cleanup)) return false;
        value = resqu::Edge::from_raw(raw.value);
        return true;
    }
    static handle from_cpp(resqu::Edge edge, rv_policy, cleanup_list*) noexcept {
        return PyLong_FromUnsignedLong(edge.raw());
    }
};

namespace resqu {

namespace nb = nanobind;

// Holds a Python buffer (bytes, mmap, memoryview) for as long as the core reads it.
class Borrowed {
public:
    explicit Borrowed(nb::handle object) {
        if (PyObject_GetBuffer(object.ptr(), &view_, PyBUF_SIMPLE) != 0) throw nb::python_error();
    }
    Borrowed(const Borrowed&) = delete;
    ~Borrowed() { PyBuffer_Release(&view_); }

    template <class T> Span<T> as() const { return {static_cast<const T*>(view_.buf), view_.len / sizeof(T)}; }

private:
    Py_buffer view_;
};

// The bytes of `Clauses.packed`.
class PackedClauses {
public:
    explicit PackedClauses(nb::handle object) : bytes_(object) {
        if (!literals().empty() && literals().end()[-1] != 0) throw nb::value_error("the last clause lacks its 0");
    }

    Span<i32> literals() const { return bytes_.as<i32>(); }

private:
    Borrowed bytes_;
};

template <class T> nb::bytes to_bytes(Span<T> values) {
    const size_t size = values.size() * sizeof(T);
    if (size == 0) return nb::bytes("", 0);
    nb::bytes bytes(static_cast<const void*>(nullptr), size);
    char* const data = PyBytes_AsString(bytes.ptr());
    prefer_huge_pages(data, size);
    std::memcpy(data, values.begin(), size);
    return bytes;
}

inline Edge checked(const Aig& aig, Edge edge) {
    if (!aig.contains(edge)) throw nb::value_error("a literal lies outside its circuit");
    return edge;
}

inline Span<Edge> edges_in(const Aig& aig, const std::vector<Edge>& edges) {
    for (Edge edge : edges) checked(aig, edge);
    return {edges.data(), edges.size()};
}

inline Span<Edge> inputs_in(const Aig& aig, const std::vector<Edge>& edges) {
    for (Edge edge : edges) {
        if (edge.is_constant() || aig.is_gate(edge)) throw nb::value_error("the literal is no input");
    }
    return {edges.data(), edges.size()};
}

// Reports to Python's `progress`, and lets Ctrl-C through.
Progress python_progress();

// For work that has released the GIL.
inline Sink locking_sink(nb::handle write) {
    return [write](Span<char> text) {
        const nb::gil_scoped_acquire locked;
        write(to_bytes(text));
    };
}

template <class Work> auto without_gil(Work work) {
    Progress progress = python_progress();
    const nb::gil_scoped_release unlocked;
    return work(progress);
}

void bind_formulas(nb::module_& module);
void bind_circuits(nb::module_& module);
void bind_qcir(nb::module_& module);
void bind_netlists(nb::module_& module);
void bind_proofs(nb::module_& module);
void bind_validation(nb::module_& module);
void bind_hints(nb::module_& module);
void bind_simplification(nb::module_& module);
void bind_interpolation(nb::module_& module);
void bind_gates(nb::module_& module);
void bind_abstraction(nb::module_& module);
void bind_shrinking(nb::module_& module);
void bind_evidence(nb::module_& module);
void bind_learning(nb::module_& module);

}  // namespace resqu
