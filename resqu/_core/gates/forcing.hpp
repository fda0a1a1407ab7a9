// When a goal forces a literal: the goal is then false unless the literal holds, however the open inputs go.
//
// This is the cofactor in negation normal form that Akshay and others take for a Skolem function ("What's
// Hard about Boolean Functional Synthesis?", CAV 2018), less all that does not bear on the literal.
#pragma once

#include "aig/substitution.hpp"

namespace resqu {

class Forcing {
public:
    Forcing(Aig& aig, Edge goal);

    const Aig& aig() const { return aig_; }
    // Puts a function in place of an input, or leaves it open with `no_edge`. At first it stands for itself.
    void set(Edge input, Edge function);
    // Over the inputs that are not open.
    Edge condition(Edge literal);

private:
    // A conjunction as a list that starts at the goal's end, so that literals share their common start.
    struct Link {
        Edge conjunct;
        u32 next;
    };
    static constexpr u32 never = 0, always = 1;  // as lists

    Span<Edge> readers(Edge edge) const;
    u32 list_for(Edge edge);
    u32 extended(Edge conjunct, u32 list);
    Edge conjunction(u32 list);
    Edge hopeless(Edge edge);

    Aig& aig_;
    const Edge goal_;
    Buffer<u32> first_readers_;  // by edge of the negation normal form: its place in `readers_`
    Buffer<Edge> readers_, above_;
    Buffer<Edge> functions_;
    Buffer<u32> lists_;  // by edge: when it needs the literal
    Buffer<Link> links_;
    Substitution optimistic_{aig_};
};

}  // namespace resqu
