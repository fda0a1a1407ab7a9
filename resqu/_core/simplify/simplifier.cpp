#include "simplify/simplifier.hpp"

namespace resqu::simplify {

namespace {

constexpr u32 most_growth = 16;  // in clauses, by one elimination
// A round visits every variable, however little it finds.
constexpr u64 most_round_work = 30000000;
// Being rid of all universal blocks is worth this factor in literals, and each block its share.
constexpr size_t worth_of_blocks = 4;

size_t universal_blocks(const Qcnf& formula) {
    size_t blocks = 0;
    u32 last = 0;
    for (Var var = 0; var < formula.variables(); ++var) {
        if (!formula.is_universal(var) || !formula.occurs(var)) continue;
        blocks += std::exchange(last, formula.level(var)) != formula.level(var);
    }
    return blocks;
}

}  // namespace

void Simplifier::run_cheap_techniques() {
    formula_.propagate();
    if (formula_.begin(Technique::pure)) assign_pure_literals(formula_);
    if (formula_.begin(Technique::subsumption)) subsumption_.run(formula_);
    if (formula_.begin(Technique::equivalences)) substitute_equivalences(formula_);
    if (formula_.begin(Technique::blocked_literals)) eliminate_blocked_literals(formula_);
}

void Simplifier::shrink() {
    for (; round_work_ <= most_round_work; round_work_ += formula_.variables()) {
        const u64 before = formula_.changes();
        formula_.join_blocks();
        run_cheap_techniques();
        if (formula_.begin(Technique::subsumption)) subsumption_.run(formula_);
        if (formula_.begin(Technique::elimination)) eliminate_variables(formula_, growth_);
        if (formula_.changes() > before) continue;
        if (formula_.begin(Technique::hidden)) eliminate_hidden_clauses(formula_);
        if (formula_.changes() > before) continue;
        if (growth_ < most_growth && formula_.begin(Technique::elimination)) {
            growth_ = growth_ ? 2 * growth_ : 2;
            formula_.touch_all(Technique::elimination);
            continue;
        }
        // These go last: they are often halves of gates, which elimination does better with whole.
        if (formula_.begin(Technique::blocked_clauses)) eliminate_blocked_clauses(formula_);
        if (formula_.changes() == before) return;
    }
}

LitLists Simplifier::run() {
    shrink();
    const size_t first_literals = formula_.literal_count(), first_blocks = universal_blocks(formula_);
    size_t kept = 0, literals = first_literals, blocks = first_blocks;
    while (formula_.begin(Technique::expansion)) {
        const std::optional<Var> universal = cheapest_universal(formula_);
        if (!universal) break;
        expansions_.push_back(expand(formula_, *universal));
        shrink();
        const size_t left = universal_blocks(formula_), gone = first_blocks - left;
        const size_t earned = first_literals + (worth_of_blocks - 1) * first_literals * gone / first_blocks;
        if (!formula_.is_decided() && formula_.literal_count() > (left < blocks ? earned : literals)) continue;
        kept = expansions_.size(), literals = formula_.literal_count(), blocks = left;
    }
    if (kept == expansions_.size()) return formula_.clauses();
    LitLists best = std::move(expansions_[kept].clauses);
    formula_.witnesses().truncate(expansions_[kept].witnesses);
    expansions_.resize(kept);
    return best;
}

}  // namespace resqu::simplify
