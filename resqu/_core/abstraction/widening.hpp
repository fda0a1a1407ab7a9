// Changes a winning move of the innermost block into one that wins in more plays.
//
// A SAT solver stops at any move that wins the play at hand. This flips one input after another, and keeps a
// flip if the move still wins that play and is likelier to win a random one. The likelihood is estimated gate
// by gate, as if the operands were independent.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

class Widening {
public:
    // `own` are the block's inputs, and `outer` all others that the goal reads.
    Widening(const Aig& aig, Edge goal, std::vector<Edge> outer, std::vector<Edge> own);

    size_t inputs() const { return outer_.size() + own_.size(); }
    // The move for a `play` that reaches the goal: a constant for each outer input, and then for each own one.
    std::vector<Edge> widened(const std::vector<Edge>& play);

private:
    // Both chances are kept, since one less a tiny chance cannot be told from one.
    struct Value {
        double chance[2];  // of false and of true
        bool in_play;
    };

    static Value of_constant(bool value) { return {{double(!value), double(value)}, value}; }
    Value value(Edge edge) const;
    void evaluate(u32 node);
    bool try_flip(size_t index);

    const Aig& aig_;
    const Edge goal_;
    const std::vector<Edge> outer_, own_, cone_;
    std::vector<std::vector<u32>> above_;  // for each own input, the gates that depend on it
    std::vector<Value> values_, saved_;
};

}  // namespace resqu
