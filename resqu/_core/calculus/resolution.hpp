// The rules of long-distance Q-resolution, and the phase functions that go with them.
#pragma once

#include "aig/aig.hpp"
#include "calculus/ranking.hpp"
#include "trace/trace.hpp"

namespace resqu {

// The phase of a literal that is still printed, though extraction has reduced it.
constexpr Edge gone = no_edge;

// The sign that a winner's variable takes in a clause: true for positive, or a function of earlier pivots.
struct Phase {
    u32 rank;
    Edge function;
};

struct Clause {
    Buffer<Word> literals;  // as printed
    Buffer<Phase> phases;   // by rank, for at least the variables that are merged or gone

    // The invariant: each variable in both signs has a phase, and each phase a variable.
    bool is_well_formed() const;
};

// How a variable's phases in two antecedents became one. The first antecedent counts where its
// literal of the pivot is false.
struct Merge {
    u32 rank;
    Edge first, second, merged;
};

// A shadow clause, or part of one: no literal is gone, and a variable in both signs stands for its
// effective literal, whose phase is the next in `phases`.
struct Shadow {
    Span<Word> literals;
    Span<Edge> phases;

    // Calls `visit(rank, phase)` for each variable.
    template <class Visit> void each(Visit visit) const {
        const Edge* phase = phases.begin();
        for (const Word& word : literals) each_in(word, phase, visit);
    }
    template <class Visit> static void each_in(Word word, const Edge*& phase, Visit visit) {
        const u64 merged = in_both_signs(word.bits);
        for (u64 bits = word.bits & ~(merged << 1); bits; bits &= bits - 1) {
            const unsigned bit = lowest_bit(bits);
            visit(word.code(bit).rank(), merged >> bit & 1 ? *phase++ : Edge::constant(!word.code(bit).negated()));
        }
    }
};

struct ShadowStore {
    Buffer<Word> literals;
    Buffer<Edge> phases;

    void append(const Clause& clause);
    Shadow assign(const Clause& clause) {
        literals.clear();
        phases.clear();
        append(clause);
        return {literals.span(), phases.span()};
    }
};

// Applies the rules to one step at a time, and throws where the step breaks one.
class Calculus {
public:
    // `edges` has, at their ranks, the loser's variables in `aig`.
    Calculus(const Trace& trace, const Ranking& ranking, Aig& aig, Span<Edge> edges)
        : trace_(trace), ranking_(ranking), aig_(aig), edges_(edges) {}

    // The step that messages will name.
    void turn_to(size_t offset) { offset_ = offset; }

    void require_consistent(Span<Word> leaf) const;
    // Gives the pivot's literal in `first`.
    Code resolve(const Clause& first, const Clause& second, Clause& resolvent);
    Span<Merge> merges() const { return merges_.span(); }

    // Moves the literals right of all the loser's into `reduced`.
    void reduce(Clause& clause, Clause& reduced) const;
    // Makes the reduced `clause` what the step prints; what that has of `reduced` is gone.
    void restore_printed(Clause& clause, const Clause& reduced, Span<Word> printed);

private:
    void note_clashes(Word clashes);
    void check_clashes() const;
    void merge_phases(const Clause& first, const Clause& second, Code pivot, Clause& resolvent);
    [[noreturn]] void explain_difference(const Clause& clause, const Clause& reduced) const;
    [[noreturn]] void wrong(const std::string& what, const char* cause = "") const {
        trace_.wrong(offset_, what, cause);
    }

    const Trace& trace_;
    const Ranking& ranking_;
    Aig& aig_;
    Span<Edge> edges_;
    size_t offset_ = 0;
    Buffer<Code> pivots_;
    Buffer<u32> clashing_;  // the ranks of the winner's variables that the step merges
    Buffer<Merge> merges_;
    Buffer<Word> head_, tail_;  // of the printed literals: up to the last of the loser's, and after it
};

}  // namespace resqu
