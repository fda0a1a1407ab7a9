// Sets of literals, as sparse bit sets in prefix order.
//
// A literal's code is twice its variable's rank in the prefix, plus 1 if negative. Cubes are negated as
// they are read, so everything is a clause. With 32 variables to a word, resolution is a merge of a few
// words and reduction a truncation.
#pragma once

#include "util/simd.hpp"

namespace resqu {

using Code = u32;

#pragma pack(push, 4)
struct Word {
    u64 bits;
    u32 index;

    Code code(unsigned bit) const { return 64 * index + bit; }
};
#pragma pack(pop)

constexpr u64 positive_bits = 0x5555555555555555;

inline u64 bit_of(Code code) { return u64{1} << code % 64; }
inline u64 negated(u64 bits) { return (bits & positive_bits) << 1 | (bits >> 1 & positive_bits); }
// The positive literals of the variables that occur in both signs.
inline u64 in_both_signs(u64 bits) { return bits & bits >> 1 & positive_bits; }

inline bool same_literals(Span<Word> a, Span<Word> b) {
    return a.size() == b.size() && (a.empty() || std::memcmp(a.begin(), b.begin(), a.size() * sizeof(Word)) == 0);
}

template <class Visit> void each_code(Span<Word> literals, Visit visit) {
    for (const Word& word : literals) {
        for (u64 bits = word.bits; bits; bits &= bits - 1) visit(word.code(lowest_bit(bits)));
    }
}

// Looks up the variables of a set, at ranks that never fall.
class Lookup {
public:
    explicit Lookup(Span<Word> literals) : next_(literals.begin()), end_(literals.end()) {}

    // Bit 0 for the positive literal, bit 1 for the negative one.
    unsigned signs(u32 rank) {
        while (next_ != end_ && next_->index < rank / 32) ++next_;
        return next_ != end_ && next_->index == rank / 32 ? next_->bits >> 2 * (rank % 32) & 3 : 0;
    }

private:
    const Word *next_, *end_;
};

// Gathers literals, in any order and with repeats, into a set.
class Collector {
public:
    explicit Collector(size_t words) : dense_(words, 0), touched_(words + 1, 0) {}

    // Lives in the registers of the loop that adds.
    struct Hand {
        u64* dense;
        u32* touched;

        void add(Code code) {
            const u64 old = dense[code / 64];
            dense[code / 64] = old | bit_of(code);
            *touched = code / 64;
            touched += old == 0;
        }
    };
    Hand open() { return {dense_.begin(), touched_.begin()}; }

    // Appends the set to `words`, and is empty again.
    void close(Hand hand, Buffer<Word>& words) {
        const size_t count = hand.touched - touched_.begin();
        Word* out = words.room(count + 1);
        if (dense_.size() <= 4 * count) {
            for (u32 index = 0; index < dense_.size(); ++index) {
                *out = {std::exchange(dense_[index], 0), index};
                out += out->bits != 0;
            }
        } else {
            if (!std::is_sorted(touched_.begin(), hand.touched)) std::sort(touched_.begin(), hand.touched);
            for (u32 index : touched_.span(0, count)) *out++ = {std::exchange(dense_[index], 0), index};
        }
        words.end_at(out);
    }

private:
    Buffer<u64> dense_;
    Buffer<u32> touched_;
};

}  // namespace resqu
