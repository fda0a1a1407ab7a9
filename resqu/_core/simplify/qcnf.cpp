#include "simplify/qcnf.hpp"

namespace resqu::simplify {

namespace {

constexpr u32 bit(Technique technique) { return u32{1} << u32(technique); }

// The techniques that go by touched variables.
constexpr u32 watchers = bit(Technique::pure) | bit(Technique::blocked_literals) | bit(Technique::blocked_clauses) |
                         bit(Technique::elimination) | bit(Technique::hidden);
constexpr size_t most_variables = (size_t{1} << 31) - 1, most_clauses = ~ClauseId{0};

}  // namespace

Var Qcnf::add_variable(bool universal) {
    if (variables() >= most_variables) throw Fault{Fault::too_large, "too many variables to simplify"};
    variables_.push({levels_, no_lit, 0, universal});
    occurrences_.resize(2 * variables_.size());
    return variables() - 1;
}

void Qcnf::join_blocks() {
    u32 levels = 0;
    bool universal = false;
    for (Var var = 0; var < variables(); ++var) {
        if (!occurs(var)) continue;
        if (levels == 0 || is_universal(var) != universal) ++levels;
        universal = is_universal(var);
        variables_[var].level = levels;
    }
    if (std::exchange(levels_, levels) == levels) return;
    for (Var var = 0; var < variables(); ++var) touch(var, watchers);
}

const std::vector<ClauseId>& Qcnf::occurrences(Lit lit) {
    auto& [ids, count] = occurrences_[lit.raw()];
    spend(1 + ids.size());
    if (ids.size() > count) {
        ids.erase(std::remove_if(ids.begin(), ids.end(), [&](ClauseId id) { return is_removed(id); }), ids.end());
    }
    assert(ids.size() == count);
    return ids;
}

LitLists Qcnf::clauses() const {
    LitLists all;
    if (refuted_) all.close();
    for (ClauseId id = 0; id < clause_ids() && !refuted_; ++id) {
        if (!is_removed(id)) all.add(clause(id));
    }
    return all;
}

// False if the clause is satisfied or a tautology.
bool Qcnf::normalize(Lits& lits) const {
    std::sort(lits.begin(), lits.end());
    size_t kept = 0;
    for (Lit lit : lits) {
        const Lit value = variables_[lit.var()].value, last = kept ? lits[kept - 1] : no_lit;
        if (value == lit || last == ~lit) return false;
        if (value != ~lit && last != lit) lits[kept++] = lit;
    }
    lits.resize(kept);
    return true;
}

// Universal reduction. Where the clause is false up to its last existential, the universals after it follow suit.
void Qcnf::reduce(Lits& lits) {
    size_t kept = lits.size();
    while (kept && is_universal(lits[kept - 1].var())) --kept;
    const size_t work = (lits.size() - kept) * kept;
    if (!has_budget(Technique::reduction) || i64(work) > budgets_[size_t(Technique::reduction)]) return;
    budgets_[size_t(Technique::reduction)] -= i64(work);
    for (; lits.size() > kept; lits.pop_back()) push_witness(~lits.back(), {lits.data(), kept});
}

void Qcnf::add(Span<Lit> lits) {
    added_.assign(lits.begin(), lits.end());
    if (refuted_ || !normalize(added_)) return;
    reduce(added_);
    ++changes_;
    if (added_.empty()) {
        refuted_ = true;
        return;
    }
    if (clauses_.size() >= most_clauses) throw Fault{Fault::too_large, "too many clauses to simplify"};
    const ClauseId id = clause_ids();
    u64 signature = 0;
    for (Lit lit : added_) {
        signature |= u64{1} << lit.var() % 64;
        occurrences_[lit.raw()].ids.push_back(id);
        ++occurrences_[lit.raw()].count;
        touch(lit.var(), watchers);
    }
    clauses_.push({lits_.size(), signature, u32(added_.size()), u32(added_.size()), false});
    lits_.append(span_of(added_));
    ++clause_count_;
    literal_count_ += added_.size();
    if (added_.size() == 1) units_.push_back(id);
    spend(2 * added_.size());
}

void Qcnf::add_all(const LitLists& clauses) {
    std::vector<u32> counts(occurrences_.size(), 0);
    for (size_t index = 0; index < clauses.size(); ++index) {
        for (Lit lit : clauses[index]) ++counts[lit.raw()];
    }
    for (size_t raw = 0; raw < counts.size(); ++raw) occurrences_[raw].ids.reserve(counts[raw]);
    for (size_t index = 0; index < clauses.size(); ++index) add(clauses[index]);
}

void Qcnf::remove(ClauseId id) {
    assert(!is_removed(id));
    clauses_[id].removed = true;
    for (Lit lit : clause(id)) {
        --occurrences_[lit.raw()].count;
        touch(lit.var(), watchers);
    }
    ++changes_;
    --clause_count_;
    literal_count_ -= clause(id).size();
    spend(clause(id).size());
}

void Qcnf::strengthen(ClauseId id, Lit without) {
    Lits rest;
    for (Lit lit : clause(id)) {
        if (lit != without) rest.push_back(lit);
    }
    remove(id);
    add(span_of(rest));
}

void Qcnf::assign(Lit lit) {
    assert(variables_[lit.var()].value == no_lit);
    push_witness(lit);
    variables_[lit.var()].value = lit;
    for (ClauseId id : occurrences(lit)) remove(id);
    for (ClauseId id : occurrences(~lit)) {
        // A long clause waits, since it would otherwise be copied once for each literal that it loses.
        if (--clauses_[id].unassigned <= 4) {
            strengthen(id, ~lit);
        } else if (clauses_[id].unassigned + 1u == clauses_[id].size) {
            shrunk_.push_back(id);
        }
    }
}

void Qcnf::propagate() {
    const Technique caller = std::exchange(running_, Technique::units);
    while (!units_.empty() || !shrunk_.empty()) {
        while (!units_.empty()) {
            const ClauseId id = units_.back();
            units_.pop_back();
            if (!is_removed(id) && may_go_on() && !is_universal(clause(id)[0].var())) assign(clause(id)[0]);
        }
        for (ClauseId id : std::exchange(shrunk_, {})) {
            if (!is_removed(id)) strengthen(id, no_lit);
        }
    }
    running_ = caller;
}

void Qcnf::push_witness(Lit lit, Span<Lit> unless) {
    witnesses_.push(lit);
    for (Lit other : unless) {
        assert(other != ~lit && is_no_later(other, lit));
        if (other != lit) witnesses_.push(other);
    }
    witnesses_.close();
}

void Qcnf::touch(Var var, u32 techniques) {
    for (u32 missing = techniques & ~variables_[var].queued; missing; missing &= missing - 1) {
        touched_[__builtin_ctz(missing)].push_back(var);
    }
    variables_[var].queued |= techniques;
}

void Qcnf::touch_all(Technique technique) {
    for (Var var = 0; var < variables(); ++var) touch(var, bit(technique));
}

std::vector<Var> Qcnf::take_touched(Technique technique) {
    std::vector<Var> taken;
    for (Var var : std::exchange(touched_[size_t(technique)], {})) {
        variables_[var].queued &= ~bit(technique);
        if (occurs(var)) taken.push_back(var);
    }
    spend(taken.size());
    return taken;
}

bool Qcnf::begin(Technique technique) {
    running_ = technique;
    return may_go_on();
}

}  // namespace resqu::simplify
