// Carries the LRAT refutation of a `Miter` over into a derivation.
#pragma once

#include <charconv>
#include <stdexcept>

#include "evidence/derivation.hpp"

namespace resqu {

// `images` are those of the CNF's variables before its gates, and `facts` stand for its clauses before theirs.
// `gates` read its variables as nodes. `lrat` is as `RupChecker` writes it.
inline void carry_over(Derivation& derivation, Buffer<Edge> images, Buffer<Fact> facts, Span<Gate> gates,
                       Span<char> lrat, Progress& progress) {
    const auto require = [](bool holds) {
        if (!holds) throw std::invalid_argument("the refutation does not fit its miter");
    };
    const auto image = [&](size_t node, bool negated) { return require(node < images.size()), images[node] ^ negated; };
    const size_t first_gate = images.size(), first_clause = facts.size();
    for (const auto [left, right] : gates)
        images.push(derivation.conjoin(image(left.node(), left.negated()), image(right.node(), right.negated())));
    facts.resize(first_clause + 3 * gates.size(), unproved);

    const char* place = lrat.begin();
    const auto number = [&] {
        i64 value = 0;
        const auto [end, error] = std::from_chars(place, lrat.end(), value);
        require(error == std::errc() && end != lrat.end());
        place = end + 1;
        return value;
    };
    Buffer<Edge> clause;
    Buffer<Fact> hints;
    while (place != lrat.end()) {
        if (number(); place != lrat.end() && *place == 'd') {
            place = std::min(std::find(place, lrat.end(), '\n'), lrat.end() - 1) + 1;
            continue;
        }
        clause.clear(), hints.clear();
        while (const i64 literal = number()) clause.push(image(std::abs(literal) - 1, literal < 0));
        while (const size_t id = number()) {
            require(id <= facts.size());
            if (facts[id - 1] != unproved) {
                hints.push(facts[id - 1]);
            } else {
                derivation.define(images[first_gate + (id - 1 - first_clause) / 3], hints);
            }
        }
        facts.push(derivation.derive(clause.span(), hints.span()));
        progress.report_rarely("following the proof", place - lrat.begin(), lrat.size(), hints.size());
    }
}

}  // namespace resqu
