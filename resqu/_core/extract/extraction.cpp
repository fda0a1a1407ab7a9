#include "extract/extraction.hpp"

namespace resqu {

namespace {

Buffer<Edge> all_as_inputs(const Ranking& ranking) {
    Buffer<Edge> edges;
    for (u32 rank = 0; rank < ranking.ranks(); ++rank) edges.push(Aig::input(rank));
    return edges;
}

}  // namespace

WalkCounts check(const Core& core, const Ranking& ranking, const Matrix* matrix, WalkListener& listener,
                 Progress& progress) {
    Aig aig(ranking.ranks());
    return walk(core, ranking, matrix, aig, all_as_inputs(ranking).span(), listener, progress, "checking");
}

Extraction extract(const Core& core, const Ranking& ranking, const Matrix* matrix, Shape shape, Progress& progress) {
    Buffer<Edge> edges;
    u32 inputs = 0;
    for (u32 rank = 0; rank < ranking.ranks(); ++rank)
        edges.push(ranking.is_loser(rank) ? Aig::input(inputs++) : unbuilt);
    Aig aig(inputs);
    Extraction result;
    {
        RfaoArrays arrays(ranking);
        result.counts = walk(core, ranking, matrix, aig, edges.span(), arrays, progress, "checking");
        StrategyBuilder(ranking, arrays, aig, edges, shape, progress).build();
    }
    for (u32 rank = 0; rank < ranking.ranks(); ++rank) {
        if (!ranking.is_loser(rank)) result.roots.push_back(edges[rank]);
    }
    result.gates = std::move(aig).into_cones(result.roots);
    return result;
}

Extraction open_arrays(const Core& core, const Ranking& ranking, const Matrix* matrix, std::vector<size_t>& lengths,
                       Progress& progress) {
    const Buffer<Edge> edges = all_as_inputs(ranking);
    Aig aig(ranking.ranks());
    RfaoArrays arrays(ranking);
    Extraction result;
    result.counts = walk(core, ranking, matrix, aig, edges.span(), arrays, progress, "checking");
    Conditions conditions(aig, edges.span(), Shape::deep);
    const Buffer<u64> nothing(ranking.words(), 0);
    for (u32 block = 0; block < ranking.blocks(); ++block) {
        const u32 start = ranking.block_start(block);
        if (ranking.is_loser(start)) continue;
        std::vector<Buffer<RfaoNode>> lists(ranking.block_end(block) - start);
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
