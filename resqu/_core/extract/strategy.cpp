#include "extract/strategy.hpp"

namespace resqu {

DecisionTree::DecisionTree(Aig& aig, Span<RfaoNode> nodes) : inner_(nodes.size(), Segment{}) {
    assert(nodes[nodes.size() - 1].fires == true_edge);
    for (const auto [fires, value] : nodes) {
        const bool only_sets = value == true_edge && fires != true_edge;
        leaves_.push({aig.conjoin(fires, value), only_sets ? true_edge : ~fires});
    }
    join(aig, 0, size());
}

// Recurses only as deep as the tree is, at most 32 calls.
void DecisionTree::join(Aig& aig, size_t low, size_t high) {
    if (high - low == 1) return;
    const size_t half = middle(low, high);
    join(aig, low, half);
    join(aig, half, high);
    const Segment first = segment(low, half), second = segment(half, high);
    const Edge sets = aig.disjoin(first.sets, aig.conjoin(first.passes, second.sets));
    inner_[half] = {sets, aig.conjoin(first.passes, second.passes)};
}

void StrategyBuilder::build() {
    for (u32 block = 0; block < ranking_.blocks(); ++block) {
        u32 rank = ranking_.block_start(block);
        if (ranking_.is_loser(rank)) continue;
        for (Edge function : build_block(block, nullptr)) edges_[rank++] = function == unbuilt ? false_edge : function;
    }
}

bool StrategyBuilder::retrace(Subfunctions& subfunctions) {
    subfunctions.tails.resize(ranking_.ranks());
    subfunctions.trees.resize(ranking_.ranks());
    for (u32 block = 0; block < ranking_.blocks(); ++block) {
        u32 rank = ranking_.block_start(block);
        if (ranking_.is_loser(rank)) continue;
        for (Edge function : build_block(block, &subfunctions)) {
            if (function != edges_[rank++] && function != unbuilt) return false;
        }
    }
    return true;
}

Buffer<Edge> StrategyBuilder::build_lists(u32 block, Subfunctions* subfunctions) {
    const u32 start = ranking_.block_start(block);
    Buffer<Edge> tails(ranking_.block_end(block) - start, unbuilt);
    // Neighbouring variables often have one function, and so ask for the same gate.
    auto conjoin = [this, last = Gate{unbuilt, unbuilt}, gate = unbuilt](Edge left, Edge right) mutable {
        if (!(std::exchange(last, {left, right}) == Gate{left, right})) gate = aig_.conjoin(left, right);
        return gate;
    };
    arrays_.each_node_backwards(block, settled_, progress_, [&](u32 rank, u32 reduction, Edge value) {
        Edge& tail = tails[rank - start];
        if (tail == unbuilt) return settle(rank, tail = value);
        if (subfunctions) subfunctions->tails[rank].push(tail);
        if (tail == value) return;
        unsettle(rank);
        const Edge fires = arrays_.condition(reduction, conditions_);
        const bool flip = value == true_edge;
        tail = value.is_constant() ? conjoin(~fires, tail ^ flip) ^ flip : aig_.choose(fires, value, tail);
    });
    return tails;
}

Buffer<Edge> StrategyBuilder::build_trees(u32 block, Subfunctions* subfunctions) {
    const u32 start = ranking_.block_start(block);
    std::vector<Buffer<RfaoNode>> lists(ranking_.block_end(block) - start);
    arrays_.each_node_backwards(block, settled_, progress_, [&](u32 rank, u32 reduction, Edge value) {
        Buffer<RfaoNode>& list = lists[rank - start];
        if (list.size() == 1 && list[0].value == value) return;
        list.empty() ? settle(rank, value) : unsettle(rank);
        list.push({list.empty() ? true_edge : arrays_.condition(reduction, conditions_), value});
    });
    Buffer<Edge> functions(lists.size(), unbuilt);
    for (size_t i = 0; i < lists.size(); ++i) {
        if (lists[i].empty()) continue;
        std::reverse(lists[i].begin(), lists[i].end());
        DecisionTree tree(aig_, lists[i].span());
        lists[i].release();
        functions[i] = tree.segment(0, tree.size()).sets;
        progress_.report_rarely("building", block, ranking_.blocks(), tree.size());
        if (subfunctions) subfunctions->trees[start + i] = std::move(tree);
    }
    return functions;
}

}  // namespace resqu
