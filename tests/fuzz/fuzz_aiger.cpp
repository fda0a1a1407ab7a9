// Fuzzes the AIGER reader. What it accepts must be well formed, and survive writing and reading again.
#include <cassert>
#include <string>

#include "aig/aiger.hpp"

using namespace resqu;

namespace {

AigerBody read(const void* data, size_t size) { return read_aiger({static_cast<const u8*>(data), size}, 0, {}); }

void write_and_read(const AigerBody& body) {
    const size_t inputs = body.inputs.size(), gates = body.gates.size();
    std::string file = "aig " + std::to_string(inputs + gates) + " " + std::to_string(inputs) + " 0 " +
                       std::to_string(body.roots.size()) + " " + std::to_string(gates) + "\n";
    for (Edge root : body.roots) file += std::to_string(root.raw()) + "\n";
    const Sink append = [&](Span<char> piece) { file.append(piece.begin(), piece.size()); };
    write_binary_gates(body.gates.span(), u32(inputs + 1), append, {});
    file.append(8 * inputs, '\n');  // in place of the symbols, without which so many inputs are not believed

    const AigerBody again = read(file.data(), file.size());
    assert(again.inputs.size() == inputs && again.roots.size() == body.roots.size());
    assert(again.gates.size() <= gates);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const u8* data, size_t size) {
    AigerBody body;
    try {
        body = read(data, size);
    } catch (const Fault& fault) {
        assert(!fault.message.empty() && (fault.offset == Fault::nowhere || fault.offset <= size));
        return 0;
    }
    assert(body.end <= size && body.roots.size() == body.initial.size() + body.outputs.size());
    require_well_formed(body.gates.span(), body.inputs.size(), body.roots);
    write_and_read(body);
    return 0;
}
