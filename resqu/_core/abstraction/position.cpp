#include "abstraction/position.hpp"

#include <queue>
#include <set>

namespace resqu {

Position::Position(Aig& aig, Edge matrix, std::vector<std::vector<Edge>> listed)
    : aig(aig),
      blocks(std::move(listed)),
      depths_(aig.first_gate(), 0),
      indices_(aig.first_gate(), 0),
      moves_(aig.first_gate(), false),
      played_at_(blocks.size() + 1, 0) {
    for (u32 block = 0; block < blocks.size(); ++block) {
        for (u32 index = 0; index < blocks[block].size(); ++index) {
            depths_[blocks[block][index].node()] = block + 1;
            indices_[blocks[block][index].node()] = index;
        }
    }
    for (u32 node = 0; node < aig.first_gate(); ++node) matrix_.push(Edge::of(node));
    for (Edge gate : aig.cone({matrix})) matrix_.push(gate);
    in_matrix_.resize(aig.nodes(), false);
    for (Edge edge : matrix_) in_matrix_[edge.node()] = true;
}

u32 Position::depth(Edge edge) {
    while (depths_.size() <= edge.node()) {
        const Gate gate = aig.gate(u32(depths_.size()));
        depths_.push(std::max(depths_[gate.left.node()], depths_[gate.right.node()]));
    }
    return depths_[edge.node()];
}

void Position::evaluate(Span<Edge> cone, Slices& slices, u32 deepest) {
    const u32 block = slices.block;
    for (; slices.taken < cone.size(); ++slices.taken)
        slices.by_depth[std::min(depth(cone[slices.taken]), block + 1)].nodes.push_back(cone[slices.taken]);
    values_.resize(aig.nodes(), open);
    u64 last_move = 0;
    for (u32 index = 0; index <= deepest; ++index) {
        auto& [nodes, evaluated, time] = slices.by_depth[index];
        last_move = index > block ? ~u64{0} : std::max(last_move, played_at_[index]);
        if (last_move > time) evaluated = 0;
        for (time = time_; evaluated < nodes.size(); ++evaluated) {
            const u32 node = nodes[evaluated].node();
            if (node >= aig.first_gate()) evaluate_gate(node);
            if (node < aig.first_gate()) values_[node] = index > block ? open : moves_[node] ? yes : no;
        }
    }
}

std::vector<Edge> Position::state_behind(Edge condition) {
    evaluate(matrix_.span(), matrix_slices_, depth(condition));
    std::vector<u32> other_gates;
    std::priority_queue<u32> queue;
    const auto visit = [&](Edge edge) {
        if (!is_in_matrix(edge)) queue.push(edge.node());
    };
    for (visit(condition); !queue.empty();) {
        const u32 node = other_gates.emplace_back(queue.top());
        while (!queue.empty() && queue.top() == node) queue.pop();
        visit(aig.gate(node).left), visit(aig.gate(node).right);
    }
    std::for_each(other_gates.rbegin(), other_gates.rend(), [&](u32 node) { evaluate_gate(node); });

    std::vector<Edge> state;
    std::set<Edge> needed{condition};
    while (!needed.empty()) {
        const Edge edge = needed.extract(std::prev(needed.end())).value();
        if (is_in_matrix(edge)) {
            state.push_back(edge);
            continue;
        }
        const auto [left, right] = aig.gate(edge.node());
        if (!edge.negated()) {
            needed.insert({left, right});
        } else {
            needed.insert(is_true(right) || (is_false(left) && needed.count(~left)) ? ~left : ~right);
        }
    }
    std::reverse(state.begin(), state.end());
    return state;
}

Edge Position::condition_for(Edge edge, u32 block, Span<Edge> move, std::vector<u32>& read) {
    assert(move.size() == blocks[block].size());
    const Edge condition = cofactors_.image(edge, [&](Edge leaf) {
        if (depth(leaf) <= block) return leaf;
        if (aig.is_gate(leaf)) return no_edge;
        if (depth(leaf) > block + 1) return false_edge;
        read.push_back(indices_[leaf.node()]);
        return move[read.back()] ^ leaf.negated();
    });
    cofactors_.forget();
    std::sort(read.begin(), read.end());
    read.erase(std::unique(read.begin(), read.end()), read.end());
    return condition;
}

}  // namespace resqu
