// The CNF that is satisfiable exactly if some play beats a certificate.
//
// The winner's variables are replaced by the literals of their functions. Herbrand functions lose if
// the matrix then holds. Skolem functions lose if some clause is false, which a selector picks.
//
// Variables: the constant false, the circuit's inputs, the free variables, the selectors, the gates.
// Clauses: the constant, the matrix or the selectors', the gates.
#pragma once

#include "aig/aig.hpp"
#include "trusted/cnf.hpp"
#include "util/id_map.hpp"

namespace resqu {

struct Certificate {
    Span<Gate> gates;
    std::vector<u32> inputs, outputs;  // variables of the formula
    std::vector<Edge> roots;
    std::vector<u32> free;  // all its other variables
    bool skolem;
};

class Miter {
public:
    static constexpr u32 constant_clause = 0;

    // `matrix` holds the clauses, each closed by 0.
    Miter(const Certificate& certificate, Span<i32> matrix);

    Cnf cnf;

    Literal literal_of(i32 literal) const;
    u32 first_gate() const { return first_gate_; }
    // The first of a gate's three clauses, which are those of `Cnf::define_and`.
    u32 gate_clause(u32 node) const { return first_gate_clause_ + 3 * (node - first_gate_); }

    size_t matrix_size() const { return matrix_starts_.size() - 1; }
    // Where the clauses start that stand for one of the matrix: itself, or one for each of its literals,
    // saying that the selector makes it false. At `matrix_size()`: the clause that some selector is true.
    u32 matrix_clause(size_t index) const { return matrix_starts_[index]; }
    Literal selector(size_t index) const { return Literal::of(first_selector_ + u32(index)); }

private:
    void add_matrix(Span<i32> matrix, bool skolem);

    IdMap<Literal> literals_;  // by variable of the formula
    Buffer<u32> matrix_starts_;
    u32 first_selector_ = 0, first_gate_ = 0, first_gate_clause_ = 0;
};

}  // namespace resqu
