// Derives the negation of an initial cube from the negated matrix: the cube satisfies each clause,
// which rules out that clause's selector.
#pragma once

#include "matrix.hpp"
#include "prover.hpp"

namespace resqu {

class CubeLemmas {
public:
    CubeLemmas(const Miter& miter, const Matrix& matrix, Prover& prover) : miter_(miter), prover_(prover) {
        for (size_t index = 0; index < matrix.size(); ++index) {
            if (!matrix.is_tautology(index)) {
                witnesses_.push({true_edge, 0, u32(index)});
                continue;
            }
            Hints& hints = prover.hints();
            for (u32 at = miter.matrix_clause(index); at < miter.matrix_clause(index + 1); ++at) hints.clause(at);
            tautologies_.push(prover.take_slot());
            prover.prove(tautologies_.back(), {miter.selector(index) ^ 1}, hints);
        }
    }

    void prove(u32 slot, Span<Edge> negated_cube) {
        for (Edge edge : negated_cube) {
            if (edge >= in_cube_.size()) in_cube_.resize(size_t{edge} + 1, false);
            in_cube_[edge] = true;
        }
        Hints& hints = prover_.hints();
        for (u32 tautology : tautologies_) hints.lemma(tautology);
        for (Witness& witness : witnesses_) {
            if (!witness.clause || !holds(witness.literal)) find(witness);
            hints.clause(witness.clause);
        }
        for (Edge edge : negated_cube) in_cube_[edge] = false;
        prover_.prove(slot, negated_cube, hints.clause(miter_.matrix_clause(miter_.matrix_size())));
    }

private:
    // What satisfied a clause of the matrix last time is likely to do so again.
    struct Witness {
        Edge literal;  // negated, as in the miter's clause
        u32 clause, index;
    };

    bool holds(Edge negated) const { return negated < in_cube_.size() && in_cube_[negated]; }

    void find(Witness& witness) const {
        for (u32 at = miter_.matrix_clause(witness.index); at < miter_.matrix_clause(witness.index + 1); ++at) {
            for (Literal literal : miter_.cnf[at]) {
                if (holds(literal)) witness = {literal, at, witness.index};
            }
        }
    }

    const Miter& miter_;
    Prover& prover_;
    Buffer<Witness> witnesses_;
    Buffer<u32> tautologies_;  // the slots of the lemmas that rule their selectors out
    Buffer<bool> in_cube_;     // by negated literal
};

}  // namespace resqu
