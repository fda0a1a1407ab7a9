#include "extract/core_listing.hpp"

#include "extract/extraction.hpp"

namespace resqu {

namespace {

template <class Visit> void each_step(const Core& core, Progress& progress, const char* stage, Visit visit) {
    const Trace& trace = core.trace;
    PageReleaser pages(trace, trace.begin);
    Buffer<i32> literals;
    for (size_t index = 0; index < core.size(); ++index) {
        const CoreStep& step = core[index];
        const size_t end = step.literals + step.length;
        literals.clear();
        for (size_t at = step.literals; trace.has_more(at, end);) literals.push(trace.read_literal(at, end));
        visit(step, literals.span());
        pages.move_to(step.literals);
        progress.report_rarely(stage, index, core.size(), step.length + 1);
    }
}

// A link is held back until the next one starts, so that it takes in the reduction after it.
class ChainWriter : public WalkListener {
public:
    ChainWriter(const Core& core, const Ranking& ranking, NumberLines& lines)
        : ranking_(ranking), lines_(lines), ids_(core.slots, 0) {}

    void leaf(const Clause& clause, size_t) override {
        so_far_ = 0;
        hold(clause);
    }
    void start(u32 slot) override { so_far_ = ids_[slot]; }
    void resolved(u32 slot, Code, Span<Merge>, const Clause& resolvent) override {
        if (holding_) write_link();
        side_ = ids_[slot];
        hold(resolvent);
    }
    void reduced(const Clause& kept, const Clause&) override {
        if (!so_far_) write_link();  // a completed cube
        hold(kept);
    }
    void finished(const CoreStep& step, const Clause& clause) override {
        hold(clause);
        write_link();
        ids_[step.slot] = so_far_;
    }

private:
    void hold(const Clause& clause) {
        held_.assign(clause.literals.span());
        holding_ = true;
    }
    void write_link() {
        lines_.number(++last_id_);
        each_code(held_.span(), [&](Code code) { lines_.number(ranking_.literal(code)); });
        lines_.number(0);
        if (so_far_) lines_.number(so_far_);
        if (side_) lines_.number(side_);
        lines_.end_line();
        so_far_ = last_id_;
        side_ = 0;
        holding_ = false;
    }

    const Ranking& ranking_;
    NumberLines& lines_;
    Buffer<i64> ids_;  // by slot
    Buffer<Word> held_;
    bool holding_ = false;
    i64 last_id_ = 0, so_far_ = 0, side_ = 0;
};

}  // namespace

void write_steps(const Core& core, const Ranking& ranking, const Matrix* matrix, const Sink& sink, Progress& progress) {
    NumberLines lines(sink);
    if (core.trace.dialect == Dialect::qute || matrix) {
        ChainWriter writer(core, ranking, lines);
        check(core, ranking, matrix, writer, progress);
    } else {
        Buffer<i64> ids(core.slots, 0);
        each_step(core, progress, "writing", [&](const CoreStep& step, Span<i32> literals) {
            const i64 id = core.trace.id_at(step.literals);
            lines.number(id);
            for (i32 literal : literals) lines.number(literal);
            lines.number(0);
            for (u32 slot : core.antecedents(step)) lines.number(ids[slot]);
            lines.end_line();
            ids[step.slot] = id;
        });
    }
    lines.flush();
}

std::vector<u32> variables_of(const Core& core, Progress& progress) {
    IdMap<bool> seen;
    std::vector<u32> variables;
    each_step(core, progress, "finding free variables", [&](const CoreStep&, Span<i32> literals) {
        for (i32 literal : literals) {
            seen.find_or_add(std::abs(literal), [&] { return variables.push_back(std::abs(literal)), true; });
        }
    });
    return variables;
}

}  // namespace resqu
