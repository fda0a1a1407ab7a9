// Fuzzes the readers of Verilog and BLIF. What they accept must be a well-formed circuit with a root for each output.
#include <cassert>

#include "netlist/nets.hpp"

using namespace resqu;
using namespace resqu::netlist;

namespace {

size_t bits_of(const std::vector<Net>& nets) {
    size_t bits = 0;
    for (const Net& net : nets) {
        assert(!std::string(net.name).empty());
        bits += net.width();
    }
    return bits;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const u8* data, size_t size) {
    for (const auto read : {read_verilog, read_blif}) {
        try {
            Progress progress;
            const Module module = read({reinterpret_cast<const char*>(data), size}, progress);
            assert(module.roots.size() == bits_of(module.outputs));
            require_well_formed(module.gates.span(), bits_of(module.inputs) + module.unknowns.size(), module.roots);
            for (const Unknown& unknown : module.unknowns) assert(unknown.offset <= size);
        } catch (const Fault& fault) {
            assert(!fault.message.empty() && (fault.offset == Fault::nowhere || fault.offset <= size));
        }
    }
    return 0;
}
