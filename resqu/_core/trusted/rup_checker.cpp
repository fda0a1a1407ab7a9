#include "trusted/rup_checker.hpp"

namespace resqu {

namespace {

constexpr unsigned most_passes = 12;  // keeps the time linear, whatever the hints

}  // namespace

bool RupChecker::derive(u32 slot, Span<Literal> clause, Span<Hint> hints) {
    if (refuted_) return true;
    is_false_.resize(2 * size_t{cnf_.variables()}, false);
    bool tautology = false, known = true;
    trail_.clear();
    used_.clear();
    for (Literal literal : clause) {
        known &= literal.variable() < cnf_.variables();
        if (!known || is_false_[literal.raw()]) continue;
        tautology |= is_false_[(~literal).raw()];
        is_false_[literal.raw()] = true;
        trail_.push(literal);
    }
    const size_t assumed = trail_.size();
    const bool follows = known && (tautology || reaches_conflict(hints));
    for (Literal literal : trail_) is_false_[literal.raw()] = false;
    if (!follows || tautology) return follows;  // a tautology never propagates, so it need not be kept
    Lemma& kept = lemma(slot);
    kept.literals.assign(trail_.span(0, assumed));
    const u32 replaced = std::exchange(kept.id, ++last_id_);
    refuted_ = assumed == 0;
    if (lrat_) write(kept.literals.span(), replaced);
    if (steps_) keep(kept.literals.span());
    return true;
}

bool RupChecker::reaches_conflict(Span<Hint> hints) {
    bool* const is_false = is_false_.begin();
    for (unsigned pass = 0; pass < most_passes; ++pass) {
        const size_t before = trail_.size();
        for (Hint hint : hints) {
            const bool is_lemma = hint.is_lemma();
            if (is_lemma ? hint.slot() >= lemmas_.size() || !lemmas_[hint.slot()].id : hint.index() >= cnf_.size())
                continue;
            size_t open = 0;
            Literal unit{};
            for (Literal literal : is_lemma ? lemmas_[hint.slot()].literals.span() : cnf_[hint.index()]) {
                assert(literal.variable() < cnf_.variables());
                open += !is_false[literal.raw()];
                unit = is_false[literal.raw()] ? unit : literal;
            }
            if (open > 1 || (open == 1 && is_false[(~unit).raw()])) continue;
            if (lrat_ || steps_) used_.push(is_lemma ? Hint::lemma(lemmas_[hint.slot()].id - 1) : hint);
            if (open == 0) return true;
            is_false[(~unit).raw()] = true;
            trail_.push(~unit);
        }
        if (trail_.size() == before) break;
    }
    return false;
}

void RupChecker::write(Span<Literal> clause, u32 replaced) {
    const i64 clauses = i64(cnf_.size());
    lrat_->number(clauses + last_id_);
    for (Literal literal : clause) lrat_->number(to_dimacs(literal));
    lrat_->number(0);
    for (Hint hint : used_) lrat_->number(1 + (hint.is_lemma() ? clauses + hint.slot() : hint.index()));
    lrat_->end_line();
    if (!replaced || refuted_) return;
    lrat_->number(clauses + last_id_);
    lrat_->letter('d');
    lrat_->number(clauses + replaced);
    lrat_->end_line();
}

void RupChecker::keep(Span<Literal> clause) {
    steps_->push(u32(clause.size()));
    for (Literal literal : clause) steps_->push(literal.raw());
    steps_->push(u32(used_.size()));
    for (Hint hint : used_) steps_->push(hint.raw());
}

}  // namespace resqu
