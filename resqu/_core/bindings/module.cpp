// The module itself: its exception, its progress reports, and the one system call that Python lacks.
#include <nanobind/stl/string.h>

#include <csignal>
#include <system_error>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "bindings/bindings.hpp"

namespace resqu {

Progress python_progress() {
    return Progress([](const char* stage, u64 done, u64 total) {
        nb::gil_scoped_acquire locked;
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        nb::module_::import_("resqu.system.progress").attr("progress")(stage, done, total);
    });
}

namespace {

void translate(const std::exception_ptr& thrown, void* type) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Fault& fault) {
        const nb::object offset = fault.offset == Fault::nowhere ? nb::none() : nb::cast(fault.offset);
        const nb::tuple arguments = nb::make_tuple(int(fault.kind), fault.message, offset, fault.step, fault.cause);
        PyErr_SetObject(static_cast<PyObject*>(type), arguments.ptr());
    }
}

void die_with_parent() {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

}  // namespace
}  // namespace resqu

NB_MODULE(_native, module) {
    using namespace resqu;
    nb::set_leak_warnings(false);  // a worker leaves by _exit, and a caller may keep objects to the end
    PyObject* fault = PyErr_NewException("resqu._core._native.Fault", nullptr, nullptr);
    module.attr("Fault") = nb::handle(fault);
    nb::register_exception_translator(translate, fault);
    module.def("die_with_parent", die_with_parent);
    bind_formulas(module);
    bind_circuits(module);
    bind_qcir(module);
    bind_netlists(module);
    bind_proofs(module);
    bind_validation(module);
    bind_hints(module);
    bind_simplification(module);
    bind_interpolation(module);
    bind_gates(module);
    bind_abstraction(module);
    bind_shrinking(module);
    bind_evidence(module);
    bind_learning(module);
}
