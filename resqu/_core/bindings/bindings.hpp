// What the binding files share: views of Python buffers, and the pulse that reaches Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "util/fault.hpp"
#include "util/text.hpp"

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

template <class T> nb::bytes to_bytes(Span<T> values) {
    return nb::bytes(values.empty() ? "" : reinterpret_cast<const char*>(values.begin()), values.size() * sizeof(T));
}

// Reports to `resqu._progress`, and lets Ctrl-C through.
Pulse python_pulse();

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

void bind_formulas(nb::module_& module);
void bind_circuits(nb::module_& module);
void bind_proofs(nb::module_& module);
void bind_validation(nb::module_& module);

}  // namespace resqu
