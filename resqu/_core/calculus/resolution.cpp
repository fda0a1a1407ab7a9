#include "calculus/resolution.hpp"

namespace resqu {

namespace {

constexpr u32 no_rank = ~u32{0};

// Gives the phases of a clause's variables, at ranks that never fall.
class PhaseCursor {
public:
    explicit PhaseCursor(const Clause& clause)
        : literals_(clause.literals.span()), next_(clause.phases.begin()), end_(clause.phases.end()) {}

    u32 next_rank() const { return next_ == end_ ? no_rank : next_->rank; }
    Edge take(u32 rank) {
        if (next_rank() == rank) return next_++->function;
        const unsigned signs = literals_.signs(rank);
        return signs ? Edge::constant(signs & 1) : gone;
    }

private:
    Lookup literals_;
    const Phase *next_, *end_;
};

// The first literal of `set` that `other` lacks, or `no_code`.
Code first_missing(Span<Word> set, Span<Word> other) {
    const Word* next = other.begin();
    for (const Word& word : set) {
        while (next != other.end() && next->index < word.index) ++next;
        const u64 missing = word.bits & ~(next != other.end() && next->index == word.index ? next->bits : 0);
        if (missing) return word.code(lowest_bit(missing));
    }
    return no_code;
}

u32 last_rank(Span<Word> set) { return set[set.size() - 1].code(highest_bit(set[set.size() - 1].bits)).rank(); }

// Keeps the literals of the first `ranks` variables, and appends the others to `rest`.
void split(Buffer<Word>& literals, u32 ranks, Buffer<Word>& rest) {
    const Code cut = Code::of(ranks);
    size_t kept = literals.size();
    while (kept && literals[kept - 1].index > cut.word()) --kept;
    const size_t whole = kept;
    if (kept && literals[kept - 1].index == cut.word()) {
        Word& word = literals[kept - 1];
        if (const u64 high = word.bits & -cut.bit()) rest.push({high, word.index});
        if (!(word.bits &= cut.bit() - 1)) --kept;
    }
    rest.append(literals.span(whole, literals.size()));
    literals.truncate(kept);
}

}  // namespace

bool Clause::is_well_formed() const {
    const Phase* phase = phases.begin();
    bool complete = true;
    each_code(literals.span(), [&](Code code) {
        if (phase != phases.end() && phase->rank == code.rank()) ++phase;
    });
    for (const Word& word : literals) {
        for (u64 bits = in_both_signs(word.bits); bits; bits &= bits - 1) {
            const Phase wanted{word.code(lowest_bit(bits)).rank(), gone};
            complete &= std::binary_search(phases.begin(), phases.end(), wanted,
                                           [](Phase a, Phase b) { return a.rank < b.rank; });
        }
    }
    return is_set(literals.span()) && phase == phases.end() && complete;
}

void ShadowStore::append(const Clause& clause) {
    if (clause.phases.empty()) return literals.append(clause.literals.span());
    const Phase* phase = clause.phases.begin();
    for (Word word : clause.literals) {
        for (; phase != clause.phases.end() && phase->rank / 32 == word.index; ++phase) {
            if (phase->function == gone) {
                word.bits &= ~both_bits(phase->rank);
            } else if (phase->function.is_constant()) {
                word.bits &= ~Code::of(phase->rank, phase->function == true_edge).bit();
            } else {
                phases.push(phase->function);
            }
        }
        if (word.bits) literals.push(word);
    }
}

void Calculus::require_consistent(Span<Word> leaf) const {
    for (const Word& word : leaf) {
        if (const u64 both = in_both_signs(word.bits)) {
            wrong("has no antecedents, but variable " + ranking_.name(word.code(lowest_bit(both)).rank()) +
                  " in both signs");
        }
    }
}

Code Calculus::resolve(const Clause& first, const Clause& second, Clause& resolvent) {
    assert(&resolvent != &first && &resolvent != &second);
    pivots_.clear();
    clashing_.clear();
    resolvent.literals.clear();
    Word* out = resolvent.literals.room(first.literals.size() + second.literals.size());
    const Word *a = first.literals.begin(), *b = second.literals.begin();
    const Word *const a_end = first.literals.end(), *const b_end = second.literals.end();
    while (a != a_end && b != b_end) {
        if (a->index != b->index) {
            *out++ = a->index < b->index ? *a++ : *b++;
            continue;
        }
        Word joined{a->bits | b->bits, a->index};
        if (const u64 clashes = a->bits & negated(b->bits)) {
            note_clashes({clashes, a->index});
            joined.bits &= ~((clashes | negated(clashes)) & ranking_.losers(a->index));
        }
        if (joined.bits) *out++ = joined;
        ++a, ++b;
    }
    while (a != a_end) *out++ = *a++;
    while (b != b_end) *out++ = *b++;
    resolvent.literals.end_at(out);
    if (pivots_.size() != 1 || !clashing_.empty()) check_clashes();
    const Code pivot = pivots_[0];
    merges_.clear();
    resolvent.phases.clear();
    if (clashing_.size() + first.phases.size() + second.phases.size()) merge_phases(first, second, pivot, resolvent);
    assert(resolvent.is_well_formed());
    return pivot;
}

inline void Calculus::note_clashes(Word clashes) {
    const u64 losers = ranking_.losers(clashes.index), winners = clashes.bits & ~losers;
    for (u64 bits = clashes.bits & losers; bits; bits &= bits - 1) pivots_.push(clashes.code(lowest_bit(bits)));
    for (u64 bits = (winners | winners >> 1) & positive_bits; bits; bits &= bits - 1) {
        clashing_.push(clashes.code(lowest_bit(bits)).rank());
    }
}

void Calculus::check_clashes() const {
    if (pivots_.empty()) {
        const std::string only =
            clashing_.empty() ? "" : ", only " + ranking_.winner() + " " + ranking_.name(clashing_[0]);
        wrong("has no pivot: no " + ranking_.loser() + " variable has opposite signs in its antecedents" + only);
    }
    const u32 pivot = pivots_[0].rank();
    if (pivots_.size() > 1) {
        wrong("has two pivots, " + ranking_.name(pivot) + " and " + ranking_.name(pivots_[1].rank()) +
              ", expected one");
    }
    if (!clashing_.empty() && clashing_[0] < pivot) {
        wrong("merges variable " + ranking_.name(clashing_[0]) + ", which is left of pivot " + ranking_.name(pivot),
              "left-merge");
    }
}

void Calculus::merge_phases(const Clause& first, const Clause& second, Code pivot, Clause& resolvent) {
    const Edge pivot_holds = edges_[pivot.rank()] ^ pivot.negated();
    PhaseCursor a(first), b(second);
    clashing_.push(no_rank);
    for (const u32* clash = clashing_.begin();;) {
        const u32 rank = std::min({a.next_rank(), b.next_rank(), *clash});
        if (rank == no_rank) return;
        assert(!ranking_.is_loser(rank));
        clash += *clash == rank;
        const Edge in_first = a.take(rank), in_second = b.take(rank);
        Edge phase = in_first == gone ? in_second : in_first;
        if (in_first != gone && in_second != gone && in_first != in_second) {
            phase = aig_.choose(pivot_holds, in_second, in_first);
            merges_.push({rank, in_first, in_second, phase});
        }
        resolvent.phases.push({rank, phase});
    }
}

void Calculus::reduce(Clause& clause, Clause& reduced) const {
    u32 cut = 0;
    for (size_t i = clause.literals.size(); i-- > 0 && !cut;) {
        const Word word = clause.literals[i];
        if (const u64 losers = word.bits & ranking_.losers(word.index)) cut = word.code(highest_bit(losers)).rank() + 1;
    }
    reduced.literals.clear();
    split(clause.literals, cut, reduced.literals);
    size_t kept = clause.phases.size();
    while (kept && clause.phases[kept - 1].rank >= cut) --kept;
    reduced.phases.assign(clause.phases.span(kept, clause.phases.size()));
    clause.phases.truncate(kept);
    assert(clause.is_well_formed() && reduced.is_well_formed());
}

void Calculus::restore_printed(Clause& clause, const Clause& reduced, Span<Word> printed) {
    if (same_literals(clause.literals.span(), printed)) return;
    const u32 cut = clause.literals.empty() ? 0 : last_rank(clause.literals.span()) + 1;
    head_.assign(printed);
    tail_.clear();
    split(head_, cut, tail_);
    const bool explained = first_missing(tail_.span(), reduced.literals.span()) == no_code;
    if (!explained || !same_literals(head_.span(), clause.literals.span())) explain_difference(clause, reduced);
    clause.literals.assign(printed);
    each_code(tail_.span(), [&](Code code) {
        if (clause.phases.empty() || clause.phases.back().rank != code.rank()) clause.phases.push({code.rank(), gone});
    });
}

void Calculus::explain_difference(const Clause& clause, const Clause& reduced) const {
    const auto spelt = [&](Code code) { return std::to_string(ranking_.literal(code)); };
    const Code dropped = first_missing(clause.literals.span(), head_.span());
    if (dropped == no_code) {
        const Code added = std::min(first_missing(head_.span(), clause.literals.span()),
                                    first_missing(tail_.span(), reduced.literals.span()));
        wrong("has literal " + spelt(added) + ", which does not follow from its antecedents");
    }
    if (ranking_.is_loser(dropped.rank())) {
        wrong("drops literal " + spelt(dropped) + ", which is " + ranking_.loser() + " and not the pivot");
    }
    const std::string blocker = ranking_.loser() + " " + ranking_.name(last_rank(clause.literals.span()));
    wrong("reduces literal " + spelt(dropped) + ", which is left of " + blocker, "blocked-reduction");
}

}  // namespace resqu
