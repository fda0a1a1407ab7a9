#include "qcir/encoding.hpp"

#include <limits>

namespace resqu::qcir {

namespace {

using Clause = std::vector<Edge>;

// The clauses over its operands that say that the gate has this value.
std::vector<Clause> clauses_for(const WideGate& gate, bool value) {
    const std::vector<Edge>& operands = gate.operands;
    if (gate.kind == WideGate::conjunction) {
        std::vector<Clause> clauses(value ? operands.size() : 1);
        for (size_t i = 0; i < operands.size(); ++i) clauses[value ? i : 0].push_back(operands[i] ^ !value);
        return clauses;
    }
    const Edge test = operands[0], otherwise = operands.back();
    const Edge then = gate.kind == WideGate::parity ? ~otherwise : operands[1];
    return {{~test, then ^ !value}, {test, otherwise ^ !value}};
}

// Goes from the root to the inputs, and notes what each gate demands of its operands.
class Demands {
public:
    explicit Demands(const GateMatrix& matrix)
        : asserted_(2 * matrix.nodes(), false), named_(2 * matrix.nodes(), false) {
        asserted_[matrix.root.raw()] = true;
        for (const WideGate& gate : wide_gates(matrix)) {
            for (Edge literal : {gate.output, ~gate.output}) take(gate, literal);
        }
        for (u32 raw = 2 * matrix.inputs + 1; raw > 1; --raw) {
            if (asserted_[raw]) clauses.push_back({Edge::from_raw(raw)});
        }
    }

    bool is_named(u32 node) const { return named_[Edge::of(node).raw()] || named_[Edge::of(node, true).raw()]; }

    std::vector<Clause> clauses;

private:
    void take(const WideGate& gate, Edge literal) {
        if (asserted_[literal.raw()] && !literal.negated() && gate.kind == WideGate::conjunction) {
            for (Edge operand : gate.operands) asserted_[operand.raw()] = true;
        } else if (asserted_[literal.raw()]) {
            for (Clause& clause : clauses_for(gate, !literal.negated())) add(std::move(clause));
        }
        if (!named_[literal.raw()]) return;
        for (Clause& clause : clauses_for(gate, !literal.negated())) {
            add(std::move(clause));
            clauses.back().push_back(~literal);
        }
    }

    void add(Clause clause) {
        for (Edge literal : clause) named_[literal.raw()] = true;
        clauses.push_back(std::move(clause));
    }

    Buffer<bool> asserted_, named_;  // by literal: it must hold; a clause has it
};

}  // namespace

Encoding encode(const GateMatrix& matrix, const std::vector<u32>& variables, u32 top) {
    assert(variables.size() == matrix.inputs);
    Encoding encoding;
    if (matrix.root == false_edge) encoding.clauses.push(0);
    if (matrix.root.is_constant()) return encoding;
    const Demands demands(matrix);
    Buffer<u32> numbers(1, 0);  // by node
    numbers.append({variables.data(), variables.size()});
    for (u32 node = matrix.inputs + 1; node < matrix.nodes(); ++node) {
        numbers.push(demands.is_named(node) ? top + ++encoding.helpers : 0);
    }
    constexpr u32 most_variable = std::numeric_limits<i32>::max();
    if (u64{top} + encoding.helpers > most_variable) {
        throw Fault{Fault::too_large,
                    "the encoding passes the limit of " + std::to_string(most_variable) + " variables"};
    }
    for (auto clause = demands.clauses.rbegin(); clause != demands.clauses.rend(); ++clause) {
        for (Edge literal : *clause) encoding.clauses.push((literal.negated() ? -1 : 1) * i32(numbers[literal.node()]));
        encoding.clauses.push(0);
    }
    return encoding;
}

}  // namespace resqu::qcir
