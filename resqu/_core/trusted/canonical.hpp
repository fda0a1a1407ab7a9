// The clauses of the canonical miter, as docs/evidence.md defines them. Node n is variable n + 1.
#pragma once

#include "aig/aig.hpp"

namespace resqu {

inline i64 to_dimacs(Edge edge) { return (edge.negated() ? -1 : 1) * (i64{edge.node()} + 1); }

struct CanonicalMiter {
    u32 inputs;
    Span<Gate> gates;  // in the order of the files, so a gate may read a later one
    Edge lost;
    Edge premise;  // or `no_edge`

    size_t nodes() const { return 1 + inputs + gates.size(); }
    size_t clauses() const { return 2 + 3 * gates.size() + (premise != no_edge); }
};

// Clause 0, 1 or 2 of a gate, which has each literal once.
inline Span<Edge> gate_clause(Edge gate, Gate operands, unsigned which, Edge (&room)[3]) {
    room[0] = gate ^ (which < 2);
    room[1] = which == 0 ? operands.left : which == 1 ? operands.right : ~operands.left;
    room[2] = ~operands.right;
    return {room, which < 2 || operands.left == operands.right ? 2u : 3u};
}

template <class Take> void for_each_clause(const CanonicalMiter& miter, Take take) {
    Edge room[3];
    take(Span<Edge>{&true_edge, 1});
    take(Span<Edge>{&miter.lost, 1});
    for (u32 i = 0; i < miter.gates.size(); ++i) {
        for (unsigned which : {0, 1, 2}) take(gate_clause(Edge::of(1 + miter.inputs + i), miter.gates[i], which, room));
    }
    if (miter.premise != no_edge) take(Span<Edge>{&miter.premise, 1});
}

}  // namespace resqu
