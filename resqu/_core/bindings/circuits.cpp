#include <nanobind/stl/pair.h>

#include "aig/aiger.hpp"
#include "bindings/bindings.hpp"

namespace resqu {

namespace {

Edge all(Aig& aig, const std::vector<Edge>& edges) {
    Edge chain = true_edge;
    for (Edge edge : edges) chain = aig.conjoin(chain, checked(aig, edge));
    return chain;
}

Edge any(Aig& aig, const std::vector<Edge>& edges) {
    Edge chain = false_edge;
    for (Edge edge : edges) chain = aig.disjoin(chain, checked(aig, edge));
    return chain;
}

std::pair<Edge, Edge> operands(const Aig& aig, Edge edge) {
    if (!aig.is_gate(checked(aig, edge))) throw nb::value_error("the literal is no gate");
    const Gate& gate = aig.gate(edge.node());
    return {gate.left, gate.right};
}

std::vector<Edge> cone(const Aig& aig, const std::vector<Edge>& edges) {
    for (Edge edge : edges) checked(aig, edge);
    return aig.cone(edges);
}

std::vector<Edge> graft(Aig& aig, nb::handle gates, const std::vector<Edge>& inputs, std::vector<Edge> edges) {
    const Borrowed view(gates);
    require_well_formed(view.as<Gate>(), inputs.size(), edges);
    for (Edge input : inputs) checked(aig, input);
    aig.graft(view.as<Gate>(), {inputs.data(), inputs.size()}, edges);
    return edges;
}

std::pair<nb::bytes, std::vector<Edge>> cones(const Aig& aig, std::vector<Edge> edges) {
    for (Edge edge : edges) checked(aig, edge);
    const Buffer<Gate> gates = aig.cones(edges);
    return {to_bytes(gates.span()), edges};
}

nb::tuple read_aiger_body(nb::handle file, size_t start) {
    const Borrowed view(file);
    const AigerBody body = without_gil([&](Progress& progress) { return read_aiger(view.as<u8>(), start, progress); });
    return nb::make_tuple(body.inputs, body.initial, body.outputs, std::pair(body.bad_states, body.constraints),
                          body.roots, to_bytes(body.gates.span()), body.end);
}

void write_ascii(nb::handle gates, const std::vector<u32>& inputs, u32 top, nb::handle write) {
    const Borrowed view(gates);
    without_gil(
        [&](Progress& progress) { write_ascii_gates(view.as<Gate>(), inputs, top, locking_sink(write), progress); });
}

void write_binary(nb::handle gates, u32 first_gate, nb::handle write) {
    const Borrowed view(gates);
    without_gil(
        [&](Progress& progress) { write_binary_gates(view.as<Gate>(), first_gate, locking_sink(write), progress); });
}

// Each symbol is a variable's number, or a name that may hold escaped bytes.
nb::bytes symbol_lines(char kind, nb::iterable symbols) {
    std::string lines;
    size_t position = 0;
    for (nb::handle symbol : symbols) {
        lines.append(1, kind).append(std::to_string(position++)).append(1, ' ');
        if (nb::isinstance<nb::str>(symbol)) {
            const auto name = nb::steal<nb::bytes>(PyUnicode_AsEncodedString(symbol.ptr(), "utf-8", "surrogateescape"));
            if (!name.is_valid()) throw nb::python_error();
            lines.append(name.c_str(), name.size());
        } else {
            lines += std::to_string(nb::cast<u64>(symbol));
        }
        lines += '\n';
    }
    return nb::bytes(lines.data(), lines.size());
}

}  // namespace

void bind_circuits(nb::module_& module) {
    nb::class_<Aig>(module, "Aig")
        .def(nb::init<u32>())
        .def_prop_ro("inputs", [](const Aig& aig) { return aig.first_gate() - 1; })
        .def_prop_ro("gates", [](const Aig& aig) { return aig.gates().size(); })
        .def("conjoin", [](Aig& aig, Edge a, Edge b) { return aig.conjoin(checked(aig, a), checked(aig, b)); })
        .def("disjoin", [](Aig& aig, Edge a, Edge b) { return aig.disjoin(checked(aig, a), checked(aig, b)); })
        .def("parity", [](Aig& aig, Edge a, Edge b) { return aig.parity(checked(aig, a), checked(aig, b)); })
        .def("choose",
             [](Aig& aig, Edge test, Edge then, Edge otherwise) {
                 return aig.choose(checked(aig, test), checked(aig, then), checked(aig, otherwise));
             })
        .def("all", all)
        .def("any", any)
        .def("operands", operands)
        .def("cone", cone)
        .def("gate_bytes", [](const Aig& aig) { return to_bytes(aig.gates()); })
        .def("graft", graft)
        .def("cones", cones);
    module.def("heaviest_paths",
               [](nb::handle gates, const std::vector<u32>& weights, u32 per_gate, const std::vector<Edge>& roots) {
                   const Borrowed view(gates);
                   require_well_formed(view.as<Gate>(), weights.size(), roots);
                   return heaviest_paths(view.as<Gate>(), weights, per_gate, roots);
               });
    module.def("read_aiger_body", read_aiger_body);
    module.def("symbol_lines", symbol_lines);
    module.def("write_ascii_gates", write_ascii);
    module.def("write_binary_gates", write_binary);
}

}  // namespace resqu
