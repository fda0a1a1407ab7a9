// Lines of numbers, handed on in pieces that stay in the cache.
#pragma once

#include <charconv>
#include <functional>

#include "util/buffer.hpp"

namespace resqu {

using Sink = std::function<void(Span<char>)>;

class NumberLines {
public:
    explicit NumberLines(Sink sink) : sink_(std::move(sink)) {}

    void number(i64 value) {
        char* out = text_.room(24);
        out = std::to_chars(out, out + 23, value).ptr;
        *out++ = ' ';
        text_.end_at(out);
    }
    void letter(char word) {
        text_.push(word);
        text_.push(' ');
    }
    // With the 0 that ends a line in DIMACS, LRAT and QRP.
    void end_line() {
        text_.push('0');
        text_.push('\n');
        if (text_.size() >= 1 << 17) flush();
    }
    void flush() {
        sink_(text_.span());
        text_.clear();
    }

private:
    Sink sink_;
    Buffer<char> text_;
};

}  // namespace resqu
