// Reads the literals of the core's steps into sets. Much of an extraction's time is spent here.
//
// A resolvent is mostly spelt like the one before it, and an initial cube like the last initial cube. So a
// long step is read as an edit of such a model, and most of its tokens are only compared, a block at a time.
#pragma once

#include "calculus/token_reader.hpp"

namespace resqu {

// One for each thread.
class alignas(128) LiteralReader {
public:
    LiteralReader(const Core& core, const Ranking& ranking);

    // Appends the step's literals to `words`.
    void read(const CoreStep& step, Buffer<Word>& words);
    // Their pages are about to be given back, and reading them would map them again for good.
    void forget_models() { leaf_.text = derived_.text = {}; }

private:
    // A step that was read, and that repeats no literal; or none, if the text is empty.
    struct Model {
        Span<u8> text;
        Buffer<u64> bits;  // of its literals, by word
        size_t tokens = 0;
        u32 failures = 0;  // steps in a row that were not read as edits

        // Appends the set, and tells whether it has a literal for each token.
        bool append_to(Buffer<Word>& words) const;
    };

    template <bool binary> RESQU_VECTOR_CODE void read_by_vectors(const CoreStep& step, Buffer<Word>& words);
    template <class Lanes, bool binary> void read_with(const CoreStep& step, Buffer<Word>& words);
    template <class Lanes, bool binary> void read_by_model(const CoreStep& step, Span<u8> text, Buffer<Word>& words);
    template <class Lanes, bool binary> bool edit(Model& model, const CoreStep& step, Span<u8> text);
    template <class Lanes, bool binary, class Take> size_t read_densely(const CoreStep& step, Span<u8> text, Take take);

    const Core& core_;
    const u32 words_;
    TokenReader tokens_;
    Collector collector_;
    Buffer<u8> marks_;  // by code
    Model leaf_, derived_;
};

}  // namespace resqu
