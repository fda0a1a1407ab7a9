// The order in which the techniques run: cheap ones first, each until it finds no more, and expansion last.
#pragma once

#include "simplify/techniques.hpp"

namespace resqu::simplify {

class Simplifier {
public:
    Simplifier(Budgets budgets, Progress progress) : progress_(std::move(progress)), formula_(budgets, &progress_) {}
    Simplifier(const Simplifier&) = delete;

    Qcnf& formula() { return formula_; }

    // Shrinks and expands in turns, and gives the best formula on the way. Afterwards only the steps may be read.
    LitLists run();
    const std::vector<Expansion>& expansions() const { return expansions_; }

private:
    void run_cheap_techniques();
    void shrink();  // by all techniques but expansion

    Progress progress_;
    Qcnf formula_;
    Subsumption subsumption_;
    u32 growth_ = 0;
    u64 round_work_ = 0;
    std::vector<Expansion> expansions_;
};

}  // namespace resqu::simplify
