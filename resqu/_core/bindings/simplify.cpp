#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>

#include "bindings/bindings.hpp"
#include "simplify/simplifier.hpp"
#include "util/id_map.hpp"

namespace resqu {

namespace {

using namespace simplify;
using Blocks = std::vector<std::pair<bool, std::vector<i32>>>;

// The simplifier under the formula's own numbers. Copies take numbers that the prefix leaves free.
class NamedSimplifier {
public:
    NamedSimplifier(const Blocks& blocks, nb::handle clauses, Budgets budgets)
        : simplifier_(budgets, python_progress()) {
        Qcnf& formula = simplifier_.formula();
        for (const auto& [universal, names] : blocks) {
            for (i32 name : names) {
                if (name <= 0 || variables_.find(name)) throw nb::value_error("the prefix is malformed");
                variables_.find_or_add(name, [&, all = universal] { return formula.add_variable(all); });
                add_name(name);
            }
        }
        LitLists matrix;
        for (nb::handle clause : clauses) {
            for (nb::handle literal : nb::cast<nb::tuple>(clause)) matrix.push(lit_of(nb::cast<i32>(literal)));
            matrix.close();
        }
        formula.add_all(matrix);
    }

    nb::tuple run() {
        const LitLists small = without_gil([&](Progress&) { return simplifier_.run(); });
        for (i32 name = 1; names_.size() < 2 * size_t{simplifier_.formula().variables()}; ++name) {
            if (!variables_.find(name)) add_name(name);
        }
        nb::list expansions;
        for (const Expansion& expansion : simplifier_.expansions()) {
            nb::dict copies;
            for (auto [var, copy] : expansion.copies) copies[name_of(var)] = name_of(copy);
            expansions.append(
                nb::make_tuple(expansion.witnesses, name_of(expansion.universal), copies, tuples(expansion.clauses)));
        }
        return nb::make_tuple(prefix_of(small), tuples(small), tuples(simplifier_.formula().witnesses()), expansions);
    }

private:
    void add_name(i32 name) {
        names_.push_back(nb::int_(name));
        names_.push_back(nb::int_(-name));
    }
    nb::handle name_of(Var var) const { return names_[Lit::of(var).raw()]; }

    Lit lit_of(i32 literal) const {
        const auto* found = variables_.find(std::abs(i64{literal}));
        if (!found) throw nb::value_error("a variable is not in the prefix");
        return Lit::of(found->value, literal < 0);
    }

    nb::list tuples(const LitLists& lists) const {
        nb::list all;
        for (size_t index = 0; index < lists.size(); ++index) {
            const Span<Lit> lits = lists[index];
            const nb::object tuple = nb::steal(PyTuple_New(Py_ssize_t(lits.size())));
            if (!tuple.is_valid()) throw nb::python_error();
            for (size_t i = 0; i < lits.size(); ++i)
                PyTuple_SetItem(tuple.ptr(), i, names_[lits[i].raw()].inc_ref().ptr());
            PyObject_GC_UnTrack(tuple.ptr());  // numbers form no cycles, and the collector would walk millions
            all.append(tuple);
        }
        return all;
    }

    nb::list prefix_of(const LitLists& clauses) {
        const Qcnf& formula = simplifier_.formula();
        std::vector<bool> occurs(formula.variables(), false);
        for (size_t index = 0; index < clauses.size(); ++index) {
            for (Lit lit : clauses[index]) occurs[lit.var()] = true;
        }
        nb::list blocks, block;
        bool universal = false;
        for (Var var = 0; var < formula.variables(); ++var) {
            if (!occurs[var]) continue;
            if (blocks.size() == 0 || formula.is_universal(var) != universal) {
                universal = formula.is_universal(var);
                block = nb::list();
                blocks.append(nb::make_tuple(universal ? "a" : "e", block));
            }
            block.append(name_of(var));
        }
        return blocks;
    }

    Simplifier simplifier_;
    IdMap<Var> variables_;
    std::vector<nb::object> names_;  // by literal
};

}  // namespace

void bind_simplification(nb::module_& module) {
    module.def("simplify", [](const Blocks& blocks, nb::handle clauses, Budgets budgets) {
        return NamedSimplifier(blocks, clauses, budgets).run();
    });
}

}  // namespace resqu
