// The values of all nodes of a graph in many plays, with one bit for each play.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

class Plays {
public:
    // `inputs` has `words` words for each input in turn.
    Plays(const Aig& aig, Span<u64> inputs, size_t words) : words_(words), values_(words, 0) {
        values_.room(aig.nodes() * words);
        values_.append(inputs);
        for (const auto [left, right] : aig.gates()) {
            for (size_t i = 0; i < words; ++i) values_.push(word(left, i) & word(right, i));
        }
    }

    size_t words() const { return words_; }
    size_t nodes() const { return values_.size() / words_; }
    u64 word(Edge edge, size_t index) const { return values_[edge.node() * words_ + index] ^ -u64{edge.negated()}; }

private:
    size_t words_;
    Buffer<u64> values_;
};

}  // namespace resqu
