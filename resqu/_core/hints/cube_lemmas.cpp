#include "hints/cube_lemmas.hpp"

namespace resqu {

namespace {

constexpr size_t group_size = 32;

}  // namespace

CubeLemmas::CubeLemmas(Aig& aig, const Miter& miter, const Matrix& matrix, Prover& prover)
    : miter_(miter), prover_(prover), some_unsatisfied_(prover.take_slot()) {
    Hints to_selectors(aig, miter);
    for (size_t index = 0; index < matrix.size(); ++index) {
        if (matrix.is_tautology(index)) {
            Hints& hints = prover.hints();
            for (u32 at = miter.matrix_clause(index); at < miter.matrix_clause(index + 1); ++at) hints.clause(at);
            const u32 slot = prover.take_slot();
            prover.prove(slot, {~to_edge(miter.selector(index))}, hints);
            to_selectors.lemma(slot);
            continue;
        }
        if (groups_.empty() || groups_.back().witnesses.size() == group_size) {
            groups_.push_back({{}, true_edge, prover.take_slot(), prover.take_slot(), {}});
        }
        groups_.back().witnesses.push({to_literal(no_edge), 0, u32(index)});
    }
    Buffer<Literal> unsatisfied, clause;
    Buffer<Edge> gates;
    for (Group& group : groups_) {
        Hints& hints = prover.hints();
        clause.clear();
        for (const Witness& witness : group.witnesses) {
            clause.push(miter.selector(witness.index));
            gates.push(group.satisfied = aig.conjoin(group.satisfied, ~to_edge(clause.back())));
            hints.upwards(group.satisfied);
        }
        clause.push(to_literal(group.satisfied));
        prover.prove(group.definition, clause.span(), hints);
        while (!gates.empty()) to_selectors.downwards(gates.pop());
        unsatisfied.push(~to_literal(group.satisfied));
    }
    prover.prove(some_unsatisfied_, unsatisfied.span(), to_selectors.clause(miter.matrix_clause(matrix.size())));
}

void CubeLemmas::prove(u32 slot, Span<Literal> negated_cube) {
    for (Literal literal : negated_cube) {
        if (literal.raw() >= in_cube_.size()) in_cube_.resize(size_t{literal.raw()} + 1, false);
        in_cube_[literal.raw()] = true;
    }
    const auto holds = [&](Literal negated) { return in_cube(negated); };
    for (Group& group : groups_) {
        if (group.lemma.empty() || !std::all_of(group.lemma.begin(), group.lemma.end() - 1, holds)) renew(group);
    }
    for (Literal literal : negated_cube) in_cube_[literal.raw()] = false;
    Hints& hints = prover_.hints();
    for (const Group& group : groups_) hints.lemma(group.slot);
    prover_.prove(slot, negated_cube, hints.lemma(some_unsatisfied_));
}

void CubeLemmas::renew(Group& group) {
    Hints& hints = prover_.hints();
    group.lemma.clear();
    for (Witness& witness : group.witnesses) {
        const u32 end = miter_.matrix_clause(witness.index + 1);
        for (u32 at = miter_.matrix_clause(witness.index); at < end && !in_cube(witness.negated); ++at) {
            for (Literal literal : miter_.cnf[at]) {
                if (in_cube(literal)) witness = {literal, at, witness.index};
            }
        }
        if (!in_cube(witness.negated)) throw Refused{};
        hints.clause(witness.clause);
        if (std::find(group.lemma.begin(), group.lemma.end(), witness.negated) == group.lemma.end()) {
            group.lemma.push(witness.negated);
        }
    }
    group.lemma.push(to_literal(group.satisfied));
    prover_.prove(group.slot, group.lemma.span(), hints.lemma(group.definition));
}

}  // namespace resqu
