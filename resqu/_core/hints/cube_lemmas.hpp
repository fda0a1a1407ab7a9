// Derives the negation of an initial cube from the negated matrix: the cube satisfies each clause,
// which rules out that clause's selector.
//
// Cubes that follow each other satisfy most clauses by the same literals. So the clauses are taken in
// groups, each with a lemma that names those literals and serves until a cube lacks one of them.
#pragma once

#include "calculus/matrix.hpp"
#include "hints/prover.hpp"

namespace resqu {

class CubeLemmas {
public:
    CubeLemmas(Aig& aig, const Miter& miter, const Matrix& matrix, Prover& prover);

    void prove(u32 slot, Span<Literal> negated_cube);

private:
    // A literal that satisfies a clause of the matrix, and the miter's clause that ties it to the selector.
    struct Witness {
        Literal negated;
        u32 clause, index;
    };
    struct Group {
        Buffer<Witness> witnesses;
        Edge satisfied;         // no selector of the group is true
        u32 definition;         // the slot of: a selector is true, or `satisfied`
        u32 slot;               // of `lemma`
        Buffer<Literal> lemma;  // the negated witnesses, then `satisfied`; empty before the first cube
    };

    bool in_cube(Literal negated) const { return negated.raw() < in_cube_.size() && in_cube_[negated.raw()]; }
    void renew(Group& group);

    const Miter& miter_;
    Prover& prover_;
    std::vector<Group> groups_;
    u32 some_unsatisfied_;  // a slot
    Buffer<bool> in_cube_;  // by negated literal
};

}  // namespace resqu
