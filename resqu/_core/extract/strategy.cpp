#include "extract/strategy.hpp"

namespace resqu {

DecisionTree::DecisionTree(Aig& aig, Span<RfaoNode> nodes) : inner_(nodes.size(), Stretch{}) {
    for (const auto [fires, value] : nodes) {
        const bool only_sets = value == true_edge && fires != true_edge;
        leaves_.push({aig.conjoin(fires, value), only_sets ? true_edge : fires ^ 1});
    }
    join(aig, 0, size());
}

// Recurses only as deep as the tree is, at most 32 calls.
void DecisionTree::join(Aig& aig, size_t low, size_t high) {
    if (high - low == 1) return;
    const size_t half = middle(low, high);
    join(aig, low, half);
    join(aig, half, high);
    const Stretch first = stretch(low, half), second = stretch(half, high);
    const Edge sets = aig.disjoin(first.sets, aig.conjoin(first.passes, second.sets));
    inner_[half] = {sets, aig.conjoin(first.passes, second.passes)};
}

void StrategyBuilder::build() {
    for (u32 block = 0; block < game_.blocks(); ++block) {
        u32 rank = game_.block_start(block);
        if (game_.is_loser(rank)) continue;
        for (Edge function : build_block(block, nullptr)) edges_[rank++] = function == unbuilt ? false_edge : function;
    }
}

bool StrategyBuilder::retrace(Blueprint& blueprint) {
    blueprint.tails.resize(game_.ranks());
    blueprint.trees.resize(game_.ranks());
    for (u32 block = 0; block < game_.blocks(); ++block) {
        u32 rank = game_.block_start(block);
        if (game_.is_loser(rank)) continue;
        for (Edge function : build_block(block, &blueprint)) {
            if (function != edges_[rank++] && function != unbuilt) return false;
        }
    }
    return true;
}

Buffer<Edge> StrategyBuilder::build_lists(u32 block, Blueprint* blueprint) {
    const u32 start = game_.block_start(block);
    Buffer<Edge> tails(game_.block_end(block) - start, unbuilt);
    arrays_.each_node_backwards(block, settled_, pulse_, [&](u32 rank, u32 reduction, Edge value) {
        Edge& tail = tails[rank - start];
        if (tail == unbuilt) return settle(rank, tail = value);
        if (blueprint) blueprint->tails[rank].push(tail);
        if (tail == value) return;
        unsettle(rank);
        const Edge fires = arrays_.condition(reduction, conditions_);
        const Edge flip = value & 1;
        tail = value <= true_edge ? aig_.conjoin(fires ^ 1, tail ^ flip) ^ flip : aig_.choose(fires, value, tail);
    });
    return tails;
}

Buffer<Edge> StrategyBuilder::build_trees(u32 block, Blueprint* blueprint) {
    const u32 start = game_.block_start(block);
    std::vector<Buffer<RfaoNode>> lists(game_.block_end(block) - start);
    arrays_.each_node_backwards(block, settled_, pulse_, [&](u32 rank, u32 reduction, Edge value) {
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
        functions[i] = tree.stretch(0, tree.size()).sets;
        pulse_.beat_rarely("building", block, game_.blocks(), tree.size());
        if (blueprint) blueprint->trees[start + i] = std::move(tree);
    }
    return functions;
}

}  // namespace resqu
