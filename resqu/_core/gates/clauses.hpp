// Clauses over the inputs of an AIG, with the occurrences of each literal.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

// Sorts the edges and drops repeats and false. Tells whether their disjunction can still be false.
inline bool normalise(std::vector<Edge>& edges) {
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    if (!edges.empty() && edges[0] == false_edge) edges.erase(edges.begin());
    const auto opposed = [](Edge a, Edge b) { return a == ~b; };
    if (!edges.empty() && edges[0] == true_edge) return false;
    return std::adjacent_find(edges.begin(), edges.end(), opposed) == edges.end();
}

class EdgeClauses {
public:
    // Each of `clauses` is closed by false. Tautologies are left out.
    EdgeClauses(u32 nodes, Span<Edge> clauses) : occurrences_(2 * size_t{nodes}) {
        std::vector<Edge> clause;
        for (Edge literal : clauses) {
            clause.push_back(literal);
            if (literal != false_edge) continue;
            if (normalise(clause)) {
                for (Edge kept : clause) occurrences_[kept.raw()].push(size()), literals_.push(kept);
                starts_.push(literals_.size());
            }
            clause.clear();
        }
    }

    u32 nodes() const { return u32(occurrences_.size() / 2); }
    u32 size() const { return u32(starts_.size() - 1); }
    Span<Edge> operator[](u32 clause) const { return literals_.span(starts_[clause], starts_[clause + 1]); }
    Span<u32> with(Edge literal) const { return occurrences_[literal.raw()].span(); }

private:
    Buffer<Edge> literals_;
    Buffer<size_t> starts_{1, 0};
    std::vector<Buffer<u32>> occurrences_;
};

}  // namespace resqu
