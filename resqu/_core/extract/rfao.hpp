// The RFAO arrays of all the winner's variables.
//
// A reduction adds a node to the array of each variable that it reduces, which in a cube proof is often
// hundreds. So a reduction is stored once, and each block lists its parts of the reductions.
#pragma once

#include "calculus/walk.hpp"
#include "extract/conditions.hpp"

namespace resqu {

constexpr Edge unbuilt = no_edge;

// Where `fires` is true and no earlier node's is, the variable takes `value`.
struct RfaoNode {
    Edge fires, value;
};

class RfaoArrays : public WalkListener {
public:
    explicit RfaoArrays(const Ranking& ranking) : ranking_(ranking), parts_(ranking.blocks()) {}

    void reduced(const Clause& kept, const Clause& reduced) override;

    // Reductions are numbered as the walk reported them. Builds the condition on first use.
    Edge condition(u32 reduction, Conditions& conditions) {
        Record& record = records_[reduction];
        if (record.condition == unbuilt) record.condition = conditions.falsified(kept_clause(record));
        return record.condition;
    }
    bool has_condition(u32 reduction) const { return records_[reduction].condition != unbuilt; }
    void forget_conditions() {
        for (Record& record : records_) record.condition = unbuilt;
    }

    // Calls `visit(rank, reduction, value)` for the nodes of a block's arrays, last reduction first.
    // Passes over those for the unmerged literals in `ignored`, a dense set that `visit` may change.
    template <class Visit>
    void each_node_backwards(u32 block, const Buffer<u64>& ignored, Progress& progress, Visit visit) const {
        const Code start = Code::of(ranking_.block_start(block)), last = ~Code::of(ranking_.block_end(block) - 1);
        const Buffer<BlockPart>& parts = parts_[block];
        for (size_t i = parts.size(); i-- > 0;) {
            if (i >= 16) {  // a block's records lie scattered among those of the others
                __builtin_prefetch(&records_[parts[i - 16].reduction]);
                __builtin_prefetch(store_.literals.begin() + records_[parts[i - 8].reduction].literals);
            }
            const BlockPart part = parts[i];
            const Record& record = records_[part.reduction];
            const Edge* phase = store_.phases.begin() + record.phases + part.phases_before;
            size_t at = part.words_before;
            for (; at < record.words && store_.literals[record.literals + at].index <= last.word(); ++at) {
                Word word = store_.literals[record.literals + at];
                if (word.index == start.word()) word.bits &= -start.bit();
                if (word.index == last.word()) word.bits &= 2 * last.bit() - 1;
                word.bits &= ~ignored[word.index] | negated(word.bits);
                Shadow::each_in(word, phase, [&](u32 rank, Edge sign) { visit(rank, part.reduction, ~sign); });
            }
            progress.report_rarely("building", block, ranking_.blocks(),
                                   32 * (at - part.words_before + record.kept_words));
        }
    }

private:
    // In the store: the kept clause, then the reduced literals.
    struct Record {
        size_t literals, phases;
        u32 kept_words, words;
        Edge condition;
    };
    // Where a block's part of a record starts.
    struct BlockPart {
        u32 reduction, words_before, phases_before;
    };

    Shadow kept_clause(const Record& record) const {
        return {store_.literals.span(record.literals, record.literals + record.kept_words),
                store_.phases.span(record.phases, store_.phases.size())};
    }

    const Ranking& ranking_;
    ShadowStore store_;
    Buffer<Record> records_;
    std::vector<Buffer<BlockPart>> parts_;
};

}  // namespace resqu
