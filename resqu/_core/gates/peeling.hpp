// Finds outputs of gates, however the variables are numbered. This guides recovery, and decides nothing.
//
// A variable is *peeled* if, once the gates that read it are taken away, its clauses are a definition and no more.
#pragma once

#include "gates/clauses.hpp"
#include "gates/definition.hpp"

namespace resqu {

// By node. Only those that are `existential` can be peeled. The units that assert the top are passed over.
inline Buffer<bool> peeled(const EdgeClauses& clauses, Span<bool> existential) {
    constexpr u32 most_clauses_of_a_gate = 40;  // unless it is an AND gate
    Buffer<bool> is_peeled(clauses.nodes(), false), is_gone(clauses.size(), false), is_queued(clauses.nodes(), false);
    Buffer<u32> left(2 * size_t{clauses.nodes()}, 0), queue;
    const auto enqueue = [&](Edge literal) {
        if (existential[literal.node()] && !std::exchange(is_queued[literal.node()], true)) queue.push(literal.node());
    };
    for (u32 index = 0; index < clauses.size(); ++index) {
        if ((is_gone[index] = clauses[index].size() < 2)) continue;
        for (Edge literal : clauses[index]) ++left[literal.raw()], enqueue(literal);
    }
    for (size_t next = 0; next < queue.size(); ++next) {
        const Edge output = Edge::of(queue[next]);
        is_queued[output.node()] = false;
        const auto [fewer, more] = std::minmax(left[output.raw()], left[(~output).raw()]);
        if (fewer == 0 || (fewer > 1 && fewer + more > most_clauses_of_a_gate)) continue;
        std::vector<Rest> rests;
        for (Edge literal : {output, ~output}) {
            for (u32 index : clauses.with(literal)) {
                if (is_gone[index]) continue;
                rests.push_back({index, literal.negated(), {}});
                std::remove_copy(clauses[index].begin(), clauses[index].end(), std::back_inserter(rests.back().edges),
                                 literal);
            }
        }
        const std::optional<Definition> definition = unique_definition(rests);
        const auto is_part = [&](const Rest& rest) { return is_implied(rest, *definition); };
        if (!definition || !std::all_of(rests.begin(), rests.end(), is_part)) continue;
        is_peeled[output.node()] = true;
        for (const Rest& rest : rests) {
            is_gone[rest.clause] = true;
            for (Edge literal : clauses[rest.clause]) --left[literal.raw()], enqueue(literal);
        }
    }
    return is_peeled;
}

}  // namespace resqu
