#include "extract/extraction.hpp"

namespace resqu {

namespace {

Buffer<Edge> all_as_inputs(const Game& game) {
    Buffer<Edge> edges;
    for (u32 rank = 0; rank < game.ranks(); ++rank) edges.push(Aig::input(rank));
    return edges;
}

}  // namespace

WalkCounts check(const Core& core, const Game& game, const Matrix* matrix, WalkListener& listener, Progress& progress) {
    Aig aig(game.ranks());
    return walk(core, game, matrix, aig, all_as_inputs(game).span(), listener, progress, "checking");
}

Extraction extract(const Core& core, const Game& game, const Matrix* matrix, Shape shape, Progress& progress) {
    Buffer<Edge> edges;
    u32 inputs = 0;
    for (u32 rank = 0; rank < game.ranks(); ++rank) edges.push(game.is_loser(rank) ? Aig::input(inputs++) : unbuilt);
    Aig aig(inputs);
    Extraction result;
    {
        RfaoArrays arrays(game);
        result.counts = walk(core, game, matrix, aig, edges.span(), arrays, progress, "checking");
        StrategyBuilder(game, arrays, aig, edges, shape, progress).build();
    }
    for (u32 rank = 0; rank < game.ranks(); ++rank) {
        if (!game.is_loser(rank)) result.roots.push_back(edges[rank]);
    }
    result.gates = std::move(aig).into_cones(result.roots);
    return result;
}

Extraction open_arrays(const Core& core, const Game& game, const Matrix* matrix, std::vector<size_t>& lengths,
                       Progress& progress) {
    const Buffer<Edge> edges = all_as_inputs(game);
    Aig aig(game.ranks());
    RfaoArrays arrays(game);
    Extraction result;
    result.counts = walk(core, game, matrix, aig, edges.span(), arrays, progress, "checking");
    Conditions conditions(aig, edges.span(), Shape::deep);
    const Buffer<u64> nothing(game.words(), 0);
    for (u32 block = 0; block < game.blocks(); ++block) {
        const u32 start = game.block_start(block);
        if (game.is_loser(start)) continue;
        std::vector<Buffer<RfaoNode>> lists(game.block_end(block) - start);
        arrays.each_node_backwards(block, nothing, progress, [&](u32 rank, u32 reduction, Edge value) {
            lists[rank - start].push({arrays.condition(reduction, conditions), value});
        });
        for (Buffer<RfaoNode>& list : lists) {
            lengths.push_back(list.size());
            while (!list.empty()) {
                const RfaoNode node = list.pop();
                result.roots.insert(result.roots.end(), {node.fires, node.value});
            }
            list.release();
        }
    }
    result.gates = std::move(aig).into_cones(result.roots);
    return result;
}

}  // namespace resqu
