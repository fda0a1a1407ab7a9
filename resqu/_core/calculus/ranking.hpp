// The prefix as a proof sees it: the loser's variables are pivots, the winner's are merged and reduced.
#pragma once

#include <string>
#include <vector>

#include "calculus/literals.hpp"
#include "util/id_map.hpp"

namespace resqu {

class Ranking {
public:
    struct Block {
        bool existential;
        std::vector<u32> variables;  // distinct in the whole prefix, and not 0
    };

    Ranking(const std::vector<Block>& blocks, bool cubes) : cubes_(cubes), ranks_(count_variables(blocks)) {
        for (const Block& block : blocks) {
            for (u32 variable : block.variables) {
                const u32 rank = ranks_.find_or_add(variable, [&] { return u32(variables_.size()); });
                assert(rank == variables_.size());
                variables_.push(variable);
                blocks_.push(u32(block_ends_.size()));
                if (rank % 32 == 0) losers_.push(0);
                if (block.existential != cubes) losers_.back() |= both_bits(rank);
            }
            block_ends_.push(u32(variables_.size()));
        }
    }

    bool cubes() const { return cubes_; }
    u32 ranks() const { return u32(variables_.size()); }
    size_t words() const { return losers_.size(); }
    size_t blocks() const { return block_ends_.size(); }
    u32 block_of(u32 rank) const { return blocks_[rank]; }
    u32 block_start(u32 block) const { return block ? block_ends_[block - 1] : 0; }
    u32 block_end(u32 block) const { return block_ends_[block]; }

    // The loser's literals in a word.
    u64 losers(u32 index) const { return losers_[index]; }
    bool is_loser(u32 rank) const { return losers_[rank / 32] & Code::of(rank).bit(); }

    // Of a literal as a step prints it; `no_code` if its variable is not in the prefix.
    Code code(i32 literal) const {
        const auto* found = ranks_.find(literal < 0 ? -i64{literal} : literal);
        return found ? Code::of(found->value, (literal < 0) != cubes_) : no_code;
    }
    i32 literal(Code code) const { return (code.negated() != cubes_ ? -1 : 1) * i32(variables_[code.rank()]); }
    u32 variable(u32 rank) const { return variables_[rank]; }

    // Words for messages.
    std::string name(u32 rank) const { return std::to_string(variable(rank)); }
    std::string loser() const { return cubes_ ? "universal" : "existential"; }
    std::string winner() const { return cubes_ ? "existential" : "universal"; }

private:
    static size_t count_variables(const std::vector<Block>& blocks) {
        size_t count = 0;
        for (const Block& block : blocks) count += block.variables.size();
        return count;
    }

    bool cubes_;
    Buffer<u32> variables_, blocks_, block_ends_;
    Buffer<u64> losers_;
    IdMap<u32> ranks_;
};

}  // namespace resqu
