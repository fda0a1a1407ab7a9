#include "trace/trim.hpp"

#include "trace/step_frames.hpp"
#include "util/id_map.hpp"
#include "util/pipeline.hpp"

namespace resqu {

namespace {

[[noreturn]] void cites_nothing(const Trace& trace, const CoreStep& step, u64 id) {
    trace.wrong(step.literals, "cites step " + std::to_string(id) + ", which is not in the trace", "missing-step");
}

// Takes the steps from last to first, and keeps those that a kept step cites.
class Trimmer {
public:
    explicit Trimmer(const Trace& trace) : core_{trace} {}

    void take(const Frames& frames) {
        for (size_t i = frames.steps.size(); i-- > 0;) {
            if (i >= 8) cited_.prefetch(frames.steps[i - 8].id);
            take(frames.steps[i], frames.antecedents_of(frames.steps[i]));
        }
    }

    void take(const StepFrame& step, Span<u64> antecedents) {
        ++core_.traced_steps;
        if (step.id >= later_id_) misnumbered(step);
        later_id_ = step.id;
        later_offset_ = step.literals;
        if (const auto* cited = cited_.find(step.id)) {
            const u32 slot = cited->value.slot;
            cited_.erase(cited);
            keep(step, antecedents, slot);
        } else if (core_.reversed.empty() && step.length == 0) {
            core_.marked_as_cubes = step.marked_as_cube;
            keep(step, antecedents, core_.slots++);
        }
    }

    Core finish() && {
        const IdMap<Citation>::Entry* first = nullptr;
        for (const auto& entry : cited_.places()) {
            if (entry.key && (!first || entry.key < first->key)) first = &entry;
        }
        if (!first) return std::move(core_);
        CoreStep& citing = core_.reversed[first->value.step];
        const bool alone = core_.traced_steps == 1 && cited_.size() == 1 && core_.trace.dialect != Dialect::qute;
        if (!alone) cites_nothing(core_.trace, citing, first->key);
        citing.antecedents[0] = citing.antecedents[1] = no_slot;
        core_.unprinted = first->key;
        return std::move(core_);
    }

private:
    struct Citation {
        u32 slot, step;
    };

    void keep(const StepFrame& frame, Span<u64> antecedents, u32 slot) {
        const Trace& trace = core_.trace;
        if (core_.size() + core_.chains.size() + antecedents.size() >= no_slot) {
            throw Fault{Fault::too_large, "the proof passes the limit of " + std::to_string(no_slot) + " steps"};
        }
        assert(slot < core_.slots);
        free_slots_.push(slot);
        u32 first = no_slot, second = no_slot;
        if (trace.dialect == Dialect::qute) {
            if (frame.marked_as_cube != core_.marked_as_cubes) {
                trace.wrong(frame.literals, frame.marked_as_cube ? "is a cube, in a proof of clauses"
                                                                 : "is a clause, in a proof of cubes");
            }
            first = u32(core_.chains.size());
            second = u32(antecedents.size());
            for (u64 id : antecedents) core_.chains.push(cite(frame, id));
        } else {
            if (antecedents.size() > 2) {
                trace.wrong(frame.literals,
                            "has " + std::to_string(antecedents.size()) + " antecedents, expected at most 2");
            }
            if (antecedents.size() > 0) first = cite(frame, antecedents[0]);
            if (antecedents.size() > 1) second = cite(frame, antecedents[1]);
        }
        core_.reversed.push({frame.literals, frame.length, slot, {first, second}});
    }

    u32 cite(const StepFrame& citing, u64 id) {
        if (id >= citing.id) {
            core_.trace.wrong(citing.literals, "cites step " + std::to_string(id) + ", expected an earlier step");
        }
        const auto last_use = [&] {
            return Citation{free_slots_.empty() ? core_.slots++ : free_slots_.pop(), u32(core_.size())};
        };
        return cited_.find_or_add(id, last_use).slot;
    }

    [[noreturn]] void misnumbered(const StepFrame& step) const {
        core_.trace.wrong(later_offset_, "comes after step " + std::to_string(step.id) + ", expected rising ids");
    }

    Core core_;
    IdMap<Citation> cited_;  // and not yet reached
    Buffer<u32> free_slots_;
    u64 later_id_ = ~u64{0}, later_offset_ = 0;
};

}  // namespace

void require_printed(const Core& core) {
    if (core.unprinted) cites_nothing(core.trace, core[0], core.unprinted);
}

Core trim(const Trace& trace, Progress& progress) {
    Trimmer trimmer(trace);
    FrameReader reader(trace);
    PageReleaser pages(trace, trace.end);
    Pipeline<Frames>::run(
        reader.chunks(), trace.tuning.two_threads,
        [&](size_t job, Frames& frames, unsigned) { reader.scan(reader.chunks() - 1 - job, frames); },
        [&](size_t job, Frames& frames) {
            reader.complete(frames);
            trimmer.take(frames);
            if (!frames.steps.empty()) pages.move_to(frames.steps[0].literals);
            progress.report("trimming", job, reader.chunks());
        });
    return std::move(trimmer).finish();
}

}  // namespace resqu
