// The core of a trace: the last empty step and its ancestors, found in one backward pass that reads
// only ids and antecedents.
//
// The pass also gives each step a slot, as a compiler gives registers: a slot is taken from a step's
// derivation to its last use. So the forward walk looks up no id, and keeps only what it still needs.
#pragma once

#include "trace/trace.hpp"

namespace resqu {

constexpr u32 no_slot = ~u32{0};

struct CoreStep {
    u64 literals;  // their offset in the file
    u32 length;    // in bytes
    u32 slot;
    u32 antecedents[2];  // slots or `no_slot`; for Qute, a start and a count in `Core::chains`
};

struct Core {
    Trace trace;
    Buffer<CoreStep> reversed;  // the empty step first
    Buffer<u32> chains;
    u32 slots = 0;
    u64 traced_steps = 0;
    bool marked_as_cubes = false;  // Qute's steps say what they are
    u64 unprinted = 0;             // an id; see `require_printed`

    size_t size() const { return reversed.size(); }
    const CoreStep& operator[](size_t index) const { return reversed[size() - 1 - index]; }
    Span<u32> antecedents(const CoreStep& step) const {
        const u32* own = step.antecedents;
        if (trace.dialect == Dialect::qute) return chains.span(own[0], own[0] + size_t{own[1]});
        return {own, size_t{own[0] != no_slot} + (own[1] != no_slot)};
    }
};

// The core is empty if the trace has no empty step.
Core trim(const Trace& trace, Progress& progress);

// For a matrix of tautologies, DepQBF's only step cites an empty initial cube that it does not print, and
// `trim` takes that step for the cube. A proof of clauses has no such excuse, and this throws for it.
void require_printed(const Core& core);

}  // namespace resqu
