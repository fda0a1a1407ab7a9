#include "calculus/walk.hpp"

#include <optional>

#include "calculus/cube_completion.hpp"
#include "calculus/literal_reader.hpp"
#include "util/pipeline.hpp"

namespace resqu {

namespace {

// The printed literals of a run of steps.
struct Printed {
    Buffer<Word> words;
    Buffer<size_t> ends;
};

// Where each run of steps starts, and the last one ends.
Buffer<size_t> divide(const Core& core) {
    Buffer<size_t> borders(1, 0);
    const CoreStep* const last = core.reversed.begin();
    while (borders.back() < core.size()) {
        const CoreStep* const first = &core[borders.back()];
        const u64 limit = first->literals + core.trace.tuning.chunk;
        const auto beyond = [&](const CoreStep& step) { return step.literals > limit; };
        borders.push(core.size() - (std::partition_point(last, first, beyond) - last));
    }
    return borders;
}

class Walker {
public:
    Walker(const Core& core, const Ranking& ranking, const Matrix* matrix, Calculus& calculus, WalkListener& listener,
           Progress& progress)
        : core_(core),
          matrix_(matrix),
          calculus_(calculus),
          listener_(listener),
          progress_(progress),
          slots_(core.slots),
          depths_(core.slots) {
        if (matrix && ranking.cubes()) cubes_.emplace(core.trace, ranking, *matrix);
        if (cubes_ && matrix->solver) completion_.emplace(ranking, *matrix);
    }

    void take(const CoreStep& step, Span<Word> printed) {
        calculus_.turn_to(step.literals);
        const Span<u32> antecedents = core_.antecedents(step);
        if (antecedents.empty()) {
            take_leaf(step, completion_ ? completion_->complete(printed) : printed);
        } else {
            derive(antecedents);
        }
        if (!same_literals(clause_.literals.span(), printed)) {
            reduce();
            calculus_.restore_printed(clause_, reduced_, printed);
        }
        assert(clause_.is_well_formed() && same_literals(clause_.literals.span(), printed));
        note_width(printed);
        counts.depth = depths_[step.slot] = depth_after(antecedents);
        listener_.finished(step, clause_);
        // The same as the clause's literals, which are too freshly stored to be copied fast.
        slots_[step.slot].literals.assign(printed);
        slots_[step.slot].phases.assign(clause_.phases.span());
    }

    void flush() {
        if (cubes_) cubes_->flush();
    }
    WalkCounts counts;

private:
    static void copy(const Clause& from, Clause& to) {
        to.literals.assign(from.literals.span());
        to.phases.assign(from.phases.span());
    }

    void note_width(Span<Word> literals) {
        if (64 * literals.size() <= counts.width) return;
        u64 width = 0;
        for (const Word& word : literals) width += count_bits(word.bits);
        counts.width = std::max(counts.width, width);
    }

    u32 depth_after(Span<u32> antecedents) const {
        if (antecedents.empty()) return 0;
        u32 depth = depths_[antecedents[0]];
        if (antecedents.size() == 1) return depth + 1;
        for (size_t i = 1; i < antecedents.size(); ++i) depth = std::max(depth, depths_[antecedents[i]]) + 1;
        return depth;
    }

    void take_leaf(const CoreStep& step, Span<Word> literals) {
        ++counts.leaves;
        calculus_.require_consistent(literals);
        size_t input = no_clause;
        if (cubes_) {
            cubes_->add(literals, step.literals);
        } else if (matrix_ && (input = matrix_->find(literals)) == no_clause) {
            core_.trace.wrong(step.literals, "has no antecedents, but is no clause of the formula", "bad-clause");
        }
        clause_.literals.assign(literals);
        clause_.phases.clear();
        listener_.leaf(clause_, input);
    }

    // Leaves the last resolvent unreduced: the printed literals say whether to reduce it.
    void derive(Span<u32> antecedents) {
        listener_.start(antecedents[0]);
        const bool is_chain = core_.trace.dialect == Dialect::qute;
        if (!is_chain && antecedents.size() == 2) return resolve(slots_[antecedents[0]], antecedents[1]);
        copy(slots_[antecedents[0]], clause_);
        for (size_t i = 1; i < antecedents.size(); ++i) {
            reduce();
            note_width(clause_.literals.span());
            progress_.report_rarely("checking a chain", i, antecedents.size(), clause_.literals.size() + 1);
            std::swap(clause_, so_far_);
            resolve(so_far_, antecedents[i]);
        }
    }

    void resolve(const Clause& first, u32 second) {
        const Code pivot = calculus_.resolve(first, slots_[second], clause_);
        ++counts.resolutions;
        counts.merges += calculus_.merges().size();
        listener_.resolved(second, pivot, calculus_.merges(), clause_);
    }

    void reduce() {
        calculus_.reduce(clause_, reduced_);
        if (reduced_.literals.empty()) return;
        ++counts.reductions;
        listener_.reduced(clause_, reduced_);
    }

    const Core& core_;
    const Matrix* matrix_;
    Calculus& calculus_;
    WalkListener& listener_;
    Progress& progress_;
    std::optional<CubeCheck> cubes_;
    std::optional<CubeCompletion> completion_;
    std::vector<Clause> slots_;
    std::vector<u32> depths_;  // by slot
    Clause clause_, so_far_, reduced_;
};

}  // namespace

WalkCounts walk(const Core& core, const Ranking& ranking, const Matrix* matrix, Aig& aig, Span<Edge> edges,
                WalkListener& listener, Progress& progress, const char* stage) {
    assert(edges.size() == ranking.ranks());
    const Trace& trace = core.trace;
    Calculus calculus(trace, ranking, aig, edges);
    Walker walker(core, ranking, matrix, calculus, listener, progress);
    LiteralReader readers[2] = {{trace, ranking}, {trace, ranking}};
    const Buffer<size_t> borders = divide(core);
    PageReleaser pages(trace, trace.begin);
    const auto read = [&](size_t job, Printed& printed, unsigned thread) {
        printed.words.clear();
        printed.ends.clear();
        printed.ends.push(0);
        for (size_t index = borders[job]; index < borders[job + 1]; ++index) {
            readers[thread].read(core[index], printed.words);
            printed.ends.push(printed.words.size());
        }
    };
    const auto take = [&](size_t job, const Printed& printed) {
        for (size_t i = 0; i + 1 < printed.ends.size(); ++i) {
            walker.take(core[borders[job] + i], printed.words.span(printed.ends[i], printed.ends[i + 1]));
        }
        pages.move_to(core[borders[job]].literals);
        progress.report(stage, borders[job], core.size());
    };
    try {
        Pipeline<Printed>::run(borders.size() - 1, trace.tuning.two_threads, read, take);
    } catch (const Fault&) {
        walker.flush();  // a bad cube that still waits for its check is the earlier fault
        throw;
    }
    walker.flush();
    return walker.counts;
}

}  // namespace resqu
