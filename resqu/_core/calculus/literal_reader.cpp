#include "calculus/literal_reader.hpp"

namespace resqu {

LiteralReader::LiteralReader(const Trace& trace, const Game& game)
    : trace_(trace),
      game_(game),
      collector_(game.words()),
      shift_(64 - std::min(highest_bit(game.ranks() | 1) + 6, 17u)),
      cache_(size_t{1} << (64 - shift_), Token{}) {
    // A free place holds a key that hashes to another one, and so matches no token.
    cache_[0].bytes = 1;
}

// Gives `no_code` if there are only blanks.
Code LiteralReader::read_slowly(const CoreStep& step, size_t& at, size_t limit) const {
    if (!trace_.has_more(at, limit)) return no_code;
    const i32 literal = trace_.read_literal(at, limit);
    const Code code = game_.code(literal);
    if (code == no_code) {
        const std::string variable = std::to_string(std::abs(literal));
        trace_.wrong(step.literals, "has variable " + variable + ", which is not in the prefix", "unknown-variable");
    }
    return code;
}

__attribute__((noinline)) Code LiteralReader::read_and_cache(const CoreStep& step, size_t at, size_t limit,
                                                             Token& place, u64 bytes) const {
    const bool whole = limit - at <= sizeof bytes;
    const Code code = read_slowly(step, at, limit);
    if (whole && code != no_code) place = {bytes, code};
    return code;
}

template <class Lanes, bool binary, class Add> void LiteralReader::each_token(const CoreStep& step, Add add) {
    const u8* const file = trace_.file.begin();
    const u8 *token = file + step.literals, *const end = token + step.length;
    if (size_t(trace_.file.end() - end) >= block_bytes) {
        Token* const cache = cache_.begin();
        const unsigned shift = shift_;
        for (const u8* block = token; block < end; block += block_bytes) {
            u64 last_bytes = Lanes::at_most(block, binary ? 0x7f : ' ');
            if (size_t(end - block) < block_bytes) last_bytes &= (u64{1} << (end - block)) - 1;
            for (; last_bytes; last_bytes &= last_bytes - 1) {
                const u8* const next = block + lowest_bit(last_bytes) + 1;
                // A token of more than 8 bytes gives a key that is never stored.
                const u64 bytes = Lanes::first_bytes(load_word(token), std::min<size_t>(next - token, 8));
                Token& known = cache[bytes * 0x9e3779b97f4a7c15 >> shift];
                if (__builtin_expect(known.bytes == bytes, true)) {
                    add(known.code);
                } else if (const Code code = read_and_cache(step, token - file, next - file, known, bytes);
                           code != no_code) {
                    add(code);
                }
                token = next;
            }
        }
    }
    size_t at = token - file;
    for (Code code; (code = read_slowly(step, at, end - file)) != no_code;) add(code);
}

template <class Lanes, bool binary> void LiteralReader::read_with(const CoreStep& step, Buffer<Word>& words) {
    if (step.length < (binary ? 2 : 4) * game_.words()) {
        Collector::Inserter inserter = collector_.open();
        each_token<Lanes, binary>(step, [&](Code code) { inserter.add(code); });
        return collector_.close(inserter, words);
    }
    // With a literal or more to a word, it pays to mark bytes, as no token then waits for the one before.
    marks_.resize(block_bytes * game_.words(), 0);
    u8* marks = marks_.begin();
    each_token<Lanes, binary>(step, [marks](Code code) { marks[code.raw()] = 1; });
    Word* out = words.room(game_.words() + 1);
    for (u32 index = 0, count = u32(game_.words()); index < count; ++index, marks += block_bytes) {
        const u64 bits = Lanes::equal(marks, 1);
        std::memset(marks, 0, block_bytes);
        *out = {bits, index};
        out += bits != 0;
    }
    words.end_at(out);
}

template <bool binary>
RESQU_VECTOR_CODE __attribute__((flatten)) void LiteralReader::read_by_vectors(const CoreStep& step,
                                                                               Buffer<Word>& words) {
    read_with<VectorLanes, binary>(step, words);
}

void LiteralReader::read(const CoreStep& step, Buffer<Word>& words) {
    if (trace_.tuning.vector) {
        trace_.is_binary() ? read_by_vectors<true>(step, words) : read_by_vectors<false>(step, words);
    } else {
        trace_.is_binary() ? read_with<PortableLanes, true>(step, words) : read_with<PortableLanes, false>(step, words);
    }
}

}  // namespace resqu
