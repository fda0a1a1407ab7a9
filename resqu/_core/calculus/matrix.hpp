// The formula's clauses, and the two checks of a proof's leaves against them.
#pragma once

#include "calculus/ranking.hpp"
#include "trace/trace.hpp"

namespace resqu {

constexpr size_t no_clause = ~size_t{0};

class Matrix {
public:
    // `literals` holds the clauses, each closed by 0, over the ranking's variables.
    Matrix(const Ranking& ranking, Span<i32> literals);

    size_t size() const { return starts_.size() - 1; }
    // Coded as the proof's steps are: in a proof of cubes, negated. So a cube satisfies a clause
    // exactly if the two share a code.
    Span<Code> clause(size_t index) const { return codes_.span(starts_[index], starts_[index + 1]); }
    bool is_tautology(size_t index) const { return tautologies_[index]; }
    // The first clause with exactly these literals, or `no_clause`. Only in a proof of clauses.
    size_t find(Span<Word> literals) const;

    // If set, initial cubes may be reduced ones. It takes clauses closed by 0, and gives a model or nothing.
    std::function<std::vector<i32>(Span<i32>)> solver;

private:
    // The key of the table at which `literals` is, or would be put.
    u64 key_of(Span<Word> literals) const;
    bool has_literals(size_t index, Span<Word> literals) const;

    Buffer<Code> codes_;  // sorted in each clause, without repeats
    Buffer<size_t> starts_;
    Buffer<bool> tautologies_;
    IdMap<size_t> by_hash_;
};

// Checks that initial cubes satisfy the matrix, 64 cubes to one pass over it.
class CubeCheck {
public:
    CubeCheck(const Trace& trace, const Ranking& ranking, const Matrix& matrix)
        : trace_(trace), matrix_(matrix), holders_(64 * ranking.words(), 0) {}

    void add(Span<Word> cube, size_t offset);
    // Judges the cubes added so far.
    void flush();

private:
    const Trace& trace_;
    const Matrix& matrix_;
    Buffer<u64> holders_;  // for each literal, a bit for each cube that has it
    Buffer<size_t> offsets_;
};

}  // namespace resqu
