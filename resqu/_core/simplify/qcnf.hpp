// A formula while it is simplified: clauses with occurrence lists, and the steps that lead back.
//
// Clauses never change. A shorter one is added and the old one removed, so all pass through `add`.
#pragma once

#include <array>
#include <vector>

#include "util/fault.hpp"
#include "util/signed_index.hpp"

namespace resqu::simplify {

using Var = u32;  // rises along the prefix
using ClauseId = u32;

struct Lit : SignedIndex<Lit> {
    Var var() const { return index(); }
};

using Lits = std::vector<Lit>;
constexpr Lit no_lit = Lit::from_raw(~u32{0});

// Lists of literals, end to end.
class LitLists {
public:
    size_t size() const { return ends_.size(); }
    size_t literals() const { return lits_.size(); }
    Span<Lit> operator[](size_t index) const { return lits_.span(index ? ends_[index - 1] : 0, ends_[index]); }
    void push(Lit lit) { lits_.push(lit); }
    void close() { ends_.push(lits_.size()); }
    void add(Span<Lit> lits) {
        lits_.append(lits);
        close();
    }
    void truncate(size_t count) {
        lits_.truncate(count ? ends_[count - 1] : 0);
        ends_.truncate(count);
    }

private:
    Buffer<Lit> lits_;
    Buffer<size_t> ends_;
};

inline Span<Lit> span_of(const Lits& lits) { return {lits.data(), lits.size()}; }

// A set of literals that is emptied in constant time.
class LitSet {
public:
    void clear(size_t variables) {
        stamps_.resize(2 * variables, 0);
        ++now_;
    }
    void insert(Lit lit) { stamps_[lit.raw()] = now_; }
    bool has(Lit lit) const { return stamps_[lit.raw()] == now_; }

private:
    Buffer<u64> stamps_;
    u64 now_ = 0;
};

enum class Technique {
    units,
    reduction,
    pure,
    equivalences,
    subsumption,
    blocked_literals,
    blocked_clauses,
    elimination,
    hidden,
    expansion,
};
constexpr size_t technique_count = size_t(Technique::expansion) + 1;

// The work that each technique may still do, in literals and clauses visited. 0 turns it off.
using Budgets = std::array<i64, technique_count>;

class Qcnf {
public:
    Qcnf(Budgets budgets, Progress* progress) : budgets_(budgets), progress_(progress) {}

    // Variables come in prefix order. Levels are right after `join_blocks`.
    Var add_variable(bool universal);
    Var variables() const { return Var(variables_.size()); }
    bool is_universal(Var var) const { return variables_[var].universal; }
    bool occurs(Var var) const { return count(Lit::of(var)) || count(Lit::of(var, true)); }
    u32 level(Var var) const { return variables_[var].level; }
    bool is_no_later(Lit lit, Lit other) const { return level(lit.var()) <= level(other.var()); }
    // Numbers the blocks anew, without the variables that no longer occur.
    void join_blocks();

    ClauseId clause_ids() const { return ClauseId(clauses_.size()); }
    size_t clause_count() const { return clause_count_; }
    size_t literal_count() const { return literal_count_; }
    bool is_removed(ClauseId id) const { return clauses_[id].removed; }
    // Sorted, so the innermost literal is last. The view ends with the next `add`.
    Span<Lit> clause(ClauseId id) const { return {&lits_[clauses_[id].start], clauses_[id].size}; }
    // A bit for each variable, modulo 64.
    u64 signature(ClauseId id) const { return clauses_[id].signature; }
    u32 count(Lit lit) const { return occurrences_[lit.raw()].count; }
    // Removing a clause leaves it in a list that is being read.
    const std::vector<ClauseId>& occurrences(Lit lit);
    LitLists clauses() const;

    // Drops false and repeated literals, and reduces. Takes no tautology and no satisfied clause.
    void add(Span<Lit> lits);
    void add_all(const LitLists& clauses);
    void remove(ClauseId id);
    void strengthen(ClauseId id, Lit without);
    bool is_refuted() const { return refuted_; }
    bool is_decided() const { return refuted_ || clause_count_ == 0; }

    // Its owner makes the literal true. Call `propagate` before looking at clauses again.
    void assign(Lit lit);
    void propagate();

    // The way back, read last to first: the owner of `lit` makes it true wherever all of `unless` are false.
    void push_witness(Lit lit, Span<Lit> unless = {});
    LitLists& witnesses() { return witnesses_; }

    // The variables whose clauses changed since `technique` last asked.
    std::vector<Var> take_touched(Technique technique);
    void touch_all(Technique technique);
    // Counts additions and removals.
    u64 changes() const { return changes_; }

    // Charges the work from now on to `technique`, and tells whether it may do any.
    bool begin(Technique technique);
    void spend(size_t work) {
        budgets_[size_t(running_)] -= i64(work);
        progress_->report_rarely("simplifying", 0, 0, work);
    }
    bool can_afford(size_t work) const { return i64(work) <= budgets_[size_t(running_)]; }
    bool may_go_on() const { return has_budget(running_) && !is_decided(); }

    // Scratch space for whichever technique runs.
    LitSet& fresh_marks() {
        marks_.clear(variables());
        return marks_;
    }

private:
    struct Variable {
        u32 level;
        Lit value;   // the true literal
        u32 queued;  // a bit for each technique that has it among its touched variables
        bool universal;
    };
    struct Clause {
        size_t start;
        u64 signature;
        u32 size;
        u32 unassigned : 31, removed : 1;
    };
    struct Occurrences {
        std::vector<ClauseId> ids;  // removed clauses too
        u32 count = 0;
    };

    bool has_budget(Technique technique) const { return budgets_[size_t(technique)] > 0; }
    bool normalize(Lits& lits) const;
    void reduce(Lits& lits);
    void touch(Var var, u32 techniques);

    Buffer<Variable> variables_;
    u32 levels_ = 0;
    Buffer<Lit> lits_;
    Buffer<Clause> clauses_;
    std::vector<Occurrences> occurrences_;
    size_t clause_count_ = 0, literal_count_ = 0;
    bool refuted_ = false;
    std::vector<ClauseId> units_, shrunk_;  // what `propagate` has yet to see
    LitLists witnesses_;
    std::array<std::vector<Var>, technique_count> touched_;
    u64 changes_ = 0;
    Budgets budgets_;
    Technique running_ = Technique::units;
    Progress* progress_;
    Lits added_;
    LitSet marks_;
};

}  // namespace resqu::simplify
