#include "qcir/qcir.hpp"

#include "bindings/bindings.hpp"
#include "qcir/encoding.hpp"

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

qcir::GateMatrix checked_matrix(size_t inputs, const Borrowed& gates, Edge root) {
    require_well_formed(gates.as<Gate>(), inputs, {root});
    return {u32(inputs), gates.as<Gate>(), root};
}

nb::list wide_gates(u32 inputs, nb::handle gates, Edge root) {
    constexpr const char* kinds[] = {"and", "xor", "ite"};
    const Borrowed view(gates);
    nb::list wide;
    for (const qcir::WideGate& gate : qcir::wide_gates(checked_matrix(inputs, view, root))) {
        wide.append(nb::make_tuple(gate.output, kinds[gate.kind], gate.operands));
    }
    return wide;
}

nb::tuple encode_gates(const std::vector<u32>& variables, nb::handle gates, Edge root, u32 top) {
    const Borrowed view(gates);
    const qcir::Encoding encoding = qcir::encode(checked_matrix(variables.size(), view, root), variables, top);
    return nb::make_tuple(encoding.helpers, to_bytes(encoding.clauses.span()));
}

}  // namespace

void bind_qcir(nb::module_& module) {
    module.def("read_qcir", read_qcir);
    module.def("wide_gates", wide_gates);
    module.def("encode_gates", encode_gates);
}

}  // namespace resqu
