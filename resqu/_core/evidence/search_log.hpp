// Turns the DRUP proof of an incremental SAT solver into facts of a derivation. Only the lemmas that lead to
// something asked for are carried over.
#pragma once

#include <unordered_map>

#include "evidence/embedding.hpp"
#include "interpolate/replay.hpp"
#include "trusted/encoder.hpp"

namespace resqu {

// Literals are those of DIMACS, which the encoder has given to edges of the embedded graph.
class SearchLog {
public:
    SearchLog(Embedding& graph, const Encoder& encoder) : graph_(graph), encoder_(encoder) {}

    // The solver has got the clauses that the encoder holds now.
    void add_encoded();
    // The solver has got a clause that is known to hold.
    void add(Span<i32> clause, Fact fact);
    // `proof` is what the solver has written since the last call, after which it found the clause to hold.
    Fact prove(Span<char> proof, const std::vector<i32>& clause, Progress& progress);

private:
    Edge edge_of(i32 literal) const { return encoder_.edges()[std::abs(literal) - 1] ^ (literal < 0); }
    u32 add_input(Span<i32> clause);
    Fact of_encoder(u32 id);
    Fact carried_over(u32 id, Progress& progress);

    Embedding& graph_;
    const Encoder& encoder_;
    Replay replay_{0};
    Buffer<Fact> facts_;                     // by clause of the replay
    Buffer<i32> gates_;                      // likewise: for a clause of the encoder, its gate's literal
    std::unordered_map<u64, Fact> implied_;  // by the edges of a gate and an operand
};

}  // namespace resqu
