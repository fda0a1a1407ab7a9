#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>

#include "bindings/validation.hpp"
#include "evidence/equalities.hpp"
#include "evidence/refutation.hpp"
#include "evidence/search_log.hpp"

namespace resqu {

namespace {

using Edges = std::vector<Edge>;
using Facts = std::vector<Fact>;
using EqualityTuple = std::tuple<Edge, Edge, Fact, Fact>;

template <class T> Span<T> span_of(const std::vector<T>& values) { return {values.data(), values.size()}; }

template <class T> Buffer<T> buffer_of(Span<T> values) {
    Buffer<T> buffer;
    buffer.append(values);
    return buffer;
}

Span<Edge> edges_in(const Derivation& derivation, const Edges& edges) {
    for (Edge edge : edges) {
        if (!derivation.contains(edge)) throw nb::value_error("a literal lies outside the derivation");
    }
    return span_of(edges);
}

Span<Fact> facts_in(const Derivation& derivation, const Facts& facts) {
    for (Fact fact : facts) {
        if (!derivation.knows(fact)) throw nb::value_error("there is no such fact");
    }
    return span_of(facts);
}

Equality equality_in(const Derivation& derivation, const EqualityTuple& tuple) {
    const auto [one, other, forth, back] = tuple;
    edges_in(derivation, {one, other}), facts_in(derivation, {forth, back});
    return {one, other, forth, back};
}

EqualityTuple tuple_of(Equality equality) { return {equality.one, equality.other, equality.forth, equality.back}; }

std::vector<EqualityTuple> tuples_of(const std::vector<Equality>& equalities) {
    std::vector<EqualityTuple> tuples;
    for (Equality equality : equalities) tuples.push_back(tuple_of(equality));
    return tuples;
}

Fact derive(Derivation& self, const Edges& clause, const Facts& facts, const Edges& gates) {
    Buffer<Fact> all = buffer_of(facts_in(self, facts));
    for (Edge gate : edges_in(self, gates)) self.define(gate, all);
    return self.derive(edges_in(self, clause), all.span());
}

auto rebuild(Derivation& self, nb::handle gates, u32 first, const std::vector<EqualityTuple>& inputs,
             const Edges& roots) {
    const Borrowed view(gates);
    Buffer<Equality> given;
    for (const EqualityTuple& input : inputs) given.push(equality_in(self, input));
    edges_in(self, {Edge::of(u32(first + view.as<Gate>().size() - 1))});
    return tuples_of(without_gil([&](Progress& progress) {
        return rebuilt(self, view.as<Gate>(), first, given.span(), span_of(roots), progress);
    }));
}

void carry(Derivation& self, const Edges& images, const Facts& facts, nb::handle gates, nb::handle steps) {
    const Borrowed view(gates), numbers(steps);
    const Span<Edge> edges = edges_in(self, images);
    const Span<Fact> known = facts_in(self, facts);
    without_gil([&](Progress& progress) {
        carry_over(self, buffer_of(edges), known, view.as<Gate>(), numbers.as<u32>(), progress);
    });
}

// `follow_link` has checked that the link fits the circuit and the graph.
auto follow(Embedding& self, Aig& aig, nb::handle images, nb::handle cuts, nb::handle gates, const Edges& roots,
            const OpenPairs& open) {
    const Borrowed image_view(images), cut_view(cuts), circuit(gates);
    const Link link{image_view.as<Edge>(), cut_view.as<Cut>()};
    return tuples_of(without_gil([&](Progress& progress) {
        return followed(self, aig, circuit.as<Gate>(), link, open, span_of(roots), progress);
    }));
}

void bind_derivation(nb::module_& module) {
    nb::class_<Derivation>(module, "Derivation")
        .def("__init__", from_miter<Derivation>, nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
        .def_prop_ro("refuted", &Derivation::refuted)
        .def_prop_ro("lost", [](const Derivation&) { return Derivation::lost_fact; })
        .def_prop_ro("premise", [](const Derivation&) { return Derivation::premise_fact; })
        .def("conjoin",
             [](Derivation& self, Edge left, Edge right) {
                 return edges_in(self, {left, right}), self.conjoin(left, right);
             })
        .def("derive", derive, nb::arg(), nb::arg(), nb::arg() = Edges())
        .def("join",
             [](Derivation& self, const EqualityTuple& first, const EqualityTuple& second) {
                 return tuple_of(joined(self, equality_in(self, first), equality_in(self, second)));
             })
        .def("rebuild", rebuild)
        .def("carry_over", carry)
        .def("steps",
             [](const Derivation& self) { return std::pair(to_bytes(self.gates()), to_bytes(self.steps().span())); })
        .def("write", [](const Derivation& self, nb::handle write, u64 variables, u64 clauses) {
            without_gil([&](Progress& progress) { self.write(locking_sink(write), variables, clauses, progress); });
        });
}

void bind_embedding(nb::module_& module) {
    nb::class_<Embedding>(module, "Embedding")
        .def(
            "__init__",
            [](Embedding* place, Derivation& derivation, const Aig& aig, const Edges& inputs) {
                if (inputs.size() + 1 != aig.first_gate()) throw nb::value_error("expected an image for each input");
                new (place) Embedding(derivation, aig, edges_in(derivation, inputs));
            },
            nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def("images",
             [](Embedding& self, Edges edges) {
                 for (Edge& edge : edges) edge = self.image(checked(self.aig, edge));
                 return edges;
             })
        .def("implied",
             [](Embedding& self, Edge root, const Edges& leaves) {
                 return self.implied(checked(self.aig, root), edges_in(self.aig, leaves));
             })
        .def("collected",
             [](Embedding& self, Edge root, const Edges& leaves) {
                 return self.collected(checked(self.aig, root), edges_in(self.aig, leaves));
             })
        .def("follow", follow);
}

}  // namespace

void bind_evidence(nb::module_& module) {
    bind_derivation(module);
    bind_embedding(module);
    nb::class_<SearchLog>(module, "SearchLog")
        .def(nb::init<Embedding&, const Encoder&>(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def("add_encoded", &SearchLog::add_encoded)
        .def("add", [](SearchLog& self, const std::vector<i32>& clause, Fact fact) { self.add(span_of(clause), fact); })
        .def("prove", [](SearchLog& self, nb::handle proof, const std::vector<i32>& clause) {
            const Borrowed text(proof);
            Progress progress = python_progress();
            return self.prove(text.as<char>(), clause, progress);
        });
}

}  // namespace resqu
