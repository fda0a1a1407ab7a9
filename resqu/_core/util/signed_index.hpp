// An index with a sign, packed as twice the index plus 1 if negated. AIG edges, the literals of a proof and
// those of a CNF all have this form but count different things, so each derives a type of its own from it.
#pragma once

#include "util/buffer.hpp"

namespace resqu {

template <class Self> class SignedIndex {
public:
    static constexpr Self of(u32 index, bool negated = false) {
        assert(index >> 31 == 0);
        return from_raw(2 * index + negated);
    }
    // The packed number: for files, for Python, and as the index of a table with an entry for each sign.
    static constexpr Self from_raw(u32 raw) {
        Self made{};
        made.raw_ = raw;
        return made;
    }
    constexpr u32 raw() const { return raw_; }

    constexpr bool negated() const { return raw_ & 1; }
    constexpr Self operator~() const { return from_raw(raw_ ^ 1); }
    // Negated if `flip` holds.
    constexpr Self operator^(bool flip) const { return from_raw(raw_ ^ u32{flip}); }
    template <class Other> Self operator^(Other) const = delete;

    friend constexpr bool operator==(Self a, Self b) { return a.raw_ == b.raw_; }
    friend constexpr bool operator!=(Self a, Self b) { return a.raw_ != b.raw_; }
    friend constexpr bool operator<(Self a, Self b) { return a.raw_ < b.raw_; }
    friend constexpr bool equal_up_to_sign(Self a, Self b) { return (a.raw_ ^ b.raw_) <= 1; }

protected:
    constexpr u32 index() const { return raw_ >> 1; }

private:
    u32 raw_;
};

}  // namespace resqu
