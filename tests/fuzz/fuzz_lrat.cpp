// Fuzzes the checker of evidence. Its miter has a model, so no input may be accepted.
#include <cassert>

#include "trusted/lrat_checker.hpp"

using namespace resqu;

extern "C" int LLVMFuzzerTestOneInput(const u8* data, size_t size) {
    const Gate gate{Aig::input(0), Aig::input(1)};
    LratChecker checker({2, {&gate, 1}, Edge::of(3), no_edge});
    const char* const text = reinterpret_cast<const char*>(data);
    try {
        checker.read({text, size / 2});
        checker.read({text + size / 2, size - size / 2});
        checker.finish();
    } catch (const Fault& fault) {
        assert(fault.offset <= size);
        return 0;
    }
    assert(!"a miter with a model was refuted");
    return 0;
}
