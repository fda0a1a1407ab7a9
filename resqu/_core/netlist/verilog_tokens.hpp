// Splits Verilog into tokens, and passes over comments and attributes.
#pragma once

#include "netlist/nets.hpp"

namespace resqu::netlist {

class VerilogTokens {
public:
    enum Kind { name, escaped_name, number, mark, end };

    explicit VerilogTokens(std::string_view text) : text_(text) { advance(); }

    Kind kind = end;
    std::string_view token;  // an escaped name comes without its backslash
    size_t offset = 0;
    bool is_abc_dialect = false;  // then Yosys would refuse the file too

    bool is(std::string_view word) const { return kind != escaped_name && token == word; }
    bool take(std::string_view word) { return is(word) && (advance(), true); }
    void expect(std::string_view word) {
        if (!take(word)) expected(quoted(word));
    }
    [[noreturn]] void expected(const std::string& what) const {
        fail("expected " + what + ", found " + (kind == end ? "the end of the file" : quoted(token)));
    }
    [[noreturn]] void fail(const std::string& problem) const {
        throw Fault{Fault::unreadable, problem, offset, 0, is_abc_dialect ? "" : not_flat};
    }

    void advance() {
        while (skip_something()) {
        }
        if (at_ == text_.size()) return cut(end, 0);  // messages name the line of the last token
        offset = at_;
        const char first = text_[at_];
        if (first == '\\' && length_of([](char c) { return !is_blank(c); }) > 1) {
            ++at_;
            return cut(escaped_name, length_of([](char c) { return !is_blank(c); }));
        }
        if (is_digit(first)) return cut(number, length_of([](char c) { return is_in_name(c) || c == '\''; }));
        if (is_in_name(first) && first != '$') return cut(name, length_of(is_in_name));
        cut(mark, ahead("&&") || ahead("||") || ahead("~^") || ahead("^~") ? 2 : 1);
    }

private:
    static bool is_digit(char c) { return c >= '0' && c <= '9'; }
    static bool is_in_name(char c) {
        return is_digit(c) || c == '_' || c == '$' || ((c | 32) >= 'a' && (c | 32) <= 'z');
    }

    bool ahead(std::string_view word) const { return text_.substr(at_, word.size()) == word; }
    template <class Fits> size_t length_of(Fits fits) const {
        return std::find_if_not(text_.begin() + at_, text_.end(), fits) - text_.begin() - at_;
    }
    void cut(Kind found, size_t length) {
        kind = found;
        token = text_.substr(at_, length);
        at_ += length;
    }

    bool skip_something() {
        at_ += length_of(is_blank);
        if (ahead("//") || ahead("`timescale") || ahead("`default_nettype")) return skip_to("\n");
        return ahead("/*") ? skip_to("*/") : ahead("(*") && skip_to("*)");
    }

    bool skip_to(std::string_view closing) {
        offset = at_;
        const size_t stop = text_.find(closing, at_ + 2);
        if (stop == std::string_view::npos && closing != "\n") fail("the comment or attribute has no end");
        const std::string_view skipped = text_.substr(at_, stop - at_);
        for (const char* word : {"anyconst", "anyseq", "allconst", "allseq", "maximize", "minimize"}) {
            if (closing == "*)" && skipped.find(word) != std::string_view::npos) fail("an attribute has a meaning");
        }
        if (closing == "*)" && std::count(skipped.begin(), skipped.end(), '"') % 2) fail("a string holds '*)'");
        at_ = std::min(at_ + skipped.size() + closing.size(), text_.size());
        return true;
    }

    std::string_view text_;
    size_t at_ = 0;
};

}  // namespace resqu::netlist
