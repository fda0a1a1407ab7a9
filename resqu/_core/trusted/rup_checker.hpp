// Checks a refutation of a CNF as it streams by. It knows nothing of QBF and trusts no caller: a lemma
// is kept only if its negation propagates to a conflict over the clauses that its hints name.
//
// Hints may be useless or out of order. Those that did propagate are the lemma's hints in LRAT.
#pragma once

#include <vector>

#include "trusted/cnf.hpp"
#include "util/text.hpp"

namespace resqu {

// Names a clause of the CNF by its index, or a lemma by its slot.
class Hint {
public:
    static Hint clause(u32 index) { return Hint(index); }
    static Hint lemma(u32 slot) { return Hint(lemma_flag + slot); }

    bool is_lemma() const { return raw_ >= lemma_flag; }
    u32 raw() const { return raw_; }
    u32 index() const { return assert(!is_lemma()), raw_; }
    u32 slot() const { return assert(is_lemma()), raw_ - lemma_flag; }

private:
    static constexpr u32 lemma_flag = u32{1} << 31;
    explicit Hint(u32 raw) : raw_(raw) {}

    u32 raw_;
};

class RupChecker {
public:
    // `steps` gets the lemmas as `evidence/refutation.hpp` describes them.
    RupChecker(Cnf& cnf, NumberLines* lrat, Buffer<u32>* steps = nullptr) : cnf_(cnf), lrat_(lrat), steps_(steps) {}

    // Adds a gate to the CNF. With `lrat` it is too late for that, since the lemmas are numbered after the CNF.
    void define_and(Literal left, Literal right) {
        if (lrat_) throw std::invalid_argument("a definition after the CNF was written");
        cnf_.define_and(left, right);
    }

    // Tells whether the clause follows. If so it replaces the lemma in `slot`.
    bool derive(u32 slot, Span<Literal> clause, Span<Hint> hints);
    void swap(u32 slot, u32 other) {
        lemma(std::max(slot, other));
        std::swap(lemmas_[slot], lemmas_[other]);
    }
    bool refuted() const { return refuted_; }

private:
    struct Lemma {
        Buffer<Literal> literals;
        u32 id = 0;  // counts from 1, and is 0 while the slot is empty
    };

    Lemma& lemma(u32 slot) {
        if (slot >= lemmas_.size()) lemmas_.resize(size_t{slot} + 1);
        return lemmas_[slot];
    }
    bool reaches_conflict(Span<Hint> hints);
    void write(Span<Literal> clause, u32 replaced);
    void keep(Span<Literal> clause);

    Cnf& cnf_;
    NumberLines* lrat_;
    Buffer<u32>* steps_;
    u32 last_id_ = 0;
    std::vector<Lemma> lemmas_;
    Buffer<bool> is_false_;  // by literal
    Buffer<Literal> trail_;  // the false literals
    Buffer<Hint> used_;      // with the index of a lemma in place of its slot
    bool refuted_ = false;
};

}  // namespace resqu
