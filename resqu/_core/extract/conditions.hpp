// Builds the condition under which a reduction's RFAO nodes fire: its shadow clause is false.
#pragma once

#include "calculus/resolution.hpp"

namespace resqu {

// Deep lists and chains have the fewest gates; shallow ones are balanced trees.
enum class Shape { deep, shallow };

// True where a variable's value agrees with its phase.
inline Edge effective_literal(Aig& aig, Edge variable, Edge phase) {
    assert(aig.contains(variable) && aig.contains(phase));
    return phase.is_constant() ? variable ^ (phase == false_edge) : aig.choose(phase, variable, ~variable);
}

class Conditions {
public:
    // `edges` must hold, by the time of each call, the function of every variable that it meets.
    Conditions(Aig& aig, Span<Edge> edges, Shape shape) : aig_(aig), edges_(edges), shape_(shape) {}

    Edge falsified(Shadow clause) {
        shape_ == Shape::deep ? extend_chain(clause) : grow_tree(clause);
        return gates_.empty() ? true_edge : gates_.back();
    }

    // The conjunctions on the way to the last condition, operands first.
    Span<Edge> gates() const { return gates_.span(); }

private:
    Edge negated_literal(u32 rank, Edge phase) { return ~effective_literal(aig_, edges_[rank], phase); }

    // In prefix order, so that clauses share the gates of their common start. Neighbours in the proof
    // often have a long one, which is then not even looked up.
    void extend_chain(Shadow clause) {
        size_t at = 0, shared = 0;
        u64 unshared = ~u64{0};
        for (; at < std::min(clause.literals.size(), last_.size()) && clause.literals[at].index == last_[at].index;
             ++at) {
            const u64 bits = clause.literals[at].bits;
            const u64 stops = (bits ^ last_[at].bits) | in_both_signs(bits) | in_both_signs(last_[at].bits);
            const u64 below = (stops & -stops) - 1;
            shared += count_bits(bits & below);
            if (!stops) continue;
            unshared = ~below;
            break;
        }
        last_.assign(clause.literals);
        gates_.truncate(shared);
        Edge chain = shared ? gates_.back() : true_edge;
        const Edge* phase = clause.phases.begin();
        for (; at < clause.literals.size(); ++at, unshared = ~u64{0}) {
            Shadow::each_in(
                {clause.literals[at].bits & unshared, clause.literals[at].index}, phase,
                [&](u32 rank, Edge sign) { gates_.push(chain = aig_.conjoin(chain, negated_literal(rank, sign))); });
        }
    }

    // Pairs neighbours from the outside in. The innermost variables have the deepest functions, and
    // end up nearest to the root.
    void grow_tree(Shadow clause) {
        gates_.clear();
        operands_.clear();
        clause.each([&](u32 rank, Edge phase) { operands_.push(negated_literal(rank, phase)); });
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
    Buffer<Edge> operands_, gates_;
    Buffer<Word> last_;
};

}  // namespace resqu
