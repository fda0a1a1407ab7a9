// Sets of literals, as sparse bit sets in prefix order.
//
// Cubes are negated as they are read, so everything is a clause. With 32 variables to a word, resolution
// is a merge of a few words and reduction a truncation.
#pragma once

#include "util/bits.hpp"
#include "util/signed_index.hpp"

namespace resqu {

// A literal of a proof, by its variable's rank in the prefix.
struct Code : SignedIndex<Code> {
    constexpr u32 rank() const { return index(); }
    // Its place in a set: the index of the word, and the mask in that word.
    constexpr u32 word() const { return raw() / 64; }
    constexpr u64 bit() const { return u64{1} << raw() % 64; }
};

constexpr Code no_code = Code::from_raw(~u32{0});

#pragma pack(push, 4)
struct Word {
    u64 bits;
    u32 index;

    Code code(unsigned bit) const { return Code::from_raw(64 * index + bit); }
};
#pragma pack(pop)

constexpr u64 positive_bits = 0x5555555555555555;

// The mask of both literals of a variable, in their word.
inline u64 both_bits(u32 rank) { return 3 * Code::of(rank).bit(); }
inline u64 negated(u64 bits) { return (bits & positive_bits) << 1 | (bits >> 1 & positive_bits); }
// The positive literals of the variables that occur in both signs.
inline u64 in_both_signs(u64 bits) { return bits & bits >> 1 & positive_bits; }

// The invariant of a set: its words are in order, and none is empty.
inline bool is_set(Span<Word> words) {
    for (size_t i = 0; i < words.size(); ++i) {
        if (!words[i].bits || (i > 0 && words[i - 1].index >= words[i].index)) return false;
    }
    return true;
}

inline bool same_literals(Span<Word> a, Span<Word> b) {
    if (a.size() != b.size()) return false;
    u64 differing = 0;
    for (size_t i = 0; i < a.size(); ++i) differing |= (a[i].bits ^ b[i].bits) | (a[i].index ^ b[i].index);
    return !differing;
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
    struct Inserter {
        u64* dense;
        u32* touched;

        void add(Code code) {
            const u64 old = dense[code.word()];
            dense[code.word()] = old | code.bit();
            *touched = code.word();
            touched += old == 0;
        }
    };
    Inserter open() { return {dense_.begin(), touched_.begin()}; }

    // Appends the set to `words`, and is empty again.
    void close(Inserter inserter, Buffer<Word>& words) {
        const size_t count = inserter.touched - touched_.begin();
        Word* out = words.room(count + 1);
        if (dense_.size() <= 4 * count) {
            for (u32 index = 0; index < dense_.size(); ++index) {
                *out = {std::exchange(dense_[index], 0), index};
                out += out->bits != 0;
            }
        } else {
            if (!std::is_sorted(touched_.begin(), inserter.touched)) std::sort(touched_.begin(), inserter.touched);
            for (u32 index : touched_.span(0, count)) *out++ = {std::exchange(dense_[index], 0), index};
        }
        words.end_at(out);
    }

private:
    Buffer<u64> dense_;
    Buffer<u32> touched_;
};

}  // namespace resqu
