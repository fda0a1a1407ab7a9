// The numeric sections of an AIGER file, which hold up to tens of millions of gates.
// The symbol table and the comments are Python's.
#pragma once

#include "aig/aig.hpp"
#include "util/text.hpp"

namespace resqu {

struct AigerBody {
    std::vector<u64> inputs;   // their literals as written, and then those of the latches
    std::vector<u64> initial;  // for each latch: 0, 1, or its own literal if it is not known
    std::vector<u64> outputs;  // their literals, and then those of the bad states and of the constraints
    u64 bad_states = 0, constraints = 0;
    std::vector<Edge> roots;  // the next states and then `outputs`, in the numbering of `gates`
    Buffer<Gate> gates;       // in topological order, without buffers
    size_t end = 0;           // where the symbol table starts
};

// Reads from the header, which is at `start`, to the last gate. Memory is bounded by the file's size.
AigerBody read_aiger(Span<u8> file, size_t start, Progress progress);

// Writes input i under the index `inputs[i]`, and numbers the gates from `top` + 1.
void write_ascii_gates(Span<Gate> gates, const std::vector<u32>& inputs, u32 top, const Sink& sink, Progress progress);
void write_binary_gates(Span<Gate> gates, u32 first_gate, const Sink& sink, Progress progress);

}  // namespace resqu
