// Classifies 64 bytes at a time, into a mask with a bit for each. Scanning loops are templates over the
// two kinds of lanes here, and the processor is asked at run time which it can take.
#pragma once

#include "util/buffer.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#define RESQU_VECTOR_CODE __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#else
#define RESQU_VECTOR_CODE
#endif

namespace resqu {

constexpr size_t block_bytes = 64;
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

struct PortableLanes {
    static u64 equal(const u8* block, u8 byte) { return matching(block, byte, 0); }
    static u64 at_most(const u8* block, u8 limit) { return matching(block, 0, limit); }
    // For a count above 8, the vector lanes may give any start of the word.
    static u64 first_bytes(u64 word, size_t count) { return count < 8 ? word & ((u64{1} << 8 * count) - 1) : word; }
    // How many bytes two blocks have in common at their start.
    static size_t common_start(const u8* block, const u8* other) {
        for (size_t i = 0; i < block_bytes; i += 8) {
            if (const u64 differing = load_word(block + i) ^ load_word(other + i)) return i + lowest_bit(differing) / 8;
        }
        return block_bytes;
    }

private:
    static u64 matching(const u8* block, u8 flip, u8 limit) {
        u64 mask = 0;
        for (size_t i = 0; i < block_bytes; i += 8) {
            const u64 found = bytes_at_most(load_word(block + i) ^ flip * each_byte, limit);
            mask |= (found >> 7) * 0x0102040810204080 >> 56 << i;
        }
        return mask;
    }
};

#if defined(__x86_64__)

struct VectorLanes {
    RESQU_VECTOR_CODE static u64 equal(const u8* block, u8 byte) {
        const __m256i wanted = _mm256_set1_epi8(char(byte));
        return joined(_mm256_cmpeq_epi8(load(block), wanted), _mm256_cmpeq_epi8(load(block + 32), wanted));
    }
    RESQU_VECTOR_CODE static u64 at_most(const u8* block, u8 limit) {
        const __m256i most = _mm256_set1_epi8(char(limit));
        return joined(_mm256_cmpeq_epi8(_mm256_max_epu8(load(block), most), most),
                      _mm256_cmpeq_epi8(_mm256_max_epu8(load(block + 32), most), most));
    }
    RESQU_VECTOR_CODE static u64 first_bytes(u64 word, size_t count) { return _bzhi_u64(word, 8 * count); }
    RESQU_VECTOR_CODE static size_t common_start(const u8* block, const u8* other) {
        return _tzcnt_u64(~joined(_mm256_cmpeq_epi8(load(block), load(other)),
                                  _mm256_cmpeq_epi8(load(block + 32), load(other + 32))));
    }

private:
    RESQU_VECTOR_CODE static __m256i load(const u8* bytes) {
        return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes));
    }
    RESQU_VECTOR_CODE static u64 joined(__m256i low, __m256i high) {
        return u32(_mm256_movemask_epi8(low)) | u64{u32(_mm256_movemask_epi8(high))} << 32;
    }
};

inline bool has_vector_lanes() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"); }

#else

using VectorLanes = PortableLanes;
inline bool has_vector_lanes() { return false; }

#endif

}  // namespace resqu
