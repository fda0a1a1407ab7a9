#include "evidence/equalities.hpp"

#include <set>
#include <stdexcept>

namespace resqu {

namespace {

// `gate` is the conjunction of the `one` sides.
Equality congruent(Derivation& derivation, Edge gate, Equality left, Equality right) {
    const Edge other = derivation.conjoin(left.other, right.other);
    const auto implies = [&](Edge from, Edge to) {
        return derivation.derive({~from, to}, {left.forth, right.forth, left.back, right.back}, {from, to});
    };
    return gate == other ? Equality{gate, gate} : Equality{gate, other, implies(gate, other), implies(other, gate)};
}

Fact by_cases(Derivation& derivation, Buffer<Edge>& clause, Span<Edge> cut, Span<Fact> window) {
    if (cut.empty()) return derivation.derive(clause.span(), window);
    if (const Fact fact = derivation.attempt(clause.span(), window); fact != unproved) return fact;
    Fact cases[2];
    for (bool negated : {false, true}) {
        clause.push(cut[0] ^ negated);
        cases[negated] = by_cases(derivation, clause, {cut.begin() + 1, cut.size() - 1}, window);
        clause.pop();
    }
    return derivation.derive(clause.span(), {cases, 2});
}

// Two edges have the same truth table over the cut.
std::pair<Fact, Fact> by_table(Embedding& graph, Edge one, Edge other, const Cut& cut) {
    std::set<u32> inner, reached;
    for (std::vector<Edge> pending{one, other}; !pending.empty();) {
        const Edge edge = pending.back();
        pending.pop_back();
        if (edge.is_constant()) continue;
        if (std::any_of(cut.begin(), cut.end(), [&](Edge leaf) { return equal_up_to_sign(leaf, edge); })) {
            reached.insert(edge.node());
        } else if (graph.aig.is_gate(edge) && inner.insert(edge.node()).second) {
            pending.insert(pending.end(), {graph.aig.gate(edge.node()).left, graph.aig.gate(edge.node()).right});
        }
    }
    Buffer<Fact> window;
    Buffer<Edge> leaves;
    for (u32 node : inner) graph.derivation.define(graph.image(Edge::of(node)), window);
    for (u32 node : reached) leaves.push(graph.image(Edge::of(node)));
    const auto implies = [&](Edge from, Edge to) {
        Buffer<Edge> clause(1, ~graph.image(from));
        clause.push(graph.image(to));
        return by_cases(graph.derivation, clause, leaves.span(), window.span());
    };
    return {implies(one, other), implies(other, one)};
}

}  // namespace

Equality joined(Derivation& derivation, Equality first, Equality second) {
    const Edge one = first.one, other = second.other;
    return {one, other, derivation.derive({~one, other}, {first.forth, second.forth}),
            derivation.derive({one, ~other}, {second.back, first.back})};
}

std::vector<Equality> rebuilt(Derivation& derivation, Span<Gate> gates, u32 first, Span<Equality> inputs,
                              Span<Edge> roots, Progress& progress) {
    const size_t first_gate = 1 + inputs.size();
    Buffer<Equality> known(1, {false_edge, false_edge});
    known.append(inputs);
    known.resize(first_gate + gates.size(), {no_edge, no_edge});
    const auto is_known = [&](Edge edge) {
        if (edge.node() >= known.size()) throw std::invalid_argument("a literal lies outside its circuit");
        return known[edge.node()].one != no_edge;
    };
    const auto equality = [&](Edge edge) { return known[edge.node()] ^ edge.negated(); };
    std::vector<Equality> found;
    size_t done = 0;
    for (Edge root : roots) {
        for (Buffer<Edge> path(is_known(root) ? 0 : 1, root); !path.empty();) {
            if (path.size() > gates.size()) throw std::invalid_argument("the gates form a cycle");
            const size_t index = path.back().node() - first_gate;
            const auto [left, right] = gates[index];
            if (!is_known(left) || !is_known(right)) {
                path.push(is_known(left) ? right : left);
                continue;
            }
            known[path.pop().node()] =
                congruent(derivation, Edge::of(u32(first + index)), equality(left), equality(right));
            progress.report_rarely("matching gates", ++done, gates.size());
        }
        found.push_back(equality(root));
    }
    return found;
}

std::vector<Equality> followed(Embedding& graph, Aig& aig, Span<Gate> gates, Link link, const OpenPairs& open,
                               Span<Edge> roots, Progress& progress) {
    Derivation& derivation = graph.derivation;
    Buffer<Equality> known;
    for (u32 node = 0; node < aig.first_gate(); ++node)
        known.push({graph.image(Edge::of(node)), graph.image(Edge::of(node))});
    const auto equality = [&](Edge edge) { return known[edge.node()] ^ edge.negated(); };
    const auto image = [&](Edge edge) { return link.images[edge.node()] ^ edge.negated(); };
    size_t cut = 0;
    for (const Gate& gate : gates) {
        const Equality left = equality(gate.left), right = equality(gate.right);
        Equality own = congruent(derivation, derivation.conjoin(left.one, right.one), left, right);
        const Edge built = aig.conjoin(image(gate.left), image(gate.right)), claimed = link.images[known.size()];
        if (built != claimed) {
            const auto pair = open.find({built, claimed});
            if (pair == open.end() && cut >= link.cuts.size()) throw std::invalid_argument("a pair is left open");
            const auto [forth, back] =
                pair != open.end() ? pair->second : by_table(graph, built, claimed, link.cuts[cut]);
            own = joined(derivation, own, {own.other, graph.image(claimed), forth, back});
            ++cut;
        }
        known.push(own);
        progress.report_rarely("following a change", known.size(), link.images.size(), 16);
    }
    std::vector<Equality> found;
    for (Edge root : roots) found.push_back(equality(root));
    return found;
}

}  // namespace resqu
