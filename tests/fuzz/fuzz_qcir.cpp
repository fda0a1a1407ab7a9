// Fuzzes the QCIR reader. What it accepts must be well formed and, if it is small, as true as its statements.
#include <cassert>

#include "qcir/qcir.hpp"

using namespace resqu;
using namespace resqu::qcir;

namespace {

struct TooLong {};

// The meaning of the statements, by trying both values wherever a variable is bound.
struct Semantics {
    const Statements& in;
    std::vector<bool> values = std::vector<bool>(in.symbols.size());
    unsigned steps = 0;

    template <class Rest> bool quantified(u32 symbol, bool universal, Rest rest) {
        const bool hidden = values[symbol];
        values[symbol] = false;
        const bool low = rest();
        values[symbol] = true;
        const bool high = rest();
        values[symbol] = hidden;
        return universal ? low && high : low || high;
    }

    bool body(const Symbol& gate, u32 at) {
        if (++steps > 2000) throw TooLong{};
        if (at + 1 == gate.end) return value(in.operands[at]);
        return quantified(in.operands[at].symbol(), gate.kind == Kind::forall, [&] { return body(gate, at + 1); });
    }

    bool value(Operand operand) {
        if (++steps > 2000) throw TooLong{};
        if (operand.negated()) return !value(~operand);
        const Symbol& gate = in.symbols[operand.symbol()];
        if (!gate.is_gate()) return values[operand.symbol()];
        if (gate.is_quantifier()) return body(gate, gate.first);
        std::vector<bool> read;
        for (Operand each : in.operands.span(gate.first, gate.end)) read.push_back(value(each));
        if (gate.kind == Kind::choice) return read[0] ? read[1] : read[2];
        const size_t count = std::count(read.begin(), read.end(), true);
        return gate.kind == Kind::parity ? count == 1 : gate.kind == Kind::conjunction ? count == read.size() : count;
    }

    bool truth(const std::vector<Variable>& prefix, size_t at) {
        if (at == prefix.size()) return value(in.output);
        return quantified(prefix[at].symbol, prefix[at].level % 2, [&] { return truth(prefix, at + 1); });
    }
};

bool truth(const Prenex& formula, std::vector<bool> nodes) {
    if (nodes.size() <= formula.variables.size()) {
        const bool universal = formula.variables[nodes.size() - 1].level % 2;
        nodes.push_back(false);
        if (truth(formula, nodes) != universal) return !universal;
        nodes.back() = true;
        return truth(formula, nodes);
    }
    const auto value = [&](Edge edge) { return nodes[edge.node()] != edge.negated(); };
    for (Gate gate : formula.gates) nodes.push_back(value(gate.left) && value(gate.right));
    return value(formula.root);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const u8* data, size_t size) {
    try {
        Progress progress;
        const Statements statements = parse({reinterpret_cast<const char*>(data), size}, progress);
        const Prenex formula = prenex(statements, progress);
        require_well_formed(formula.gates.span(), formula.variables.size(), {formula.root});
        for (Gate gate : formula.gates) assert(!gate.left.is_constant() && !gate.right.is_constant());
        if (formula.variables.size() > 8) return 0;
        std::vector<Variable> prefix(statements.prefix.begin(), statements.prefix.end());
        std::stable_sort(prefix.begin(), prefix.end(), [](Variable a, Variable b) { return a.level < b.level; });
        const bool expected = Semantics{statements}.truth(prefix, 0);
        assert(truth(formula, {false}) == expected);
    } catch (const Fault& fault) {
        assert(!fault.message.empty() && (fault.offset == Fault::nowhere || fault.offset <= size));
    } catch (const TooLong&) {
    }
    return 0;
}
