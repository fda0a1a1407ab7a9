#include "calculus/matrix.hpp"

#include <stdexcept>

namespace resqu {

namespace {

// Afterwards bit i of row j is what bit j of row i was.
void transpose(u64* rows) {
    u64 mask = 0xffffffff;
    for (unsigned width = 32; width; width /= 2, mask ^= mask << width) {
        for (unsigned start = 0; start < 64; start += 2 * width) {
            for (unsigned i = start; i < start + width; ++i) {
                const u64 swapped = (rows[i] >> width ^ rows[i + width]) & mask;
                rows[i] ^= swapped << width;
                rows[i + width] ^= swapped;
            }
        }
    }
}

}  // namespace

Matrix::Matrix(const Ranking& ranking, Span<i32> literals)
    : starts_(1, 0), by_hash_(ranking.cubes() ? 0 : std::count(literals.begin(), literals.end(), 0)) {
    Collector collector(ranking.words());
    Collector::Inserter inserter = collector.open();
    Buffer<Word> words;
    for (i32 literal : literals) {
        if (literal != 0) {
            const Code code = ranking.code(literal);
            if (code == no_code) throw std::invalid_argument("a variable of the matrix is not in the prefix");
            inserter.add(code);
            continue;
        }
        words.clear();
        collector.close(inserter, words);
        inserter = collector.open();
        if (!ranking.cubes()) by_hash_.find_or_add(key_of(words.span()), [&] { return size(); });
        each_code(words.span(), [&](Code code) { codes_.push(code); });
        starts_.push(codes_.size());
        tautologies_.push(std::any_of(words.begin(), words.end(), [](Word word) { return in_both_signs(word.bits); }));
    }
}

size_t Matrix::find(Span<Word> literals) const {
    assert(is_set(literals));
    const auto* entry = by_hash_.find(key_of(literals));
    return entry ? entry->value : no_clause;
}

u64 Matrix::key_of(Span<Word> literals) const {
    u64 hash = 0;
    for (const Word& word : literals) {
        hash = (hash ^ hash >> 29 ^ word.index) * 0xbf58476d1ce4e5b9 + word.bits;
        hash = (hash ^ hash >> 31) * 0x94d049bb133111eb;
    }
    for (u64 key = hash | 1;; key += 2) {
        const auto* entry = by_hash_.find(key);
        if (!entry || has_literals(entry->value, literals)) return key;
    }
}

bool Matrix::has_literals(size_t index, Span<Word> literals) const {
    const Span<Code> codes = clause(index);
    size_t seen = 0;
    bool same = true;
    each_code(literals, [&](Code code) { same &= seen < codes.size() && codes[seen++] == code; });
    return same && seen == codes.size();
}

// Until the flush, each run of 64 places holds one word of every cube.
void CubeCheck::add(Span<Word> cube, size_t offset) {
    for (const Word& word : cube) holders_[64 * word.index + offsets_.size()] = word.bits;
    offsets_.push(offset);
    if (offsets_.size() == 64) flush();
}

void CubeCheck::flush() {
    if (offsets_.empty()) return;
    for (size_t start = 0; start < holders_.size(); start += 64) transpose(&holders_[start]);
    u64 candidates = ~u64{0} >> (64 - offsets_.size());
    size_t bad_cube = 0, missed = no_clause;
    for (size_t index = 0; index < matrix_.size(); ++index) {
        u64 failing = candidates;
        for (Code code : matrix_.clause(index)) failing &= ~holders_[code.raw()];
        if (!failing || matrix_.is_tautology(index)) continue;
        bad_cube = offsets_[lowest_bit(failing)];
        missed = index;
        candidates &= (failing & -failing) - 1;  // only an earlier cube makes a better report
    }
    offsets_.clear();
    std::fill(holders_.begin(), holders_.end(), 0);
    if (missed == no_clause) return;
    const std::string clause = "clause " + std::to_string(missed + 1) + " of the formula";
    trace_.wrong(bad_cube, "is an initial cube, but does not satisfy " + clause, "bad-cube");
}

}  // namespace resqu
