#include "trusted/miter.hpp"

namespace resqu {

Miter::Miter(const Certificate& certificate, Span<i32> matrix) {
    require_well_formed(certificate.gates, certificate.inputs.size(), certificate.roots);
    if (3 * certificate.gates.size() + 2 * matrix.size() + certificate.inputs.size() + certificate.free.size() >=
        most_nodes) {
        throw Fault{Fault::too_large, "the miter passes the limit of " + std::to_string(most_nodes) + " clauses"};
    }
    const auto name = [&](u32 variable, Literal literal) {
        if (!variable || literals_.find(variable)) throw std::invalid_argument("a variable has two ports");
        literals_.find_or_add(variable, [&] { return literal; });
    };
    cnf.add({~cnf.fresh_variable()});
    for (u32 variable : certificate.inputs) name(variable, cnf.fresh_variable());
    const u32 ports = cnf.variables();
    for (u32 variable : certificate.free) name(variable, cnf.fresh_variable());
    first_selector_ = cnf.variables();
    for (i32 literal : matrix) {
        if (certificate.skolem && literal == 0) cnf.fresh_variable();
    }
    first_gate_ = cnf.variables();
    const auto moved = [&](Edge edge) {
        return Literal::of(edge.node() < ports ? edge.node() : edge.node() - ports + first_gate_, edge.negated());
    };
    for (size_t i = 0; i < certificate.outputs.size(); ++i)
        name(certificate.outputs[i], moved(certificate.roots.at(i)));
    add_matrix(matrix, certificate.skolem);
    first_gate_clause_ = u32(cnf.size());
    for (const Gate& gate : certificate.gates) cnf.define_and(moved(gate.left), moved(gate.right));
    assert(cnf.size() == gate_clause(cnf.variables()));
}

Literal Miter::literal_of(i32 literal) const {
    const auto* found = literals_.find(literal < 0 ? -i64{literal} : literal);
    if (!found) throw std::invalid_argument("a variable of the formula is not in the miter");
    return found->value ^ (literal < 0);
}

void Miter::add_matrix(Span<i32> matrix, bool skolem) {
    Buffer<Literal> clause;
    matrix_starts_.push(u32(cnf.size()));
    for (i32 literal : matrix) {
        if (literal && skolem) {
            cnf.add({literal_of(-literal), ~selector(matrix_size())});
        } else if (literal) {
            clause.push(literal_of(literal));
        } else {
            if (!skolem) cnf.add(clause.span());
            clause.clear();
            matrix_starts_.push(u32(cnf.size()));
        }
    }
    if (!skolem) return;
    for (size_t index = 0; index < matrix_size(); ++index) clause.push(selector(index));
    cnf.add(clause.span());
}

}  // namespace resqu
