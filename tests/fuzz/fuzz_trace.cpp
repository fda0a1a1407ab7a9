// Fuzzes the trace readers, the checker, extraction and proof-guided validation.
//
// Python reads a trace's prefix and result, so an input here is two bytes of settings, a line that stands
// for the prefix, and then the steps; seeds.py writes such files. Besides not crashing, every tuning must
// give the same verdict and gates, and the strategy of an accepted proof must beat that proof's leaves.
#include <cassert>
#include <optional>
#include <set>
#include <string>

#include "extract/core_listing.hpp"
#include "extract/extraction.hpp"
#include "hints/refutation.hpp"

using namespace resqu;

namespace {

// The letters e and a open blocks, and anything that is no digit ends a variable.
std::vector<Ranking::Block> read_prefix(Span<u8> line) {
    std::vector<Ranking::Block> blocks;
    std::set<u64> seen;
    bool existential = true;
    u64 variable = 0;
    for (u8 byte : line) {
        if (is_digit(byte)) {
            variable = std::min(10 * variable + (byte - '0'), most_variable);
            continue;
        }
        if (variable && seen.insert(variable).second) {
            if (blocks.empty() || blocks.back().existential != existential) blocks.push_back({existential, {}});
            blocks.back().variables.push_back(u32(variable));
        }
        variable = 0;
        if (byte == 'e' || byte == 'a') existential = byte == 'e';
    }
    return blocks;
}

struct Leaves : WalkListener {
    explicit Leaves(const Ranking& ranking) : ranking(ranking) {}

    void leaf(const Clause& clause, size_t) override {
        all.emplace_back();
        each_code(clause.literals.span(), [&](Code code) { all.back().push_back(code); });
    }
    // The input clauses, or two clauses that every initial cube satisfies.
    Buffer<i32> matrix() const {
        Buffer<i32> literals;
        if (!ranking.cubes()) {
            for (const auto& leaf : all) {
                for (Code code : leaf) literals.push(ranking.literal(code));
                literals.push(0);
            }
        } else if (std::none_of(all.begin(), all.end(), [](const auto& leaf) { return leaf.empty(); })) {
            for (bool outermost : {true, false}) {
                for (const auto& leaf : all) literals.push(ranking.literal(outermost ? leaf.front() : leaf.back()));
                literals.push(0);
            }
        }
        return literals;
    }

    const Ranking& ranking;
    std::vector<std::vector<Code>> all;
};

// Simulates 64 plays at once, and follows which block each gate reads at the latest.
void require_winning(const Extraction& strategy, const Ranking& ranking, const Leaves& leaves) {
    std::vector<u64> values{0}, by_rank;
    std::vector<u32> reads{0};
    const auto value = [&](Edge edge) { return values.at(edge.node()) ^ -u64{edge.negated()}; };
    for (u32 rank = 0; rank < ranking.ranks(); ++rank) {
        if (!ranking.is_loser(rank)) continue;
        values.push_back((values.back() ^ values.back() >> 29) * 0xbf58476d1ce4e5b9 + 0x9e3779b97f4a7c15);
        reads.push_back(ranking.block_of(rank) + 1);
    }
    for (Gate gate : strategy.gates) {
        values.push_back(value(gate.left) & value(gate.right));
        reads.push_back(std::max(reads[gate.left.node()], reads[gate.right.node()]));
    }
    size_t inputs = 0, outputs = 0;
    for (u32 rank = 0; rank < ranking.ranks(); ++rank) {
        const Edge edge = ranking.is_loser(rank) ? Aig::input(u32(inputs++)) : strategy.roots.at(outputs++);
        assert(reads[edge.node()] <= ranking.block_of(rank) + ranking.is_loser(rank));
        by_rank.push_back(value(edge));
    }
    u64 lost = ~u64{0};
    for (const auto& leaf : leaves.all) {
        u64 satisfied = 0;
        for (Code code : leaf) satisfied |= by_rank[code.rank()] ^ -u64{code.negated()};
        lost &= satisfied;
    }
    assert(lost == 0);
}

void require_refutation(const Extraction& strategy, const Core& core, const Ranking& ranking, const Leaves& leaves) {
    Progress progress;
    const Buffer<i32> clauses = leaves.matrix();
    Certificate certificate{strategy.gates.span(), {}, {}, strategy.roots, {}, ranking.cubes()};
    for (u32 rank = 0; rank < ranking.ranks(); ++rank) {
        (ranking.is_loser(rank) ? certificate.inputs : certificate.outputs).push_back(ranking.variable(rank));
    }
    Miter miter(certificate, clauses.span());
    RupChecker checker(miter.cnf, nullptr);
    propose_refutation(miter, checker, core, ranking, Matrix(ranking, clauses.span()), progress);
    assert(checker.refuted());
}

// The strategy's roots and operands, or nothing if the trace is refused.
std::optional<std::vector<Edge>> examine(const Trace& trace, const Ranking& ranking, Shape shape) {
    Progress progress;
    Core core;
    Leaves leaves(ranking);
    try {
        core = trim(trace, progress);
        if (!ranking.cubes()) require_printed(core);
        if (core.size() == 0) return {};
        variables_of(core, progress);
        write_steps(
            core, ranking, nullptr, [](Span<char>) {}, progress);
        check(core, ranking, nullptr, leaves, progress);
    } catch (const Fault& fault) {
        assert(!fault.message.empty() && (fault.offset == Fault::nowhere || fault.offset <= trace.file.size()));
        return {};
    }
    const Extraction strategy = extract(core, ranking, nullptr, shape, progress);
    require_winning(strategy, ranking, leaves);
    require_refutation(strategy, core, ranking, leaves);
    std::vector<size_t> lengths;
    open_arrays(core, ranking, nullptr, lengths, progress);
    std::vector<Edge> edges = strategy.roots;
    for (Gate gate : strategy.gates) edges.insert(edges.end(), {gate.left, gate.right});
    return edges;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const u8* data, size_t size) {
    if (size < 3) return 0;
    const u8* const steps = std::find(data + 2, data + size - 1, '\n') + 1;
    const u8 settings = data[0];
    const Ranking ranking(read_prefix({data + 2, size_t(steps - data - 2)}), settings & 1);
    const Shape shape = settings & 2 ? Shape::shallow : Shape::deep;
#ifdef DIALECT
    const Dialect dialect = Dialect::DIALECT;
    const bool two_threads = false;  // starting one costs more than all the rest
#else
    const Dialect dialect = Dialect(settings / 4 % 3);
    const bool two_threads = true;
#endif
    const Trace usual{{data, size}, size_t(steps - data), size, dialect, false};
    Trace chopped = usual;
    chopped.tuning = {two_threads, size_t{data[1]} + 1};
    assert(examine(usual, ranking, shape) == examine(chopped, ranking, shape));
    return 0;
}
