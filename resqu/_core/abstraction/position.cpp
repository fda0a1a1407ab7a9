#include "abstraction/position.hpp"

#include <set>

namespace resqu {

Position::Position(Aig& aig, std::vector<std::vector<Edge>> listed)
    : aig(aig),
      blocks(std::move(listed)),
      depths_(aig.first_gate(), 0),
      indices_(aig.first_gate(), 0),
      moves_(aig.first_gate(), false) {
    for (u32 block = 0; block < blocks.size(); ++block) {
        for (u32 index = 0; index < blocks[block].size(); ++index) {
            depths_[blocks[block][index].node()] = block + 1;
            indices_[blocks[block][index].node()] = index;
        }
    }
}

u32 Position::depth(Edge edge) {
    while (depths_.size() <= edge.node()) {
        const Gate gate = aig.gate(u32(depths_.size()));
        depths_.push(std::max(depths_[gate.left.node()], depths_[gate.right.node()]));
    }
    return depths_[edge.node()];
}

void Position::evaluate(Span<Edge> cone, u32 block) {
    values_.resize(aig.nodes(), open);
    for (Edge edge : cone) {
        const u32 node = edge.node();
        if (aig.is_gate(edge)) {
            values_[node] = std::min(value(aig.gate(node).left), value(aig.gate(node).right));
        } else {
            values_[node] = depths_[node] > block ? open : moves_[node] ? yes : no;
        }
    }
}

std::vector<Edge> Position::state_behind(Edge condition) {
    values_.resize(aig.nodes(), open);
    for (u32 node = 1; node < aig.first_gate(); ++node) values_[node] = moves_[node] ? yes : no;
    const std::vector<Edge> cone = aig.cone({condition});
    evaluate({cone.data(), cone.size()}, u32(blocks.size()));
    std::vector<Edge> state;
    std::set<Edge> needed{condition};
    while (!needed.empty()) {
        const Edge edge = needed.extract(std::prev(needed.end())).value();
        if (edge.node() < old_nodes_) {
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
