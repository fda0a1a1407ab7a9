// The hint generators' side of the checker: hint lists, slots for lemmas, and case splits.
//
// The AIG has the miter's numbering. A gate that hints need and the certificate lacks, such as an
// effective literal, joins the CNF as the definition of a fresh variable.
#pragma once

#include "trusted/miter.hpp"
#include "trusted/rup_checker.hpp"

namespace resqu {

// Thrown where the checker refuses a lemma.
struct Refused {};

class Hints {
public:
    Hints(const Aig& aig, const Miter& miter) : aig_(aig), miter_(miter) { clear(); }

    Hints& clear() {
        list_.clear();
        return clause(Miter::constant_clause);
    }
    Hints& clause(Hint hint) {
        list_.push(hint);
        return *this;
    }
    Hints& lemma(u32 slot) { return clause(lemma_flag + slot); }

    // From a gate's operands to the gate, and back.
    Hints& upwards(Edge edge) { return is_gate(edge) ? clause(miter_.gate_clause(edge / 2) + 2) : *this; }
    Hints& downwards(Edge edge) {
        return is_gate(edge) ? clause(miter_.gate_clause(edge / 2)).clause(miter_.gate_clause(edge / 2) + 1) : *this;
    }
    Hints& gate(Edge edge) { return upwards(edge).downwards(edge); }
    // A multiplexer, or whatever less it was simplified to.
    Hints& two_levels(Edge edge) {
        return is_gate(edge) ? gate(aig_.gate(edge / 2).left).gate(aig_.gate(edge / 2).right).gate(edge) : *this;
    }

    Span<Hint> span() const { return list_.span(); }

private:
    bool is_gate(Edge edge) const { return edge / 2 >= aig_.first_gate(); }

    const Aig& aig_;
    const Miter& miter_;
    Buffer<Hint> list_;
};

class Prover {
public:
    // Slots below `reserved` are the caller's.
    Prover(const Aig& aig, Miter& miter, RupChecker& checker, u32 reserved)
        : aig_(aig), miter_(miter), checker_(checker), hints_(aig, miter), slots_(reserved), half_(take_slot()) {}

    u32 take_slot() { return free_slots_.empty() ? slots_++ : free_slots_.pop(); }
    void free_slot(u32 slot) { free_slots_.push(slot); }
    void swap(u32 slot, u32 other) { checker_.swap(slot, other); }

    // An empty list for the next lemma.
    Hints& hints() { return hints_.clear(); }

    void prove(u32 slot, Span<Edge> clause, const Hints& hints) {
        for (u32 node = miter_.cnf.variables(); node < aig_.nodes(); ++node) {
            miter_.cnf.define_and(aig_.gate(node).left, aig_.gate(node).right);
        }
        if (!checker_.derive(slot, clause, hints.span())) throw Refused{};
    }
    void prove(u32 slot, std::initializer_list<Edge> clause, const Hints& hints) {
        prove(slot, Span<Edge>{clause.begin(), clause.size()}, hints);
    }

    // For hints that propagate once `split` has either value.
    void prove_by_cases(u32 slot, Span<Edge> clause, Edge split, const Hints& hints) {
        widened_.assign(clause);
        widened_.push(split);
        prove(half_, widened_.span(), hints);
        widened_hints_.clear().lemma(half_);
        for (Hint hint : hints.span()) widened_hints_.clause(hint);
        prove(slot, clause, widened_hints_);
    }
    void prove_by_cases(u32 slot, std::initializer_list<Edge> clause, Edge split, const Hints& hints) {
        prove_by_cases(slot, Span<Edge>{clause.begin(), clause.size()}, split, hints);
    }

private:
    const Aig& aig_;
    Miter& miter_;
    RupChecker& checker_;
    Hints hints_, widened_hints_{aig_, miter_};
    Buffer<u32> free_slots_;
    u32 slots_, half_;
    Buffer<Edge> widened_;
};

}  // namespace resqu
