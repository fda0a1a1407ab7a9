// Turns the tokens of a step into codes.
//
// No number is parsed twice: a token's bytes are the key of a cache that holds its code. A miss goes to
// the careful reader in `Trace`, which is also the only place where a bad token is judged.
#pragma once

#include "calculus/ranking.hpp"
#include "trace/trim.hpp"

namespace resqu {

// The greatest byte that ends a token.
template <bool binary> constexpr u8 last_byte = binary ? 0x7f : ' ';

// `step` is the one that messages name. Except for `each_carefully`, a block must follow the text in the file.
class TokenReader {
public:
    TokenReader(const Trace& trace, const Ranking& ranking);

    // Of the token that ends before `next`; `no_code` if it is only a blank.
    template <class Lanes> Code code_of(const CoreStep& step, const u8* token, const u8* next) {
        const u64 key = Lanes::first_bytes(load_word(token), next - token);
        const size_t place = place_of(key, shift_);
        return keys_[place] == key ? codes_[place] : read_and_cache(step, token, next);
    }

    // Calls `add(code)` for each literal, and gives their number.
    template <class Lanes, bool binary, class Add>
    size_t each(const CoreStep& step, const u8* token, const u8* end, Add add) {
        const u64* const keys = keys_.begin();  // locals stay in registers, whatever `add` stores
        const Code* const codes = codes_.begin();
        const unsigned shift = shift_;
        size_t count = 0;
        for (const u8* block = token; block < end; block += block_bytes) {
            u64 last_bytes = Lanes::at_most(block, last_byte<binary>);
            if (size_t(end - block) < block_bytes) last_bytes &= (u64{1} << (end - block)) - 1;
            for (count += count_bits(last_bytes); last_bytes; last_bytes &= last_bytes - 1) {
                const u8* const next = block + lowest_bit(last_bytes) + 1;
                const u64 key = Lanes::first_bytes(load_word(token), next - token);
                const size_t place = place_of(key, shift);
                if (__builtin_expect(keys[place] == key, true)) {
                    add(codes[place]);
                } else if (const Code code = read_and_cache(step, token, next); code != no_code) {
                    add(code);
                } else {
                    --count;
                }
                token = next;
            }
        }
        return token < end ? count + each_carefully(step, token, end, add) : count;
    }

    template <class Add> size_t each_carefully(const CoreStep& step, const u8* token, const u8* end, Add add) const {
        size_t count = 0;
        for (Code code; (code = read_carefully(step, token, end)) != no_code; ++count) add(code);
        return count;
    }

private:
    static size_t place_of(u64 key, unsigned shift) { return key * 0x9e3779b97f4a7c15 >> shift; }
    // Moves `token` past what it reads. Gives `no_code` if there are only blanks.
    Code read_carefully(const CoreStep& step, const u8*& token, const u8* end) const;
    Code read_and_cache(const CoreStep& step, const u8* token, const u8* next);

    const Trace& trace_;
    const Ranking& ranking_;
    unsigned shift_;
    // A key includes the byte that ends its token. So the start of a token of more than 8 bytes is none.
    Buffer<u64> keys_;
    Buffer<Code> codes_;
};

}  // namespace resqu
