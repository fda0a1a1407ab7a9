// Tseitin's encoding of a growing AIG, made as far as each question needs it.
//
// A gate gets its clauses one direction at a time (Plaisted and Greenbaum). With `wide`, a tree of gates
// that nothing else reads becomes one gate of many operands. Literals are those of DIMACS.
#pragma once

#include "aig/aig.hpp"
#include "util/id_map.hpp"

namespace resqu {

class Encoder {
public:
    // A gate for which `is_opaque` holds gets a variable and no clauses, as an input does.
    Encoder(const Aig& aig, bool wide, std::function<bool(Edge)> is_opaque = {})
        : aig_(aig), wide_(wide), is_opaque_(std::move(is_opaque)) {}

    const Aig& aig() const { return aig_; }

    // Announces edges that will be asked for, so that no wide gate takes them in.
    void expect(Span<Edge> edges);
    // A literal that is true only where `edge` is.
    i32 implying(Edge edge);
    // The edges whose conjunction is `edge`. They need not be expected, and `edge` gets no variable.
    std::vector<Edge> conjuncts(Edge edge);
    // 0 if the edge has no variable yet.
    i32 literal(Edge edge) const;

    // The nodes that the expected edges read, each after its operands.
    Span<Edge> cone() const { return cone_.span(); }
    // What an encoded gate is the conjunction of; nothing for an input or an opaque gate.
    Span<Edge> operands(Edge edge) const;
    // The nodes that have variables, in the order in which they got them.
    Span<Edge> edges() const { return edges_.span(); }

    i32 variables = 0;    // the last one in use; the caller may take some too
    Buffer<i32> clauses;  // each closed by 0, until the caller clears them

private:
    struct Node {
        i32 variable = 0;
        u32 first_operand = 0, operands = 0;
        u8 readers = 0;            // counted up to 2
        bool has_clauses[2] = {};  // by the sign of the edge
    };

    Node& node(Edge edge) { return nodes_[places_.find(edge.node() + 1)->value]; }
    const Node* find(Edge edge) const;
    bool is_leaf(Edge edge) const { return !aig_.is_gate(edge) || (is_opaque_ && is_opaque_(edge)); }
    void count_reader(Edge edge);
    i32 declare(Edge edge);
    void flatten(Edge gate, Buffer<Edge>& into);
    void add_clauses(Edge edge, Buffer<Edge>& pending);

    const Aig& aig_;
    const bool wide_;
    const std::function<bool(Edge)> is_opaque_;
    IdMap<u32> places_;  // in `nodes_`, by node plus 1
    Buffer<Node> nodes_;
    Buffer<Edge> cone_, operands_, edges_;
};

}  // namespace resqu
