// The fast path of the QDIMACS reader. It takes plain lines of literals and judges nothing: at anything
// else it stops, and Python reads that line.
#pragma once

#include <limits>

#include "util/buffer.hpp"

namespace resqu {

struct ClauseLines {
    Buffer<i32> literals;  // whole clauses, each with its closing 0
    size_t bytes = 0, lines = 0;
};

// Stops only at the end of a line that leaves no clause open, at the latest soon after `enough` bytes.
inline ClauseLines scan_clause_lines(Span<u8> text, size_t enough) {
    ClauseLines found;
    size_t taken = 0, lines = 0;
    const auto is_blank = [](u8 byte) { return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n'; };
    for (size_t at = 0; at < text.size() && found.bytes < enough;) {
        if (is_blank(text[at])) {
            if (text[at++] != '\n') continue;
            ++lines;
            if (!found.literals.empty() && found.literals.back() != 0) continue;
            taken = found.literals.size();
            found.bytes = at;
            found.lines = lines;
            continue;
        }
        const bool negative = text[at] == '-';
        const size_t first = at += negative;
        i64 variable = 0;
        for (; at < text.size() && at < first + 10 && u8(text[at] - '0') < 10; ++at) {
            variable = 10 * variable + (text[at] - '0');
        }
        if (at == first || at == text.size() || !is_blank(text[at])) break;
        if (variable > std::numeric_limits<i32>::max()) break;
        found.literals.push(i32(negative ? -variable : variable));
    }
    found.literals.truncate(taken);
    return found;
}

}  // namespace resqu
