#include "gates/likeness.hpp"

#include <unordered_set>

#include "gates/definition.hpp"

namespace resqu {

namespace {

constexpr u32 most_clauses_of_a_gate = 40;  // unless it is an AND gate

// Sums of these stand for short clauses. A collision only misleads a guess.
u64 mixed(Edge edge) { return (edge.raw() * 0x9e3779b97f4a7c15 >> 29) * 0xbf58476d1ce4e5b9; }

void match_patterns(const EdgeClauses& clauses, Buffer<Likeness>& likeness) {
    std::unordered_set<u64> sums;
    for (u32 index = 0; index < clauses.size(); ++index) {
        const Span<Edge> own = clauses[index];
        if (own.size() == 2) sums.insert(mixed(own[0]) + mixed(own[1]));
        if (own.size() == 3) sums.insert(mixed(own[0]) + mixed(own[1]) + mixed(own[2]));
    }
    const auto raise = [&](Edge output, Likeness to) {
        likeness[output.node()] = std::max(likeness[output.node()], to);
    };
    for (u32 index = 0; index < clauses.size(); ++index) {
        const Span<Edge> own = clauses[index];
        if (own.size() == 2 && sums.count(mixed(~own[0]) + mixed(~own[1]))) raise(own[1], Likeness::mirrored);
        for (size_t i = 0; i < 2 && own.size() == 3; ++i) {
            if (sums.count(mixed(own[i]) + mixed(~own[1 - i]) + mixed(~own[2]))) raise(own[2], Likeness::mirrored);
        }
        for (Edge output : own) {
            const auto follows = [&](Edge other) {
                return other == output || sums.count(mixed(~output) + mixed(~other));
            };
            if (own.size() > 2 && std::all_of(own.begin(), own.end(), follows)) raise(output, Likeness::conjunction);
        }
    }
}

// Takes gates away from the top down. The units that assert the top are passed over.
void peel(const EdgeClauses& clauses, Span<bool> existential, Buffer<Likeness>& likeness) {
    Buffer<bool> is_gone(clauses.size(), false), is_queued(clauses.nodes(), false);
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
        likeness[output.node()] = Likeness::peeled;
        for (const Rest& rest : rests) {
            is_gone[rest.clause] = true;
            for (Edge literal : clauses[rest.clause]) --left[literal.raw()], enqueue(literal);
        }
    }
}

}  // namespace

Buffer<Likeness> gate_likeness(const EdgeClauses& clauses, Span<bool> existential) {
    Buffer<Likeness> likeness(clauses.nodes(), Likeness::none);
    match_patterns(clauses, likeness);
    peel(clauses, existential, likeness);
    return likeness;
}

}  // namespace resqu
