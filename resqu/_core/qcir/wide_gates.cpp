#include "qcir/wide_gates.hpp"

#include <optional>

namespace resqu::qcir {

namespace {

class Widener {
public:
    explicit Widener(const GateMatrix& matrix) : matrix_(matrix), readers_(matrix.nodes(), 0) {
        readers_[matrix.root.node()] = 1;
        for (u32 node = matrix.root.node(); node > matrix.inputs; --node) {
            if (!readers_[node]) continue;
            const Gate gate = matrix.gate(Edge::of(node));
            ++readers_[gate.left.node()];
            ++readers_[gate.right.node()];
        }
    }

    WideGate widen(Edge output) const {
        std::optional<WideGate> found = choice(output);
        return found ? std::move(*found) : conjunction(output);
    }

private:
    bool has_one_reader(Edge edge) const { return matrix_.is_gate(edge) && readers_[edge.node()] == 1; }

    // The gate as a multiplexer or a parity, if it is not (test and x) and not (not test and y).
    std::optional<WideGate> choice(Edge output) const {
        const auto [left, right] = matrix_.gate(output);
        if (!left.negated() || !right.negated() || !has_one_reader(left) || !has_one_reader(right)) return {};
        const auto [a, b] = matrix_.gate(right);
        const auto [c, d] = matrix_.gate(left);
        for (const auto [test, x] : {Gate{a, b}, Gate{b, a}}) {
            for (const auto [opposite, y] : {Gate{c, d}, Gate{d, c}}) {
                if (test != ~opposite) continue;
                if (x == ~y) return WideGate{output, WideGate::parity, {test, x}};
                return WideGate{output, WideGate::multiplexer, {test, ~x, ~y}};
            }
        }
        return {};
    }

    WideGate conjunction(Edge output) const {
        std::vector<Edge> leaves, pending{matrix_.gate(output).left, matrix_.gate(output).right};
        while (!pending.empty()) {
            const Edge edge = pending.back();
            pending.pop_back();
            if (!edge.negated() && has_one_reader(edge) && !choice(edge)) {
                pending.insert(pending.end(), {matrix_.gate(edge).left, matrix_.gate(edge).right});
            } else {
                leaves.push_back(edge);
            }
        }
        std::sort(leaves.begin(), leaves.end());
        leaves.erase(std::unique(leaves.begin(), leaves.end()), leaves.end());
        return {output, WideGate::conjunction, std::move(leaves)};
    }

    const GateMatrix& matrix_;
    Buffer<u32> readers_;
};

}  // namespace

std::vector<WideGate> wide_gates(const GateMatrix& matrix) {
    const Widener widener(matrix);
    std::vector<WideGate> wide;
    Buffer<bool> needed(matrix.nodes(), false);
    needed[matrix.root.node()] = true;
    for (u32 node = matrix.root.node(); node > matrix.inputs; --node) {
        if (!needed[node]) continue;
        wide.push_back(widener.widen(Edge::of(node)));
        for (Edge operand : wide.back().operands) needed[operand.node()] = true;
    }
    return wide;
}

}  // namespace resqu::qcir
