// Splits a trace into steps, a chunk at a time, without reading their literals. The dialects differ
// here and in how a literal is spelt, and nowhere else.
#pragma once

#include "trace/trace.hpp"

namespace resqu {

struct StepFrame {
    u64 id;
    u64 literals;  // their offset in the file
    u32 length;    // in bytes; 0 for an empty step
    u32 first_antecedent, antecedents;
    bool marked_as_cube;
};

// The steps that end in one chunk, in the file's order.
struct Frames {
    Buffer<u64> delimiters;  // offsets of line ends, or of zero bytes
    Buffer<StepFrame> steps;
    Buffer<u64> antecedents;

    Span<u64> antecedents_of(const StepFrame& step) const {
        return antecedents.span(step.first_antecedent, size_t{step.first_antecedent} + step.antecedents);
    }
};

class FrameReader {
public:
    explicit FrameReader(const Trace& trace) : trace_(trace) {}

    size_t chunks() const { return (trace_.end - trace_.begin + trace_.tuning.chunk - 1) / trace_.tuning.chunk; }
    // Any thread may do this, in any order.
    void scan(size_t chunk, Frames& frames) const;
    // Must follow for each chunk, from the last to the first: a binary step has two zero bytes, and only
    // counting tells which is which.
    void complete(Frames& frames);

private:
    void frame_line(size_t start, size_t end, Frames& frames) const;
    void frame_record(size_t start, size_t middle, size_t end, Frames& frames) const;
    u64 read_id(size_t& at, size_t limit) const;
    u64 read_back(size_t& end, size_t floor) const;
    u32 checked_length(size_t start, size_t end) const;

    const Trace& trace_;
    size_t later_zeros_ = 0;
};

}  // namespace resqu
