// Builds the condition under which a reduction's RFAO nodes fire: its shadow clause is false.
#pragma once

#include "resolution.hpp"

namespace resqu {

// Deep lists and chains have the fewest gates; shallow ones are balanced trees.
enum class Shape { deep, shallow };

// True where a variable's value agrees with its phase.
inline Edge effective_literal(Aig& aig, Edge variable, Edge phase) {
    return phase <= true_edge ? variable ^ phase ^ 1 : aig.choose(phase, variable, variable ^ 1);
}

class Conditions {
public:
    // `edges` must hold, by the time of each call, the function of every variable that it meets.
    Conditions(Aig& aig, Span<Edge> edges, Shape shape) : aig_(aig), edges_(edges), shape_(shape) {}

    Edge falsified(Shadow clause) {
        operands_.swap(last_operands_);
        operands_.clear();
        clause.each([&](u32 rank, Edge phase) { operands_.push(effective_literal(aig_, edges_[rank], phase) ^ 1); });
        if (shape_ == Shape::deep) {
            extend_chain();
        } else {
            grow_tree();
        }
        return gates_.empty() ? true_edge : gates_.back();
    }

    // The conjunctions on the way to the last condition, operands first.
    Span<Edge> gates() const { return gates_.span(); }

private:
    // In prefix order, so that clauses share the gates of their common start. Neighbours in the proof
    // often have a long one, which is then not even looked up.
    void extend_chain() {
        const auto differs =
            std::mismatch(operands_.begin(), operands_.end(), last_operands_.begin(), last_operands_.end());
        gates_.truncate(differs.first - operands_.begin());
        Edge chain = gates_.empty() ? true_edge : gates_.back();
        for (Edge operand : operands_.span(gates_.size(), operands_.size()))
            gates_.push(chain = aig_.conjoin(chain, operand));
    }

    // Pairs neighbours from the outside in. The innermost variables have the deepest functions, and
    // end up nearest to the root.
    void grow_tree() {
        gates_.clear();
        for (size_t count = operands_.size(); count > 1; count = (count + 1) / 2) {
            for (size_t i = 0; i + 1 < count; i += 2)
                gates_.push(operands_[i / 2] = aig_.conjoin(operands_[i], operands_[i + 1]));
            if (count % 2) operands_[count / 2] = operands_[count - 1];
        }
        if (operands_.size() == 1) gates_.push(operands_[0]);
    }

    Aig& aig_;
    Span<Edge> edges_;
    Shape shape_;
    Buffer<Edge> operands_, last_operands_, gates_;
};

}  // namespace resqu
