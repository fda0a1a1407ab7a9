#include "trace/step_frames.hpp"

namespace resqu {

namespace {

constexpr size_t most_step_bytes = size_t{1} << 31;

template <class Lanes> void find_bytes(const u8* file, size_t at, size_t end, u8 wanted, Buffer<u64>& offsets) {
    for (; at + block_bytes <= end; at += block_bytes) {
        __builtin_prefetch(file + at + 2048);  // the processor itself stops at each page
        u64 mask = Lanes::equal(file + at, wanted);
        u64* out = offsets.room(block_bytes);
        do {  // whether a block has none or one cannot be predicted, so no branch asks
            *out = at + lowest_bit(mask | u64{1} << 63);
            out += mask != 0;
            mask &= mask - 1;
        } while (mask);
        offsets.end_at(out);
    }
    for (; at < end; ++at) {
        if (file[at] == wanted) offsets.push(at);
    }
}

RESQU_VECTOR_CODE __attribute__((flatten)) void find_bytes_by_vectors(const u8* file, size_t at, size_t end, u8 wanted,
                                                                      Buffer<u64>& offsets) {
    find_bytes<VectorLanes>(file, at, end, wanted, offsets);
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

// Takes a line as DepQBF writes it, with single blanks, some literals, at most two antecedents and ids of up
// to 7 digits. It judges nothing, and leaves any other line to `frame_line`.
bool frame_plain_line(const u8* file, size_t start, size_t end, Frames& frames) {
    if (start < 8 || end - start <= 8 || end - start >= most_step_bytes) return false;
    const u64 head = load_word(file + start);
    const unsigned id_digits = lowest_bit(non_digits(head) | u64{1} << 63) / 8;
    const size_t literals = start + id_digits + 1;
    if (!id_digits || file[start] == '0' || file[literals - 1] != ' ' || file[literals] <= ' ') return false;
    if (std::memcmp(file + end - 2, " 0", 2) != 0) return false;
    u64 cited[2] = {};
    size_t blank = end - 2;
    u32 count = 0;
    for (; std::memcmp(file + blank - 2, " 0", 2) != 0; ++count) {
        const u64 word = load_word(file + blank - 8);
        const unsigned digits = 7 - highest_bit(non_digits(word) | 1) / 8;
        blank -= digits + 1;
        if (count == 2 || !digits || blank <= literals || file[blank] != ' ' || file[blank + 1] == '0') return false;
        cited[1] = std::exchange(cited[0], decimal_value(word & ~u64{0} << (64 - 8 * digits)));
    }
    if (blank - 1 <= literals) return false;
    const u64 id = decimal_value(head << (64 - 8 * id_digits));
    frames.steps.push({id, literals, u32(blank - 1 - literals), u32(frames.antecedents.size()), count, false});
    u64* const antecedents = frames.antecedents.room(2);
    antecedents[0] = cited[0], antecedents[1] = cited[1];
    frames.antecedents.end_at(antecedents + count);
    return true;
}

}  // namespace

void FrameReader::scan(size_t chunk, Frames& frames) const {
    const size_t start = trace_.begin + chunk * trace_.tuning.chunk;
    const size_t end = std::min(start + trace_.tuning.chunk, trace_.end);
    frames.delimiters.clear();
    frames.steps.clear();
    frames.antecedents.clear();
    const u8 delimiter = trace_.is_binary() ? 0 : '\n';
    (trace_.tuning.vector ? find_bytes_by_vectors : find_bytes<PortableLanes>)(trace_.file.begin(), start, end,
                                                                               delimiter, frames.delimiters);
    if (end == trace_.end && trace_.file[end - 1] != delimiter) {
        if (trace_.is_binary()) trace_.unreadable(end, "the zero byte that ends a step");
        frames.delimiters.push(end);
    }
    if (trace_.is_binary()) return guess_records(frames);
    if (frames.delimiters.empty()) return;
    size_t line = trace_.step_start(start);
    const bool is_qrp = trace_.dialect == Dialect::ascii;
    for (size_t line_end : frames.delimiters) {
        if (!is_qrp || !frame_plain_line(trace_.file.begin(), line, line_end, frames))
            frame_line(line, line_end, frames);
        line = line_end + 1;
    }
}

// Antecedents are mostly shorter than an id with its literals, which tells the two zeros of a step apart.
void FrameReader::guess_records(Frames& frames) const {
    const Buffer<u64>& zeros = frames.delimiters;
    u64 lengths[2] = {};
    for (size_t i = 1; i < zeros.size(); ++i) lengths[i % 2] += zeros[i] - zeros[i - 1];
    try {
        frame_records(lengths[1] < lengths[0], frames);
    } catch (const Fault&) {
        frames.first_end.reset();  // `complete` will tell whether the file or the guess is at fault
    }
}

void FrameReader::complete(Frames& frames) {
    if (!trace_.is_binary()) return;
    later_zeros_ += frames.delimiters.size();
    const size_t first_end = (later_zeros_ + 1) % 2;
    if (frames.first_end != first_end) frame_records(first_end, frames);
}

void FrameReader::frame_records(size_t first_end, Frames& frames) const {
    const Buffer<u64>& zeros = frames.delimiters;
    frames.first_end = first_end;
    frames.steps.clear();
    frames.antecedents.clear();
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
        if (bytes <= 4 && at + bytes <= limit)
            id = base_128_value(PortableLanes::first_bytes(word, bytes)), at += bytes;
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
