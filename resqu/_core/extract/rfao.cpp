#include "extract/rfao.hpp"

namespace resqu {

void RfaoArrays::reduced(const Clause& kept, const Clause& reduced) {
    if (records_.size() >= no_slot) {
        throw Fault{Fault::too_large, "the proof passes the limit of " + std::to_string(no_slot) + " reductions"};
    }
    Record record{store_.literals.size(), store_.phases.size(), 0, 0, unbuilt};
    store_.append(kept);
    record.kept_words = u32(store_.literals.size() - record.literals);
    u32 phases = u32(store_.phases.size() - record.phases);
    store_.append(reduced);
    record.words = u32(store_.literals.size() - record.literals);
    Code next_block = Code::of(0);
    for (u32 at = record.kept_words; at < record.words; ++at) {
        const Word word = store_.literals[record.literals + at];
        const u64 merged = in_both_signs(word.bits);
        while (next_block.word() <= word.index) {
            const u64 rest = next_block.word() == word.index ? word.bits & -next_block.bit() : word.bits;
            if (!rest) break;
            const Code first = word.code(lowest_bit(rest));
            assert(!ranking_.is_loser(first.rank()));
            const u32 block = ranking_.block_of(first.rank());
            const u32 before = phases + count_bits(merged & (first.bit() - 1));
            parts_[block].push({u32(records_.size()), at, before});
            next_block = Code::of(ranking_.block_end(block));
        }
        phases += count_bits(merged);
    }
    records_.push(record);
}

}  // namespace resqu
