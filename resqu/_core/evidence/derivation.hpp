// A refutation of the canonical miter in the making: further gates, and clauses with the hints that they follow by.
//
// Gates are hashed, and the miter's own gates take part. Nothing here is trusted, since what it writes is checked.
#pragma once

#include "trusted/canonical.hpp"
#include "util/id_map.hpp"
#include "util/text.hpp"

namespace resqu {

// A clause that is known to hold: one of a gate's three, or a lemma. `trivial` stands for any tautology.
using Fact = u32;
constexpr Fact trivial = 0, unproved = ~Fact{0};

class Derivation {
public:
    static constexpr Fact first_lemma = Fact{1} << 31, constant_fact = first_lemma, lost_fact = first_lemma + 1,
                          premise_fact = first_lemma + 2;

    explicit Derivation(const CanonicalMiter& miter);

    bool contains(Edge edge) const { return edge.node() < gates_.size(); }
    bool knows(Fact fact) const {
        return fact < first_lemma ? fact <= 3 * gates_.size() && is_gate(fact) : fact - first_lemma < lemmas_.size();
    }
    bool refuted() const { return refutation_ != unproved; }

    Edge conjoin(Edge left, Edge right);
    // Appends the clauses of the edge's gate, if it is one.
    void define(Edge edge, Buffer<Fact>& facts) const;

    // By unit propagation over `facts`, which is quickest if they come in order. Else `unproved`.
    Fact attempt(Span<Edge> clause, Span<Fact> facts);
    // The same, but it throws.
    Fact derive(Span<Edge> clause, Span<Fact> facts);
    Fact derive(std::initializer_list<Edge> clause, std::initializer_list<Fact> facts,
                std::initializer_list<Edge> gates = {});

    // Writes what the empty clause needs, as LRAT. So many variables and clause numbers after the miter's stay unused.
    void write(const Sink& sink, u64 spare_variables, u64 spare_clauses, Progress& progress) const;
    // The same as `carry_over` takes it, for three facts: the constant, the loss and the premise.
    Span<Gate> gates() const { return gates_.span(1 + inputs_, gates_.size()); }
    Buffer<u32> steps() const;

private:
    struct Lemma {
        size_t literals_end, hints_end;
    };

    bool is_gate(Fact fact) const { return fact == trivial || (fact - 1) / 3 > inputs_; }
    Span<Edge> clause_of(Fact fact, Edge (&room)[3]) const;
    Span<Fact> hints_of(size_t lemma) const {
        return hints_.span(lemma ? lemmas_[lemma - 1].hints_end : 0, lemmas_[lemma].hints_end);
    }
    // One table serves all facts: the gates' clauses, and then the lemmas.
    size_t place(Fact fact) const { return fact < first_lemma ? fact : 1 + 3 * gates_.size() + (fact - first_lemma); }
    Buffer<u32> last_uses() const;
    bool propagate(Span<Fact> facts);
    Fact keep(Span<Edge> clause);

    const u32 inputs_;
    const size_t own_nodes_, own_clauses_;
    Buffer<Gate> gates_;  // by node
    IdMap<u32> hashed_;
    Buffer<Lemma> lemmas_;
    Buffer<Edge> literals_;
    Buffer<Fact> hints_;
    Fact refutation_ = unproved;

    Buffer<bool> is_false_, is_needed_;  // by literal
    Buffer<Edge> trail_;                 // the false literals: first those assumed, then one for each of `fired_`
    Buffer<Fact> fired_, gathered_;
};

}  // namespace resqu
