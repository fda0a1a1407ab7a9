// An and-inverter graph with structural hashing, numbered as in binary AIGER.
//
// Extraction mostly extends a chain by one gate. So each node remembers the first gate that has it as
// the larger operand, and only a node's further gates go into the hash table, with its cache misses.
#pragma once

#include <vector>

#include "util/fault.hpp"

namespace resqu {

using Edge = u32;  // twice a node, plus 1 if negated
constexpr Edge false_edge = 0, true_edge = 1;
constexpr size_t most_nodes = (size_t{1} << 31) - 2;

struct Gate {
    Edge left, right;  // left > right
};

class Aig {
public:
    explicit Aig(u32 inputs) : first_gate_(inputs + 1), first_reader_(size_t{inputs} + 1, 0), table_(64, 0) {}

    static Edge input(u32 index) { return 2 * index + 2; }
    u32 first_gate() const { return first_gate_; }
    size_t nodes() const { return first_reader_.size(); }
    Span<Gate> gates() const { return gates_.span(); }
    const Gate& gate(u32 node) const { return gates_[node - first_gate_]; }

    Edge conjoin(Edge left, Edge right) {
        if (left < right) std::swap(left, right);
        if (right <= true_edge) return right ? left : false_edge;
        if ((left ^ right) <= 1) return left == right ? left : false_edge;
        const u32 reader = first_reader_[left >> 1];
        if (!reader) {
            const u32 node = add({left, right});
            first_reader_[left >> 1] = node;
            return 2 * node;
        }
        if (gate(reader).left == left && gate(reader).right == right) return 2 * reader;
        return 2 * find_or_add({left, right});
    }
    Edge disjoin(Edge left, Edge right) { return conjoin(left ^ 1, right ^ 1) ^ 1; }
    Edge choose(Edge test, Edge then, Edge otherwise);
    Edge parity(Edge left, Edge right) { return choose(left, right ^ 1, right); }
    // Adds a gate as the next node, even one that `conjoin` would have simplified or found.
    void adopt(Gate gate) {
        const size_t node = nodes();
        conjoin(gate.left, gate.right);
        if (nodes() > node) return;
        add(gate);
        ++hashed_;  // the table takes it in when it grows
    }

    // Copies the cones of `edges` from another graph, whose inputs read `inputs`; translates `edges`.
    void graft(Span<Gate> gates, Span<Edge> inputs, std::vector<Edge>& edges);
    // The gates that `edges` read, in ascending order. The cost does not depend on the rest of the graph.
    std::vector<Edge> cone(const std::vector<Edge>& edges) const;
    // The gates that `edges` read, renumbered; translates `edges`.
    Buffer<Gate> cones(std::vector<Edge>& edges) const;
    // The same in place, which ends the graph's use.
    Buffer<Gate> into_cones(std::vector<Edge>& edges) &&;

private:
    u32 add(Gate gate) {
        if (nodes() >= most_nodes) overflow();
        gates_.push(gate);
        first_reader_.push(0);
        return u32(nodes() - 1);
    }
    [[noreturn]] static void overflow();
    u32 find_or_add(Gate wanted);
    u32* slot_of(Gate wanted);

    u32 first_gate_;
    Buffer<Gate> gates_;
    Buffer<u32> first_reader_;
    Buffer<u32> table_;
    size_t hashed_ = 0;
};

// Throws unless every gate reads only nodes before it, and every edge is in the graph.
void require_well_formed(Span<Gate> gates, size_t inputs, const std::vector<Edge>& edges);

// For each root, the heaviest path to it. A path weighs what its input does, plus `per_gate` a gate.
std::vector<u32> heaviest_paths(Span<Gate> gates, const std::vector<u32>& weights, u32 per_gate,
                                const std::vector<Edge>& roots);

}  // namespace resqu
