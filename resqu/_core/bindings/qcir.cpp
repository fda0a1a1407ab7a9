#include "qcir/qcir.hpp"

#include "bindings/bindings.hpp"

namespace resqu {

namespace {

nb::tuple read_qcir(nb::handle file) {
    const Borrowed view(file);
    const Span<char> text = view.as<char>();
    const qcir::Statements statements = without_gil([&](Progress& progress) {
        return qcir::parse({text.begin(), text.size()}, progress);
    });
    const qcir::Prenex prenex = without_gil([&](Progress& progress) { return qcir::prenex(statements, progress); });
    Buffer<char> names;
    std::vector<u32> levels;
    for (qcir::Variable variable : prenex.variables) {
        const std::string_view name = statements.symbols[variable.symbol].name;
        names.append({name.data(), name.size()});
        names.push(' ');
        levels.push_back(variable.level);
    }
    return nb::make_tuple(to_bytes(names.span()), levels, to_bytes(prenex.gates.span()), prenex.root);
}

}  // namespace

void bind_qcir(nb::module_& module) { module.def("read_qcir", read_qcir); }

}  // namespace resqu
