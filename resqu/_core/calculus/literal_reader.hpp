// Reads the literals of the core's steps. Most of an extraction's time is spent here.
//
// No number is parsed twice: a token's bytes are the key of a cache that holds its code. A miss goes to
// the careful reader in `Trace`, which is also the only place where a bad token is judged.
#pragma once

#include "calculus/game.hpp"
#include "trace/trim.hpp"

namespace resqu {

// One for each thread.
class alignas(128) LiteralReader {
public:
    LiteralReader(const Trace& trace, const Game& game);

    // Appends the step's literals to `words`.
    void read(const CoreStep& step, Buffer<Word>& words);

private:
    struct Token {
        u64 bytes;  // with the byte that ends it
        Code code;
    };

    template <class Lanes, bool binary, class Add> void each_token(const CoreStep& step, Add add);
    template <class Lanes, bool binary> void read_with(const CoreStep& step, Buffer<Word>& words);
    template <bool binary> RESQU_VECTOR_CODE void read_by_vectors(const CoreStep& step, Buffer<Word>& words);
    Code read_slowly(const CoreStep& step, size_t& at, size_t limit) const;
    Code read_and_cache(const CoreStep& step, size_t at, size_t limit, Token& place, u64 bytes) const;

    const Trace& trace_;
    const Game& game_;
    Collector collector_;
    Buffer<u8> marks_;  // by code
    unsigned shift_;
    Buffer<Token> cache_;
};

}  // namespace resqu
