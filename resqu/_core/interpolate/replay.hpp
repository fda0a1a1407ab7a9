// Replays a DRUP proof by unit propagation, to find the chain of resolutions behind each of its lemmas.
#pragma once

#include <unordered_map>
#include <vector>

#include "util/fault.hpp"

namespace resqu {

// Literals are those of DIMACS. Clauses are numbered as they come, derived ones included.
class Replay {
public:
    struct Resolution {
        u32 pivot;  // a variable; 0 in the first of a chain
        u32 clause;
    };

    static constexpr u32 none = ~u32{0};

    explicit Replay(u32 variables) { allow_variables(variables); }
    void allow_variables(u32 variables);

    void add_input(Span<i32> literals);
    // Reads a proof as text, up to the first conflict. Throws if a lemma does not follow.
    void read(Span<char> proof, Progress& progress);
    // The same, for a proof that must reach a conflict.
    void refute(Span<char> proof, Progress& progress);
    // After `read`, adds a lemma. Gives a clause with some of its literals, or `none` for a tautology.
    u32 prove(const std::vector<i32>& literals);

    // After `refute`, the last clause is empty.
    u32 size() const { return u32(clauses_.size()); }
    Span<i32> clause(u32 id) const { return literals_.span(clauses_[id].begin, clauses_[id].end); }
    // Empty for an input.
    Span<Resolution> chain(u32 id) const {
        return chains_.span(id ? clauses_[id - 1].chain_end : 0, clauses_[id].chain_end);
    }

private:
    struct Clause {
        size_t begin, end, chain_end;
        bool deleted;
    };
    struct Watch {
        u32 clause;
        i32 blocker;
    };
    struct Variable {
        i32 value = 0;      // the true literal
        u32 reason = none;  // for a fixed variable, its unit clause
        bool fixed = false, seen = false;
    };

    Variable& variable(i32 literal) { return variables_[std::abs(literal)]; }
    bool is_true(i32 literal) { return variable(literal).value == literal; }
    std::vector<Watch>& watches(i32 literal) { return watches_[2 * size_t(std::abs(literal)) + (literal < 0)]; }

    u32 store(Span<i32> literals);
    void attach(u32 id);
    void assign(i32 literal, u32 reason);
    u32 propagate();
    void fix_consequences();
    void analyze(u32 conflict, i32 except);
    void conclude(u32 conflict);
    void forget(const std::vector<i32>& literals);

    Buffer<i32> literals_;
    Buffer<Clause> clauses_;
    Buffer<Resolution> chains_;
    std::vector<Variable> variables_;
    std::vector<std::vector<Watch>> watches_;
    std::unordered_multimap<u64, u32> lemmas_;  // by a hash of their literals
    std::vector<i32> trail_;                    // above the fixed variables
    std::vector<u32> unattached_;
    size_t propagated_ = 0;
    u32 refutation_ = none;
};

}  // namespace resqu
