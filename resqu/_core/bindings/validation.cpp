#include "bindings/validation.hpp"

#include <nanobind/stl/pair.h>

#include "trusted/cut_points.hpp"
#include "trusted/encoder.hpp"
#include "trusted/link.hpp"
#include "trusted/lrat_checker.hpp"

namespace resqu {

namespace {

void make_miter(Miter* place, nb::handle gates, std::vector<u32> inputs, std::vector<u32> outputs,
                std::vector<Edge> roots, std::vector<u32> free, bool skolem, nb::handle clauses) {
    const Borrowed view(gates);
    const PackedClauses matrix(clauses);
    const Certificate certificate{view.as<Gate>(),  std::move(inputs), std::move(outputs),
                                  std::move(roots), std::move(free),   skolem};
    const nb::gil_scoped_release unlocked;
    new (place) Miter(certificate, matrix.literals());
}

nb::list clauses_between(const Miter& miter, size_t from, size_t to) {
    nb::list clauses;
    for (size_t index = from; index < std::min(to, miter.cnf.size()); ++index) {
        nb::list clause;
        for (Literal literal : miter.cnf[index]) clause.append(to_dimacs(literal));
        clauses.append(clause);
    }
    return clauses;
}

void write_clauses(const Miter& miter, nb::handle write) {
    without_gil([&](Progress& progress) {
        NumberLines lines(locking_sink(write));
        for (size_t index = 0; index < miter.cnf.size(); ++index) {
            for (Literal literal : miter.cnf[index]) lines.number(to_dimacs(literal));
            lines.end_line();
            progress.report_rarely("writing", index, miter.cnf.size());
        }
        lines.flush();
    });
}

// Over the CNF's variables as nodes. The gate is the last literal of each of its clauses.
nb::bytes gates_of(const Miter& miter) {
    Buffer<Gate> gates;
    const auto operand = [&](u32 clause) { return Edge::from_raw(miter.cnf[clause][0].raw()); };
    for (u32 node = miter.first_gate(); node < miter.cnf.variables(); ++node)
        gates.push({operand(miter.gate_clause(node)), operand(miter.gate_clause(node) + 1)});
    return to_bytes(gates.span());
}

nb::list take_clauses(Encoder& encoder) {
    nb::list clauses, clause;
    for (i32 literal : encoder.clauses) {
        literal ? clause.append(literal) : clauses.append(std::exchange(clause, nb::list()));
    }
    encoder.clauses.clear();
    return clauses;
}

auto graft_cut(Aig& aig, nb::handle gates, const std::vector<Edge>& inputs, std::vector<Edge> roots,
               const std::vector<Edge>& variables) {
    const Borrowed view(gates);
    require_well_formed(view.as<Gate>(), inputs.size(), roots);
    if (variables.size() != roots.size()) throw nb::value_error("expected a variable for each root");
    auto definitions =
        graft_with_cut_points(aig, view.as<Gate>(), edges_in(aig, inputs), roots, edges_in(aig, variables));
    return std::pair(std::move(roots), std::move(definitions));
}

auto follow_link(Aig& aig, nb::handle link_gates, nb::handle images, nb::handle cuts, nb::handle gates,
                 std::vector<Edge> roots) {
    const Borrowed graph(link_gates), image_view(images), cut_view(cuts), circuit(gates);
    if (!aig.gates().empty()) throw nb::value_error("the graph has gates already");
    require_well_formed(graph.as<Gate>(), aig.first_gate() - 1, {});
    auto open = without_gil([&](Progress& progress) {
        for (const Gate& gate : graph.as<Gate>()) aig.append(gate);
        return check_link(aig, circuit.as<Gate>(), {image_view.as<Edge>(), cut_view.as<Cut>()}, roots, progress);
    });
    return std::pair(std::move(roots), std::move(open));
}

}  // namespace

void bind_validation(nb::module_& module) {
    module.def("graft_with_cut_points", graft_cut);
    module.def("follow_link", follow_link);
    nb::class_<Miter>(module, "Miter")
        .def("__init__", make_miter)
        .def_prop_ro("variables", [](const Miter& miter) { return miter.cnf.variables(); })
        .def("__len__", [](const Miter& miter) { return miter.cnf.size(); })
        .def("literal_of", [](const Miter& miter, i32 literal) { return to_dimacs(miter.literal_of(literal)); })
        .def("clauses", clauses_between)
        .def("gates", gates_of)
        .def("write", write_clauses);
    nb::class_<CheckerObject>(module, "RupChecker")
        .def(nb::init<Miter&, nb::object, bool>(), nb::arg(), nb::arg().none(), nb::arg(), nb::keep_alive<1, 2>())
        .def("steps", [](const CheckerObject& self) { return to_bytes(self.steps.span()); })
        .def("finish", [](CheckerObject& self) {
            if (!self.owner.is_none()) self.lines.flush();
            return self.checker.refuted();
        });
    nb::class_<LratChecker>(module, "LratChecker")
        .def("__init__", from_miter<LratChecker>, nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
        .def("read", [](LratChecker& self, nb::handle piece) { self.read(Borrowed(piece).as<char>()); })
        .def("finish", &LratChecker::finish);
    nb::class_<Encoder>(module, "Encoder")
        .def(nb::init<const Aig&, bool>(), nb::keep_alive<1, 2>())
        .def_rw("variables", &Encoder::variables)
        .def("expect", [](Encoder& self, const std::vector<Edge>& edges) { self.expect(edges_in(self.aig(), edges)); })
        .def("implying",
             [](Encoder& self, const std::vector<Edge>& edges) {
                 std::vector<i32> literals;
                 for (Edge edge : edges_in(self.aig(), edges)) literals.push_back(self.implying(edge));
                 return literals;
             })
        .def("conjuncts", [](Encoder& self, Edge edge) { return self.conjuncts(checked(self.aig(), edge)); })
        .def("literal", &Encoder::literal)
        .def("take_clauses", take_clauses);
}

}  // namespace resqu
