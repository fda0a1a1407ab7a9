#include "calculus/literal_reader.hpp"

namespace resqu {

namespace {

// In tokens of the usual size: what an edit costs, and the least step or rest of one that is worth editing.
template <bool binary> constexpr size_t token_bytes = binary ? 2 : 4;
constexpr size_t tokens_per_edit = 8, least_step = 24, least_rest = 6;
constexpr size_t spare_edits = 6;
constexpr u32 patience = 8;  // after so many failures in a row, only every such step tries an edit

// Where the token ends, or null if it has more than 8 bytes.
template <bool binary> const u8* after_token(const u8* token) {
    const u64 ends = bytes_at_most(load_word(token), last_byte<binary>);
    return ends ? token + lowest_bit(ends) / 8 + 1 : nullptr;
}

// The size of the whole tokens that two texts start with, within their first `most` bytes.
template <class Lanes, bool binary> size_t shared_tokens(const u8* text, const u8* other, size_t most) {
    size_t common = 0, more = block_bytes;
    while (more == block_bytes && common < most) common += more = Lanes::common_start(text + common, other + common);
    common = std::min(common, most);
    if (common >= 8) {
        const u64 ends = bytes_at_most(load_word(text + common - 8), last_byte<binary>);
        if (ends) return common - 7 + highest_bit(ends) / 8;
    }
    while (common && text[common - 1] > last_byte<binary>) --common;
    return common;
}

}  // namespace

LiteralReader::LiteralReader(const Core& core, const Ranking& ranking)
    : core_(core),
      words_(u32(ranking.words())),
      tokens_(core.trace, ranking),
      collector_(words_),
      marks_(block_bytes * words_, 0) {
    for (Model* model : {&leaf_, &derived_}) model->bits.resize(words_, 0);
}

inline bool LiteralReader::Model::append_to(Buffer<Word>& words) const {
    size_t literals = 0;
    Word* out = words.room(bits.size() + 1);
    const Span<u64> dense = bits.span();
    for (u32 index = 0; index < dense.size(); ++index) {
        const u64 word = dense[index];
        *out = {word, index};
        out += word != 0;
        literals += count_bits(word);
    }
    words.end_at(out);
    return literals == tokens;
}

// With a literal or more to a word, it pays to mark bytes, as no token then waits for the one before. Calls
// `take(index, bits)` for every word, and gives the number of tokens.
template <class Lanes, bool binary, class Take>
size_t LiteralReader::read_densely(const CoreStep& step, Span<u8> text, Take take) {
    u8* marks = marks_.begin();
    const auto mark = [marks](Code code) { marks[code.raw()] = 1; };
    const size_t count = tokens_.each<Lanes, binary>(step, text.begin(), text.end(), mark);
    for (u32 index = 0, words = words_; index < words; ++index, marks += block_bytes) {
        take(index, Lanes::equal(marks, 1));
        std::memset(marks, 0, block_bytes);
    }
    return count;
}

// Skips what the two texts share, and flips the bit of each token that only one has. However the texts
// are aligned, that leaves the literals which the step has an odd number of times. Gives up, with the
// model spoilt, if they differ too much.
template <class Lanes, bool binary> bool LiteralReader::edit(Model& model, const CoreStep& step, Span<u8> text) {
    const u8 *old = model.text.begin(), *token = text.begin(), *const old_end = model.text.end();
    u64* const bits = model.bits.begin();
    const auto flip = [bits](Code code) { bits[code.word()] ^= code.bit(); };
    size_t tokens = model.tokens;
    for (size_t edits = 0;; ++edits) {
        const size_t left = std::min(old_end - old, text.end() - token);
        const size_t shared = shared_tokens<Lanes, binary>(token, old, left);
        old += shared, token += shared;
        if (left - shared <= least_rest * token_bytes<binary>) break;
        const size_t affordable = spare_edits + (token - text.begin()) / (tokens_per_edit * token_bytes<binary>);
        const u8 *const old_next = after_token<binary>(old), *const next = after_token<binary>(token);
        if (edits > affordable || !old_next || !next) return false;
        const Code was = tokens_.code_of<Lanes>(step, old, old_next), is = tokens_.code_of<Lanes>(step, token, next);
        if (was == no_code || is == no_code) return false;
        const bool is_in_model = bits[is.word()] & both_bits(is.rank());
        if (is_in_model) flip(was), old = old_next, --tokens;
        if (!is_in_model || equal_up_to_sign(was, is)) flip(is), token = next, ++tokens;
    }
    tokens -= tokens_.each<Lanes, binary>(step, old, old_end, flip);
    model.tokens = tokens + tokens_.each<Lanes, binary>(step, token, text.end(), flip);
    return true;
}

template <class Lanes, bool binary>
void LiteralReader::read_by_model(const CoreStep& step, Span<u8> text, Buffer<Word>& words) {
    Model& model = core_.antecedents(step).empty() ? leaf_ : derived_;
    const size_t start = words.size();
    const bool tries = !model.text.empty() && (model.failures < patience || model.failures % patience == 0);
    if (tries && edit<Lanes, binary>(model, step, text) && model.append_to(words)) {
        model.text = text;
        model.failures = 0;
        return;
    }
    words.truncate(start);
    ++model.failures;
    model.tokens = read_densely<Lanes, binary>(step, text, [&](u32 index, u64 bits) { model.bits[index] = bits; });
    model.text = model.append_to(words) ? text : Span<u8>{};
}

template <class Lanes, bool binary> void LiteralReader::read_with(const CoreStep& step, Buffer<Word>& words) {
    const Span<u8> file = core_.trace.file, text{file.begin() + step.literals, step.length};
    const bool is_last = size_t(file.end() - text.end()) < block_bytes;
    const size_t tokens = text.size() / token_bytes<binary>;
    if (is_last || tokens < words_) {
        Collector::Inserter inserter = collector_.open();
        const auto add = [&](Code code) { inserter.add(code); };
        is_last ? tokens_.each_carefully(step, text.begin(), text.end(), add)
                : tokens_.each<Lanes, binary>(step, text.begin(), text.end(), add);
        collector_.close(inserter, words);
    } else if (tokens < least_step) {
        Word* out = words.room(words_ + 1);
        read_densely<Lanes, binary>(step, text, [&](u32 index, u64 bits) { *out = {bits, index}, out += bits != 0; });
        words.end_at(out);
    } else {
        read_by_model<Lanes, binary>(step, text, words);
    }
}

template <bool binary>
RESQU_VECTOR_CODE __attribute__((flatten)) void LiteralReader::read_by_vectors(const CoreStep& step,
                                                                               Buffer<Word>& words) {
    read_with<VectorLanes, binary>(step, words);
}

void LiteralReader::read(const CoreStep& step, Buffer<Word>& words) {
    const Trace& trace = core_.trace;
    if (trace.tuning.vector) {
        trace.is_binary() ? read_by_vectors<true>(step, words) : read_by_vectors<false>(step, words);
    } else {
        trace.is_binary() ? read_with<PortableLanes, true>(step, words) : read_with<PortableLanes, false>(step, words);
    }
}

}  // namespace resqu
