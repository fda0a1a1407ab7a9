// The bits of a 64-bit word, and eight bytes at a time in one.
#pragma once

#include "util/buffer.hpp"

namespace resqu {

constexpr u64 each_byte = 0x0101010101010101, high_bits = 0x80 * each_byte;

// Eight bytes, the first in the lowest place.
inline u64 load_word(const u8* bytes) {
    u64 word;
    std::memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

// For a count above 8, this is some start of the word.
inline u64 first_bytes(u64 word, size_t count) { return word & ~u64{0} >> (-8 * count & 63); }

inline unsigned lowest_bit(u64 bits) { return assert(bits), __builtin_ctzll(bits); }
inline unsigned highest_bit(u64 bits) { return assert(bits), 63 - __builtin_clzll(bits); }
inline unsigned count_bits(u64 bits) {  // the builtin is a library call, unless the build targets one processor
    bits -= bits >> 1 & 0x55 * each_byte;
    bits = (bits & 0x33 * each_byte) + (bits >> 2 & 0x33 * each_byte);
    return ((bits + (bits >> 4)) & 0x0f * each_byte) * each_byte >> 56;
}

// The top bit of each byte that is at most `limit`, which is below 128.
inline u64 bytes_at_most(u64 word, u8 limit) {
    return ~(((word & ~high_bits) + (0x7f - limit) * each_byte) | word) & high_bits;
}

}  // namespace resqu
