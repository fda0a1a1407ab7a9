// A propositional formula in one arena.
#pragma once

#include <initializer_list>
#include <stdexcept>

#include "util/signed_index.hpp"

namespace resqu {

// Variables are counted from 0.
struct Literal : SignedIndex<Literal> {
    constexpr u32 variable() const { return index(); }
};

inline i64 to_dimacs(Literal literal) { return (literal.negated() ? -1 : 1) * (i64{literal.variable()} + 1); }

class Cnf {
public:
    u32 variables() const { return variables_; }
    size_t size() const { return starts_.size() - 1; }
    Span<Literal> operator[](size_t index) const { return literals_.span(starts_[index], starts_[index + 1]); }

    Literal fresh_variable() { return Literal::of(variables_++); }

    // Drops repeated literals. Their variables must exist by the time that the formula is read.
    void add(Span<Literal> clause) {
        literals_.append(clause);
        Literal* const first = literals_.begin() + starts_.back();
        std::sort(first, literals_.end());
        literals_.end_at(std::unique(first, literals_.end()));
        starts_.push(literals_.size());
    }
    void add(std::initializer_list<Literal> clause) { add(Span<Literal>{clause.begin(), clause.size()}); }

    // A fresh variable for the conjunction of two older literals, which keeps the formula satisfiable if
    // it was. Its three clauses: it implies `left`, it implies `right`, both imply it.
    void define_and(Literal left, Literal right) {
        if (std::max(left, right).variable() >= variables_) throw std::invalid_argument("a gate reads a later one");
        const Literal gate = fresh_variable();
        add({left, ~gate});
        add({right, ~gate});
        add({~right, ~left, gate});
    }

private:
    u32 variables_ = 0;
    Buffer<Literal> literals_;
    Buffer<size_t> starts_{1, 0};
};

}  // namespace resqu
