#include "evidence/search_log.hpp"

namespace resqu {

u32 SearchLog::add_input(Span<i32> clause) {
    replay_.allow_variables(u32(encoder_.edges().size()));
    const u32 id = replay_.size();
    replay_.add_input(clause);
    facts_.resize(id + 1, unproved);
    gates_.resize(id + 1, 0);
    return id;
}

void SearchLog::add_encoded() {
    for (const i32 *start = encoder_.clauses.begin(), *end; start != encoder_.clauses.end(); start = end + 1) {
        end = std::find(start, encoder_.clauses.end(), 0);
        const u32 id = add_input({start, size_t(end - start)});
        gates_[id] = *start;
    }
}

void SearchLog::add(Span<i32> clause, Fact fact) {
    const u32 id = add_input(clause);
    facts_[id] = fact;
}

Fact SearchLog::prove(Span<char> proof, const std::vector<i32>& clause, Progress& progress) {
    replay_.allow_variables(u32(encoder_.edges().size()));
    replay_.read(proof, progress);
    const u32 id = replay_.prove(clause);
    facts_.resize(replay_.size(), unproved);
    return id == Replay::none ? trivial : carried_over(id, progress);
}

// The clause says that a gate implies an operand, or that all operands imply the gate.
Fact SearchLog::of_encoder(u32 id) {
    const Edge gate = edge_of(std::abs(gates_[id]));
    if (gate.is_constant()) return trivial;
    const Span<Edge> operands = encoder_.operands(gate);
    if (gates_[id] > 0) return graph_.collected(gate, operands);
    const auto key = [&](Edge operand) { return u64{gate.raw()} << 32 | operand.raw(); };
    if (!implied_.count(key(operands[0]))) {
        const std::vector<Fact> facts = graph_.implied(gate, operands);
        for (size_t i = 0; i < facts.size(); ++i) implied_.emplace(key(operands[i]), facts[i]);
    }
    const Span<i32> clause = replay_.clause(id);
    return implied_.at(key(edge_of(clause[clause[0] == gates_[id]])));
}

Fact SearchLog::carried_over(u32 wanted, Progress& progress) {
    Buffer<Edge> clause;
    Buffer<Fact> hints;
    for (Buffer<u32> pending(1, wanted); !pending.empty();) {
        const u32 id = pending.back();
        const Span<Replay::Resolution> chain = replay_.chain(id);
        if (facts_[id] == unproved && chain.empty()) facts_[id] = of_encoder(id);
        if (facts_[id] != unproved) {
            pending.pop();
            continue;
        }
        hints.clear();
        for (size_t i = chain.size(); i-- > 0;) {
            hints.push(facts_[chain[i].clause]);
            if (hints.back() == unproved) pending.push(chain[i].clause);
        }
        if (pending.back() != id) continue;
        clause.clear();
        for (i32 literal : replay_.clause(id)) clause.push(graph_.image(edge_of(literal)));
        facts_[id] = graph_.derivation.derive(clause.span(), hints.span());
        progress.report_rarely("trimming a proof", 0, 0, hints.size());
    }
    return facts_[wanted];
}

}  // namespace resqu
