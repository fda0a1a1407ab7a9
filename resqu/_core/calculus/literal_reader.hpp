// Reads the literals of the core's steps into sets. Much of an extraction's time is spent here.
//
// No number is parsed twice: a token's bytes are the key of a cache that holds its code. A miss goes to
// the careful reader in `Trace`, which is also the only place where a bad token is judged.
#pragma once

#include "calculus/ranking.hpp"
#include "trace/trim.hpp"

namespace resqu {

// One for each thread, with cache lines of its own.
class alignas(128) LiteralReader {
public:
    LiteralReader(const Trace& trace, const Ranking& ranking);

    // Appends the step's literals to `words`.
    void read(const CoreStep& step, Buffer<Word>& words);

private:
    // Moves `token` past what it reads. Gives `no_code` if there are only blanks.
    Code read_carefully(const CoreStep& step, const u8*& token, const u8* end) const;
    Code read_and_cache(const CoreStep& step, u64 key, const u8* token, const u8* next);

    const Trace& trace_;
    const Ranking& ranking_;
    Collector collector_;
    unsigned shift_;
    // A key includes the byte that ends its token. So the start of a token of more than 8 bytes is none.
    Buffer<u64> keys_;
    Buffer<Code> codes_;
};

}  // namespace resqu
