#include "trace/step_frames.hpp"

namespace resqu {

namespace {

constexpr size_t most_step_bytes = size_t{1} << 31;

void find_bytes(const u8* file, size_t at, size_t end, u8 wanted, Buffer<u64>& offsets) {
    while (const void* found = std::memchr(file + at, wanted, end - at)) {
        offsets.push(static_cast<const u8*>(found) - file);
        at = offsets.back() + 1;
    }
}

// The top bit of each byte that is no digit.
u64 non_digits(u64 word) { return bytes_at_most(word ^ '0' * each_byte, 9) ^ high_bits; }

// The number spelt by digits that fill the high bytes of `word`, below which it is zero.
u64 decimal_value(u64 word) {
    word = (word & 0x0f * each_byte) * (1 + (10 << 8)) >> 8;
    word = (word & 0x00ff00ff00ff00ff) * (1 + (100 << 16)) >> 16;
    return (word & 0x0000ffff0000ffff) * (1 + (u64{10000} << 32)) >> 32;
}

// The number spelt by up to four bytes.
u64 base_128_value(u64 word) {
    return (word & 0x7f) | (word >> 1 & 0x3f80) | (word >> 2 & 0x1fc000) | (word >> 3 & 0xfe00000);
}

}  // namespace

void FrameReader::scan(size_t chunk, Frames& frames) const {
    const size_t start = trace_.begin + chunk * trace_.tuning.chunk;
    const size_t end = std::min(start + trace_.tuning.chunk, trace_.end);
    frames.delimiters.clear();
    frames.steps.clear();
    frames.antecedents.clear();
    const u8 delimiter = trace_.is_binary() ? 0 : '\n';
    find_bytes(trace_.file.begin(), start, end, delimiter, frames.delimiters);
    if (end == trace_.end && trace_.file[end - 1] != delimiter) {
        if (trace_.is_binary()) trace_.unreadable(end, "the zero byte that ends a step");
        frames.delimiters.push(end);
    }
    if (trace_.is_binary() || frames.delimiters.empty()) return;
    size_t line = trace_.step_start(start);
    for (size_t line_end : frames.delimiters) {
        frame_line(line, line_end, frames);
        line = line_end + 1;
    }
}

void FrameReader::complete(Frames& frames) {
    if (!trace_.is_binary()) return;
    const Buffer<u64>& zeros = frames.delimiters;
    later_zeros_ += zeros.size();
    const size_t first_end = (later_zeros_ + 1) % 2;
    for (size_t i = first_end; i < zeros.size(); i += 2) {
        const size_t middle = i >= 1 ? zeros[i - 1] + 1 : trace_.step_start(zeros[i]);
        if (middle == trace_.begin) trace_.unreadable(middle, "steps with two zero bytes each, found one left over");
        const size_t start = i >= 2 ? zeros[i - 2] + 1 : trace_.step_start(middle - 1);
        frame_record(start, middle, zeros[i], frames);
    }
}

// ID LITERAL... 0 ANTECEDENT... 0, with `middle` after the first 0 and `end` at the second.
void FrameReader::frame_record(size_t start, size_t middle, size_t end, Frames& frames) const {
    StepFrame step{};
    step.id = read_id(start, middle - 1);
    step.literals = start;
    step.length = checked_length(start, middle - 1);
    step.first_antecedent = u32(frames.antecedents.size());
    checked_length(middle, end);
    for (; middle < end; ++step.antecedents) frames.antecedents.push(read_id(middle, end));
    frames.steps.push(step);
}

// ID [KIND] LITERAL... 0 ANTECEDENT... 0, read from both ends.
void FrameReader::frame_line(size_t start, size_t end, Frames& frames) const {
    if (!trace_.has_more(start, end) || trace_.file[start] == 'c') return;
    StepFrame step{};
    checked_length(start, end);
    step.id = read_id(start, end);
    if (trace_.dialect == Dialect::qute) {
        const size_t at = start;
        const u64 kind = trace_.read_number(start, end, "0 for a clause or 1 for a cube");
        if (kind > 1) trace_.unreadable(at + 1, "0 for a clause or 1 for a cube");
        step.marked_as_cube = kind;
    }
    step.literals = start;
    step.first_antecedent = u32(frames.antecedents.size());
    if (end - start >= 2 && std::memcmp(&trace_.file[end - 2], " 0", 2) == 0) {
        end -= 2;
    } else if (read_back(end, start) != 0) {
        trace_.unreadable(end, "the 0 that ends the step");
    }
    for (u64 id; (id = read_back(end, start)); ++step.antecedents) frames.antecedents.push(id);
    std::reverse(frames.antecedents.begin() + step.first_antecedent, frames.antecedents.end());
    step.length = trace_.has_more(start, end) ? u32(end - start) : 0;
    if (step.length) step.literals = start;
    frames.steps.push(step);
}

inline u64 FrameReader::read_id(size_t& at, size_t limit) const {
    const size_t start = at;
    u64 id = 0;
    if (!trace_.is_binary() && at + 8 <= limit) {
        const u64 word = load_word(&trace_.file[at]), stops = non_digits(word);
        const size_t digits = stops ? lowest_bit(stops) / 8 : 0;
        if (digits && trace_.file[at + digits] == ' ') id = decimal_value(word << (64 - 8 * digits)), at += digits;
    }
    if (trace_.is_binary() && at + 8 <= trace_.file.size()) {
        const u64 word = load_word(&trace_.file[at]), stops = ~word & high_bits;
        const size_t bytes = stops ? lowest_bit(stops) / 8 + 1 : 8;
        if (bytes <= 4 && at + bytes <= limit) id = base_128_value(first_bytes(word, bytes)), at += bytes;
    }
    if (at == start) id = trace_.read_number(at, limit, "a step's id");
    if (id == 0) trace_.unreadable(start, "a step's id, from 1 up");
    return id;
}

// Reads the last number before `end`, and moves `end` to its start. A blank stands at `floor`.
inline u64 FrameReader::read_back(size_t& end, size_t floor) const {
    while (end > floor && is_blank(trace_.file[end - 1])) --end;
    if (__builtin_expect(end == floor, false)) {
        throw Fault{Fault::unreadable, "expected a step, as 'ID LITERAL... 0 ANTECEDENT... 0'; a 0 is missing", floor};
    }
    if (end >= 8) {
        const u64 word = load_word(&trace_.file[end - 8]), stops = non_digits(word);
        const size_t digits = stops ? 7 - highest_bit(stops) / 8 : 0;
        if (digits && trace_.file[end - digits - 1] == ' ') {
            end -= digits;
            return decimal_value(word & ~u64{0} << (64 - 8 * digits));
        }
    }
    const size_t limit = end;
    while (end > floor && !is_blank(trace_.file[end - 1])) --end;
    size_t at = end;
    return trace_.read_number(at, limit, "an antecedent's id, or a 0 after the literals and another after the ids");
}

u32 FrameReader::checked_length(size_t start, size_t end) const {
    if (end - start >= most_step_bytes) throw Fault{Fault::too_large, "a step passes the limit of 2 GiB", start};
    return u32(end - start);
}

}  // namespace resqu
