#include "calculus/literal_reader.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace resqu {

namespace {

constexpr size_t block_bytes = 64;

// A bit for each byte of a block that ends a token, since it is at most `last_byte`.
u64 token_ends(const u8* block, u8 last_byte) {
    u64 mask = 0;
#ifdef __SSE2__
    const __m128i most = _mm_set1_epi8(char(last_byte));
    for (size_t i = 0; i < block_bytes; i += 16) {
        const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + i));
        mask |= u64(_mm_movemask_epi8(_mm_cmpeq_epi8(_mm_max_epu8(bytes, most), most))) << i;
    }
#else
    for (size_t i = 0; i < block_bytes; ++i) mask |= u64{block[i] <= last_byte} << i;
#endif
    return mask;
}

size_t place_of(u64 key, unsigned shift) { return key * 0x9e3779b97f4a7c15 >> shift; }

}  // namespace

LiteralReader::LiteralReader(const Trace& trace, const Ranking& ranking)
    : trace_(trace),
      ranking_(ranking),
      collector_(ranking.words()),
      shift_(64 - std::min(highest_bit(ranking.ranks() | 1) + 6, 16u)),
      keys_(size_t{1} << (64 - shift_), 0),
      codes_(keys_.size(), no_code) {
    // A free place holds a key that hashes to another one, and so matches no token.
    keys_[0] = 1;
}

void LiteralReader::read(const CoreStep& step, Buffer<Word>& words) {
    const u8 *token = trace_.file.begin() + step.literals, *const end = token + step.length;
    const u8 last_byte = trace_.is_binary() ? 0x7f : ' ';
    const bool may_read_ahead = size_t(trace_.file.end() - end) >= block_bytes;
    const u64* const keys = keys_.begin();  // locals stay in registers, whatever the inserter stores
    const Code* const codes = codes_.begin();
    const unsigned shift = shift_;
    Collector::Inserter inserter = collector_.open();
    for (const u8* block = token; may_read_ahead && block < end; block += block_bytes) {
        u64 ends = token_ends(block, last_byte);
        if (size_t(end - block) < block_bytes) ends &= (u64{1} << (end - block)) - 1;
        for (; ends; ends &= ends - 1) {
            const u8* const next = block + lowest_bit(ends) + 1;
            const u64 key = first_bytes(load_word(token), next - token);
            const size_t place = place_of(key, shift);
            if (__builtin_expect(keys[place] == key, true)) {
                inserter.add(codes[place]);
            } else if (const Code code = read_and_cache(step, key, token, next); code != no_code) {
                inserter.add(code);
            }
            token = next;
        }
    }
    for (const u8* rest = token; rest < end;) {
        const Code code = read_carefully(step, rest, end);
        if (code == no_code) break;
        inserter.add(code);
    }
    collector_.close(inserter, words);
}

Code LiteralReader::read_carefully(const CoreStep& step, const u8*& token, const u8* end) const {
    const u8* const file = trace_.file.begin();
    size_t at = token - file;
    if (!trace_.has_more(at, end - file)) return no_code;
    const i32 literal = trace_.read_literal(at, end - file);
    token = file + at;
    const Code code = ranking_.code(literal);
    if (code == no_code) {
        const std::string variable = std::to_string(std::abs(literal));
        trace_.wrong(step.literals, "has variable " + variable + ", which is not in the prefix", "unknown-variable");
    }
    return code;
}

// Where two tokens hash to one place, the later takes the neighbouring one.
Code LiteralReader::read_and_cache(const CoreStep& step, u64 key, const u8* token, const u8* next) {
    const size_t size = next - token;
    size_t place = place_of(key, shift_);
    if (codes_[place] != no_code) place ^= 1;
    if (keys_[place] == key && codes_[place] != no_code) return codes_[place];
    const Code code = read_carefully(step, token, next);
    if (code != no_code && size <= sizeof key) keys_[place] = key, codes_[place] = code;
    return code;
}

}  // namespace resqu
