// A propositional formula in one arena. A literal is twice a variable, counted from 0, plus 1 if negated.
#pragma once

#include <initializer_list>
#include <stdexcept>

#include "util/buffer.hpp"

namespace resqu {

using Literal = u32;

inline i64 to_dimacs(Literal literal) { return (literal & 1 ? -1 : 1) * (i64{literal / 2} + 1); }

class Cnf {
public:
    u32 variables() const { return variables_; }
    size_t size() const { return starts_.size() - 1; }
    Span<Literal> operator[](size_t index) const { return literals_.span(starts_[index], starts_[index + 1]); }

    Literal fresh_variable() { return 2 * variables_++; }

    // Drops repeated literals.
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
        if (std::max(left, right) / 2 >= variables_) throw std::invalid_argument("a gate reads a later one");
        const Literal gate = fresh_variable();
        add({left, gate ^ 1});
        add({right, gate ^ 1});
        add({right ^ 1, left ^ 1, gate});
    }

private:
    u32 variables_ = 0;
    Buffer<Literal> literals_;
    Buffer<size_t> starts_{1, 0};
};

}  // namespace resqu
