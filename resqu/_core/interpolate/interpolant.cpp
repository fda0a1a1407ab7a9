#include "interpolate/interpolant.hpp"

namespace resqu {

namespace {

std::vector<bool> needed_clauses(const Replay& proof) {
    std::vector<bool> needed(proof.size(), false);
    needed.back() = true;
    for (u32 id = proof.size(); id-- > 0;) {
        if (!needed[id]) continue;
        for (const Replay::Resolution& link : proof.chain(id)) needed[link.clause] = true;
    }
    return needed;
}

// Joins the operands by one kind of gate. Sorted and without repeats, equal runs share their gates.
Edge join(Aig& aig, std::vector<Edge>& operands, bool conjunction) {
    std::sort(operands.begin(), operands.end());
    operands.erase(std::unique(operands.begin(), operands.end()), operands.end());
    Edge joined = conjunction ? true_edge : false_edge;
    for (Edge edge : operands) joined = conjunction ? aig.conjoin(joined, edge) : aig.disjoin(joined, edge);
    return joined;
}

Edge of_input(const Replay& proof, u32 id, const Partition& partition, Aig& aig) {
    if (id >= partition.first_of_b) return true_edge;
    std::vector<Edge> operands;
    for (i32 literal : proof.clause(id)) {
        const Edge edge = partition.shared[std::abs(literal)];
        if (partition.in_b[std::abs(literal)]) operands.push_back(edge ^ (literal < 0));
    }
    return join(aig, operands, false);
}

Edge of_chain(Span<Replay::Resolution> chain, const std::vector<Edge>& edges, const Partition& partition, Aig& aig) {
    std::vector<Edge> run;
    bool conjunction = false;
    for (const auto [pivot, clause] : chain) {
        if (pivot && partition.in_b[pivot] != conjunction) {
            run = {join(aig, run, conjunction)};
            conjunction = !conjunction;
        }
        run.push_back(edges[clause]);
    }
    return join(aig, run, conjunction);
}

}  // namespace

Edge interpolant(const Replay& proof, const Partition& partition, Aig& aig) {
    const std::vector<bool> needed = needed_clauses(proof);
    std::vector<Edge> edges(proof.size(), false_edge);
    for (u32 id = 0; id < proof.size(); ++id) {
        if (!needed[id]) continue;
        const Span<Replay::Resolution> chain = proof.chain(id);
        edges[id] = chain.empty() ? of_input(proof, id, partition, aig) : of_chain(chain, edges, partition, aig);
    }
    return edges.back();
}

}  // namespace resqu
