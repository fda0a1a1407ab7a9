// Older traces print an initial cube after its reduction, so that it no longer satisfies the matrix. The
// existential literals that it lost are found again by SAT search. The result is checked like any cube.
#pragma once

#include "calculus/matrix.hpp"

namespace resqu {

class CubeCompletion {
public:
    CubeCompletion(const Ranking& ranking, const Matrix& matrix)
        : ranking_(ranking),
          matrix_(matrix),
          collector_(ranking.words()),
          in_cube_(2 * size_t{ranking.ranks()}, false) {}

    // Gives `cube` itself if it needs no more literals, or if none help.
    Span<Word> complete(Span<Word> cube) {
        u32 open_from = 0;  // the rank from which existentials are reducible
        each_code(cube, [&](Code code) {
            in_cube_[code.raw()] = true;
            if (ranking_.is_loser(code.rank())) open_from = code.rank();
        });
        const bool has_chance = gather_open_clauses(open_from);
        each_code(cube, [&](Code code) { in_cube_[code.raw()] = false; });
        if (!has_chance || open_.empty()) return cube;
        const std::vector<i32> model = matrix_.solver(open_.span());
        Collector::Inserter inserter = collector_.open();
        each_code(cube, [&](Code code) { inserter.add(code); });
        for (i32 literal : model) {
            if (literal != 0 && ranking_.code(literal) != no_code) inserter.add(ranking_.code(literal));
        }
        completed_.clear();
        collector_.close(inserter, completed_);
        return completed_.span();
    }

private:
    // The clauses that the cube misses, cut down to the literals that it may gain.
    bool gather_open_clauses(u32 open_from) {
        open_.clear();
        for (size_t index = 0; index < matrix_.size(); ++index) {
            const Span<Code> clause = matrix_.clause(index);
            const auto held = [&](Code code) { return in_cube_[code.raw()]; };
            if (matrix_.is_tautology(index) || std::any_of(clause.begin(), clause.end(), held)) continue;
            const size_t start = open_.size();
            for (Code code : clause) {
                if (code.rank() >= open_from && !ranking_.is_loser(code.rank()) && !held(~code))
                    open_.push(ranking_.literal(code));
            }
            if (open_.size() == start) return false;
            open_.push(0);
        }
        return true;
    }

    const Ranking& ranking_;
    const Matrix& matrix_;
    Collector collector_;
    Buffer<bool> in_cube_;
    Buffer<i32> open_;
    Buffer<Word> completed_;
};

}  // namespace resqu
