// The hint generators' side of the checker: hint lists, slots for lemmas, and case splits.
//
// The AIG has the miter's numbering. A gate that hints need and the certificate lacks, such as an
// effective literal, joins the CNF as the definition of a fresh variable.
#pragma once

#include "trusted/miter.hpp"
#include "trusted/rup_checker.hpp"

namespace resqu {

inline Literal to_literal(Edge edge) { return Literal::from_raw(edge.raw()); }
inline Edge to_edge(Literal literal) { return Edge::from_raw(literal.raw()); }

// Thrown where the checker refuses a lemma.
struct Refused {};

class Hints {
public:
    Hints(const Aig& aig, const Miter& miter) : aig_(aig), miter_(miter) { clear(); }

    Hints& clear() {
        list_.clear();
        return clause(Miter::constant_clause);
    }
    Hints& add(Hint hint) {
        list_.push(hint);
        return *this;
    }
    Hints& clause(u32 index) { return add(Hint::clause(index)); }
    Hints& lemma(u32 slot) { return add(Hint::lemma(slot)); }

    // From a gate's operands to the gate, and back.
    Hints& upwards(Edge edge) { return aig_.is_gate(edge) ? clause(miter_.gate_clause(edge.node()) + 2) : *this; }
    Hints& downwards(Edge edge) {
        return aig_.is_gate(edge) ? clause(miter_.gate_clause(edge.node())).clause(miter_.gate_clause(edge.node()) + 1)
                                  : *this;
    }
    Hints& gate(Edge edge) { return upwards(edge).downwards(edge); }
    // A multiplexer, or whatever less it was simplified to.
    Hints& two_levels(Edge edge) {
        return aig_.is_gate(edge) ? gate(aig_.gate(edge.node()).left).gate(aig_.gate(edge.node()).right).gate(edge)
                                  : *this;
    }

    Span<Hint> span() const { return list_.span(); }

private:
    const Aig& aig_;
    const Miter& miter_;
    Buffer<Hint> list_;
};

class Prover {
public:
    // Slots below `reserved` are the caller's.
    Prover(const Aig& aig, const Miter& miter, RupChecker& checker, u32 reserved)
        : aig_(aig), miter_(miter), checker_(checker), hints_(aig, miter), slots_(reserved), half_(take_slot()) {}

    u32 take_slot() { return free_slots_.empty() ? slots_++ : free_slots_.pop(); }
    void free_slot(u32 slot) { free_slots_.push(slot); }
    void swap(u32 slot, u32 other) { checker_.swap(slot, other); }

    // An empty list for the next lemma.
    Hints& hints() { return hints_.clear(); }

    void prove(u32 slot, Span<Literal> clause, const Hints& hints) {
        for (u32 node = miter_.cnf.variables(); node < aig_.nodes(); ++node) {
            checker_.define_and(to_literal(aig_.gate(node).left), to_literal(aig_.gate(node).right));
        }
        assert(slot < slots_ && miter_.cnf.variables() == aig_.nodes());
        if (!checker_.derive(slot, clause, hints.span())) throw Refused{};
    }
    void prove(u32 slot, std::initializer_list<Edge> clause, const Hints& hints) {
        prove(slot, to_literals(clause), hints);
    }

    // For hints that propagate once `split` has either value.
    void prove_by_cases(u32 slot, Span<Literal> clause, Edge split, const Hints& hints) {
        widened_.assign(clause);
        widened_.push(to_literal(split));
        prove(half_, widened_.span(), hints);
        widened_hints_.clear().lemma(half_);
        for (Hint hint : hints.span()) widened_hints_.add(hint);
        prove(slot, clause, widened_hints_);
    }
    void prove_by_cases(u32 slot, std::initializer_list<Edge> clause, Edge split, const Hints& hints) {
        prove_by_cases(slot, to_literals(clause), split, hints);
    }

private:
    Span<Literal> to_literals(std::initializer_list<Edge> edges) {
        Literal* const first = converted_.room(edges.size());
        std::transform(edges.begin(), edges.end(), first, to_literal);
        return {first, edges.size()};
    }

    const Aig& aig_;
    const Miter& miter_;
    RupChecker& checker_;
    Hints hints_, widened_hints_{aig_, miter_};
    Buffer<u32> free_slots_;
    u32 slots_, half_;
    Buffer<Literal> converted_, widened_;
};

}  // namespace resqu
