// An and-inverter graph with structural hashing, numbered as in binary AIGER.
//
// Extraction mostly extends a chain by one gate. So each node has room for one gate that reads it, and only
// a gate that finds none at either operand goes into the hash table, with its cache misses.
#pragma once

#include <vector>

#include "util/fault.hpp"
#include "util/signed_index.hpp"

namespace resqu {

// A node or its negation. Node 0 is the constant false; the inputs follow, and then the gates.
struct Edge : SignedIndex<Edge> {
    static constexpr Edge constant(bool value) { return of(0, value); }
    constexpr u32 node() const { return index(); }
    constexpr bool is_constant() const { return raw() <= 1; }
};

constexpr Edge false_edge = Edge::constant(false), true_edge = Edge::constant(true);
constexpr Edge no_edge = Edge::from_raw(~u32{0});  // in no graph
constexpr size_t most_nodes = (size_t{1} << 31) - 2;

struct Gate {
    Edge left, right;  // `conjoin` puts the larger one left

    bool operator==(Gate other) const { return left == other.left && right == other.right; }
};
static_assert(sizeof(Gate) == 8, "gates travel to Python as bytes");

class Aig {
public:
    explicit Aig(u32 inputs) : first_gate_(inputs + 1), first_reader_(size_t{inputs} + 1, 0), table_(64, 0) {}

    static Edge input(u32 index) { return Edge::of(index + 1); }
    u32 first_gate() const { return first_gate_; }
    size_t nodes() const { return first_reader_.size(); }
    bool contains(Edge edge) const { return edge.node() < nodes(); }
    bool is_gate(Edge edge) const { return edge.node() >= first_gate_; }
    Span<Gate> gates() const { return gates_.span(); }
    const Gate& gate(u32 node) const { return gates_[node - first_gate_]; }

    Edge conjoin(Edge left, Edge right) {
        assert(contains(left) && contains(right));
        if (left < right) std::swap(left, right);
        if (right.is_constant()) return right == true_edge ? left : false_edge;
        if (equal_up_to_sign(left, right)) return left == right ? left : false_edge;
        for (u32 operand : {left.node(), right.node()}) {
            const u32 reader = first_reader_[operand];
            if (!reader) return Edge::of(first_reader_[operand] = add({left, right}));
            if (gate(reader) == Gate{left, right}) return Edge::of(reader);
        }
        return Edge::of(find_or_add({left, right}));
    }
    Edge disjoin(Edge left, Edge right) { return ~conjoin(~left, ~right); }
    Edge choose(Edge test, Edge then, Edge otherwise);
    Edge parity(Edge left, Edge right) { return choose(left, ~right, right); }
    // Adds a gate as the next node, even one that `conjoin` would have simplified or found.
    void append(Gate gate) {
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
