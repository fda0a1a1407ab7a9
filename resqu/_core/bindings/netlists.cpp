#include "bindings/bindings.hpp"
#include "netlist/nets.hpp"

namespace resqu {

namespace {

nb::bytes bytes_of(std::string_view text) { return to_bytes(Span<char>{text.data(), text.size()}); }

nb::list ports_of(const std::vector<netlist::Net>& nets) {
    nb::list ports;
    for (const netlist::Net& net : nets) {
        const nb::object range = net.is_vector ? nb::object(nb::make_tuple(net.left, net.right)) : nb::none();
        ports.append(nb::make_tuple(bytes_of(net.name), range, net.is_signed));
    }
    return ports;
}

nb::tuple read_netlist(nb::handle file, bool is_verilog) {
    const Borrowed view(file);
    const Span<char> text = view.as<char>();
    const netlist::Module module = without_gil([&](Progress& progress) {
        return (is_verilog ? netlist::read_verilog : netlist::read_blif)({text.begin(), text.size()}, progress);
    });
    nb::list unknowns, latches;
    for (const auto& [type, initial, offset] : module.latches)
        latches.append(nb::make_tuple(bytes_of(type), initial - '0', offset));
    for (const auto& [name, offset] : module.unknowns) unknowns.append(nb::make_tuple(bytes_of(name), offset));
    return nb::make_tuple(bytes_of(module.name), ports_of(module.inputs), ports_of(module.outputs), latches, unknowns,
                          to_bytes(module.gates.span()), module.roots, module.doubts);
}

}  // namespace

void bind_netlists(nb::module_& module) { module.def("read_netlist", read_netlist); }

}  // namespace resqu
