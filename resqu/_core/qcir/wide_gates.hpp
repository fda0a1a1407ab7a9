// The conjunctions, parities and multiplexers that an and-inverter graph spells out.
#pragma once

#include "aig/aig.hpp"

namespace resqu::qcir {

// Numbered as in binary AIGER. No operand is a constant.
struct GateMatrix {
    u32 inputs;
    Span<Gate> gates;
    Edge root;

    bool is_gate(Edge edge) const { return edge.node() > inputs; }
    const Gate& gate(Edge edge) const { return gates[edge.node() - inputs - 1]; }
    size_t nodes() const { return size_t{1} + inputs + gates.size(); }
};

struct WideGate {
    enum Kind { conjunction, parity, multiplexer };

    Edge output;
    Kind kind;
    std::vector<Edge> operands;  // of a multiplexer: the test, then, otherwise
};

// Those that the root needs, readers first. A gate with one reader is merged into it where it can be.
std::vector<WideGate> wide_gates(const GateMatrix& matrix);

}  // namespace resqu::qcir
