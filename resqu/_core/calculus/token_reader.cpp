#include "calculus/token_reader.hpp"

namespace resqu {

TokenReader::TokenReader(const Trace& trace, const Ranking& ranking)
    : trace_(trace),
      ranking_(ranking),
      shift_(64 - std::min(highest_bit(ranking.ranks() | 1) + 6, 16u)),
      keys_(size_t{1} << (64 - shift_), 0),
      codes_(keys_.size(), no_code) {
    // A free place holds a key that hashes to another one, and so matches no token.
    keys_[0] = 1;
}

Code TokenReader::read_carefully(const CoreStep& step, const u8*& token, const u8* end) const {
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
Code TokenReader::read_and_cache(const CoreStep& step, const u8* token, const u8* next) {
    const size_t size = next - token;
    const u64 key = PortableLanes::first_bytes(load_word(token), size);
    size_t place = place_of(key, shift_);
    if (codes_[place] != no_code) place ^= 1;
    if (keys_[place] == key && codes_[place] != no_code) return codes_[place];
    const Code code = read_carefully(step, token, next);
    if (code != no_code && size <= sizeof key) keys_[place] = key, codes_[place] = code;
    return code;
}

}  // namespace resqu
