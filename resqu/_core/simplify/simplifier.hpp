// The order in which the techniques run: cheap ones first, each until it finds no more, and expansion last.
#pragma once

#include "simplify/techniques.hpp"

namespace resqu::simplify {

class Simplifier {
public:
    explicit Simplifier(Budgets budgets) : formula_(budgets, &progress_) {}
    Simplifier(const Simplifier&) = delete;

    Qcnf& formula() { return formula_; }
    void set_progress(Progress progress) { progress_ = std::move(progress); }

    // All techniques but expansion.
    void shrink();
    // Expands and shrinks in turns, and gives the best formula on the way. Afterwards only the steps may be read.
    LitLists expand_and_finish();
    const std::vector<Expansion>& expansions() const { return expansions_; }

private:
    void run_cheap_techniques();

    Progress progress_;
    Qcnf formula_;
    Subsumption subsumption_;
    u32 growth_ = 0;
    u64 round_work_ = 0;
    std::vector<Expansion> expansions_;
};

}  // namespace resqu::simplify
