#include "trace/trace.hpp"

#include <sys/mman.h>

namespace resqu {

u64 Trace::read_number(size_t& at, size_t limit, const char* expected) const {
    has_more(at, limit);
    const size_t start = at;
    u64 number = 0;
    if (is_binary()) {
        for (unsigned shift = 0; at < limit && shift < 63; shift += 7) {
            number |= u64{file[at] & 0x7fu} << shift;
            if (file[at++] < 0x80 && number <= most_id) return number;
            if (file[at - 1] < 0x80) break;
        }
        unreadable(start, expected);
    }
    for (; at < limit && is_digit(file[at]) && number <= most_id; ++at) number = 10 * number + (file[at] - '0');
    if (number > most_id) unreadable(start, std::string(expected) + " of at most 18 digits");
    if (at == start || (at < limit && !is_blank(file[at]))) unreadable(start, expected);
    return number;
}

i32 Trace::read_literal(size_t& at, size_t limit) const {
    has_more(at, limit);
    const size_t start = at;
    bool negative = !is_binary() && at + 1 < limit && file[at] == '-' && is_digit(file[at + 1]);
    at += negative;
    u64 variable = read_number(at, limit, "a literal");
    if (is_binary()) negative = variable & 1, variable >>= 1;
    if (variable == 0) unreadable(start, "a literal, as a step has only two zeros");
    if (variable > most_variable) unreadable(start, "a variable up to the limit of " + std::to_string(most_variable));
    return negative ? -i32(variable) : i32(variable);
}

size_t Trace::step_start(size_t offset) const {
    while (offset > begin && file[offset - 1] != (is_binary() ? 0 : '\n')) --offset;
    return offset;
}

u64 Trace::id_at(size_t offset) const {
    size_t at = step_start(offset);
    return read_number(at, end, "a step's id");
}

void Trace::unreadable(size_t at, const std::string& expected) const {
    std::string found;
    for (size_t i = at; !is_binary() && i < end && file[i] != '\n' && !is_blank(file[i]) && i < at + 24; ++i) {
        found += file[i] > ' ' && file[i] < 0x7f ? char(file[i]) : '?';
    }
    throw Fault{Fault::unreadable, "expected " + expected + (found.empty() ? "" : ", found '" + found + "'"), at};
}

void Trace::wrong(size_t offset, const std::string& what, const char* cause) const {
    const u64 id = id_at(offset);
    throw Fault{Fault::wrong_proof, "step " + std::to_string(id) + " " + what, step_start(offset), id, cause};
}

void PageReleaser::give_back(size_t low, size_t high) const {
    low &= ~size_t{0xffff};  // a multiple of every page size
    if (trace_.mapped) madvise(const_cast<u8*>(trace_.file.begin()) + low, high - low, MADV_DONTNEED);
}

}  // namespace resqu
