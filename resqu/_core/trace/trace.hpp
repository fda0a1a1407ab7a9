// The steps of a trace as bytes. Python reads what comes before and after them.
#pragma once

#include "util/bits.hpp"
#include "util/fault.hpp"

namespace resqu {

enum class Dialect { ascii, binary, qute };

constexpr u64 most_id = 999'999'999'999'999'999, most_variable = 0x7fffffff;

// None of these changes a result.
struct Tuning {
    bool two_threads = true;
    size_t chunk = 1 << 18;  // bytes per job
};

inline bool is_blank(u8 byte) { return byte == ' ' || byte == '\t' || byte == '\r'; }
inline bool is_digit(u8 byte) { return u8(byte - '0') < 10; }

struct Trace {
    Span<u8> file;
    size_t begin, end;  // of the steps
    Dialect dialect;
    bool mapped;  // so pages can be given back, and come again when touched
    Tuning tuning;

    bool is_binary() const { return dialect == Dialect::binary; }

    // Reads the number at `at`, after any blanks, and moves past it. It must end before `limit`.
    u64 read_number(size_t& at, size_t limit, const char* expected) const;
    // The same for a literal.
    i32 read_literal(size_t& at, size_t limit) const;
    // Skips blanks, and tells whether anything is left.
    bool has_more(size_t& at, size_t limit) const {
        while (!is_binary() && at < limit && is_blank(file[at])) ++at;
        return at < limit;
    }

    // Where the step starts whose id or literals hold `offset`.
    size_t step_start(size_t offset) const;
    u64 id_at(size_t offset) const;

    [[noreturn]] void unreadable(size_t at, const std::string& expected) const;
    // `what` continues "step 7 ".
    [[noreturn]] void wrong(size_t offset, const std::string& what, const char* cause = "") const;
};

// Keeps resident memory small by giving back the mapped pages that a pass has left behind.
class PageReleaser {
public:
    PageReleaser(const Trace& trace, size_t start) : trace_(trace), kept_(start) {}
    ~PageReleaser() { give_back(0, trace_.file.size()); }

    void move_to(size_t offset) {
        const auto [low, high] = std::minmax(offset, kept_);
        if (high - low < size_t{4} << 20) return;
        give_back(low, high);
        kept_ = offset;
    }

private:
    void give_back(size_t low, size_t high) const;

    const Trace& trace_;
    size_t kept_;
};

}  // namespace resqu
