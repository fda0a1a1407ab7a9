// Carries the refutation of another miter over into a derivation.
#pragma once

#include <stdexcept>

#include "evidence/derivation.hpp"

namespace resqu {

// `images` are those of the other miter's nodes before its gates, and `facts` stand for its clauses before theirs.
// Each of the `steps` is a lemma: the count of its literals and those, then the count of its hints and those.
// A hint is the index of a clause, or `first_lemma` plus that of an earlier step.
inline void carry_over(Derivation& derivation, Buffer<Edge> images, Span<Fact> facts, Span<Gate> gates, Span<u32> steps,
                       Progress& progress) {
    const auto require = [](bool holds) {
        if (!holds) throw std::invalid_argument("the refutation does not fit its miter");
    };
    const auto image = [&](Edge edge) {
        return require(edge.node() < images.size()), images[edge.node()] ^ edge.negated();
    };
    const size_t first_gate = images.size();
    for (const auto [left, right] : gates) images.push(derivation.conjoin(image(left), image(right)));

    size_t place = 0;
    const auto next = [&] { return require(place < steps.size()), steps[place++]; };
    Buffer<Edge> clause;
    Buffer<Fact> hints, lemmas;
    while (place < steps.size()) {
        clause.clear(), hints.clear();
        for (u32 left = next(); left > 0; --left) clause.push(image(Edge::from_raw(next())));
        for (u32 left = next(); left > 0; --left) {
            const u32 hint = next();
            if (hint >= Derivation::first_lemma) {
                require(hint - Derivation::first_lemma < lemmas.size());
                hints.push(lemmas[hint - Derivation::first_lemma]);
            } else if (hint < facts.size()) {
                hints.push(facts[hint]);
            } else {
                derivation.define(image(Edge::of(u32(first_gate + (hint - facts.size()) / 3))), hints);
            }
        }
        lemmas.push(derivation.derive(clause.span(), hints.span()));
        progress.report_rarely("following the proof", place, steps.size(), hints.size());
    }
}

}  // namespace resqu
